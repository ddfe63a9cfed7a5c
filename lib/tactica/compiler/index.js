'use strict';

// Puts the analysis's questions to the project's own `typescript`, which is loaded at the first one.

const { createRequire } = require('node:module');
const path = require('node:path');

/** @typedef {import('../../native/tactica.js').Inquiry} Inquiry */
/** @typedef {import('../../native/tactica.js').Reply} Reply */
/** @typedef {import('../../native/tactica.js').Source} Source */
/** @typedef {import('./view.js').Session} Session */

/**
 * @typedef {object} Given
 * @property {typeof import('typescript')} [typescript] a compiler that is loaded already
 * @property {string} [tsconfig] the project of the service that will share its files
 * @property {object} [options] for files that belong to no tsconfig
 */

class Compiler {
  #folder;
  #given;
  /** @type {Session | undefined} */
  #session;
  /** @type {import('typescript').LanguageService | undefined} */
  #service;

  /**
   * @param {string} folder where `typescript` is looked for
   * @param {Given} [given]
   */
  constructor(folder, given = {}) {
    this.#folder = folder;
    this.#given = given;
  }

  /**
   * From now on, what the service has parsed is not parsed again.
   * @param {import('typescript').LanguageService} service
   */
  shareFilesWith(service) {
    this.#service = service;
  }

  /**
   * Runs one analysis. The files that it has parsed are kept for the next.
   * @template T
   * @param {(ask: (inquiry: Inquiry) => Reply) => T} analyse
   * @param {Source[]} [unsaved]
   */
  run(analyse, unsaved = []) {
    try {
      return analyse((inquiry) => this.#ask(inquiry, unsaved));
    } finally {
      this.#session?.endRun();
    }
  }

  /**
   * @param {Inquiry} inquiry
   * @param {Source[]} unsaved
   * @returns {Reply}
   */
  #ask(inquiry, unsaved) {
    const session = this.#session ?? this.#start();
    if (typeof session === 'string') return { answers: [], declarations: '', refusal: session };
    this.#session = session;
    return require('./answers.js').reply(session, inquiry, unsaved);
  }

  /** @returns {Session | string} or the reason why there is none */
  #start() {
    const { typescript, tsconfig, options } = this.#given;
    const load = createRequire(path.join(this.#folder, 'tsconfig.json'));
    const version = typescript?.version ?? installedVersion(load);
    if (version === undefined) return 'the project has none; run `npm install -D typescript`';
    const major = Number.parseInt(version, 10);
    if (major < 5) return `typescript ${version} is too old to ask; install 5 or later`;
    if (major < 7) {
      const { InProcessSession } = require('./in-process.js');
      const shared = { tsconfig, program: () => this.#service?.getProgram() };
      return new InProcessSession(typescript ?? load('typescript'), options, shared);
    }
    const { RemoteSession } = require('./remote.js');
    try {
      return new RemoteSession(load, this.#folder, options);
    } catch (error) {
      const code = /** @type {NodeJS.ErrnoException} */ (error).code;
      if (code === 'ERR_REQUIRE_ESM')
        return `typescript ${version} takes Node 20.19 or 22.12 to ask`;
      if (code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
      return `typescript ${version} has no API to ask; install 5, 6, or 7.1 or later`;
    }
  }
}

/**
 * @param {NodeJS.Require} load
 * @returns {string | undefined}
 */
function installedVersion(load) {
  try {
    return load('typescript/package.json').version;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

module.exports = { Compiler };
