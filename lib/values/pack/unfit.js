'use strict';

/** Why a value cannot be saved. It does not extend `Error`, because users never see it. */
class Unfit {
  /**
   * @param {string} fault such as "is a function"
   * @param {{ trail?: PropertyKey[], remedy?: string, cause?: unknown }} [details] `trail` has the
   *   keys that lead to the value; the packer supplies them if the thrower does not
   */
  constructor(fault, { trail, remedy = '', cause } = {}) {
    this.fault = fault;
    this.trail = trail;
    this.remedy = remedy;
    this.cause = cause;
  }
}

module.exports = { Unfit };
