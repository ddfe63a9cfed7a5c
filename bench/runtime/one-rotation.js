'use strict';

// Measures one row of the table of caches, and prints each contender's nanoseconds as JSON.
// Usage: node one-rotation.js INDEX COUNT
//
// Many of these rows are close races, which a swing in the host's speed would decide. So the
// contenders share a process, take turns of a few milliseconds, and are charged their CPU time.

const { spreadOf } = require('../lib/harness.js');
const { ORIGINALS, loadLibrary } = require('./libraries.js');

const [index, count] = process.argv.slice(2).map(Number);

const TURNS = 101;
const NANOSECONDS_A_TURN = 4e6;

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1000;
}

/**
 * Gives a function that takes one turn, and tells the time of a call.
 * @param {string} title
 */
function contender(title) {
  // Each contender runs its own copy of the case, with its own inline caches.
  for (const file of ['./caches.js', './chains.js']) delete require.cache[require.resolve(file)];
  const { ROTATIONS, repeat } = require('./caches.js');
  const operation = ROTATIONS[index].prepare(loadLibrary(title), count);
  repeat(operation, 2 * count);
  let calls = 1;
  return () => {
    const start = cpuTime();
    repeat(operation, calls);
    const spent = cpuTime() - start;
    const each = spent / calls;
    if (spent < NANOSECONDS_A_TURN) calls *= 2;
    return each;
  };
}

const contenders = ['ours', ...ORIGINALS].map(contender);
// The first half warms up, and finds the number of calls for a turn.
const rounds = Array.from({ length: 2 * TURNS }, () => contenders.map((turn) => turn())).slice(
  TURNS,
);
console.log(JSON.stringify(contenders.map((_, i) => spreadOf(rounds.map((round) => round[i])))));
