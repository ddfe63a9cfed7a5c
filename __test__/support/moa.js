'use strict';

const { describe } = require('node:test');
const { createContainer } = require('mnemonica/moa');
const { RUNS_BEFORE_UNROLLING } = require('../../lib/moa/resolver.js');

/** Resolves a type so often that its plan becomes generated code. */
function heat(resolve, name) {
  for (let run = 0; run < RUNS_BEFORE_UNROLLING; run++) resolve(name);
}

/**
 * Declares a suite twice. Its tests call `prepare(name)` once their types are defined, which does
 * nothing in the one suite and heats the plan in the other.
 */
function describeColdAndHot(title, suite) {
  for (const isHot of [false, true]) {
    describe(`${title}, ${isHot ? 'as generated code' : 'interpreted'}`, () => {
      suite(() => {
        const moa = createContainer();
        return { ...moa, prepare: (name) => isHot && heat(moa.resolve, name) };
      });
    });
  }
}

module.exports = { describeColdAndHot, heat };
