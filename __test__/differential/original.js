'use strict';

const original = require('mnemonica-0.9');
const { Machine } = require('./machine.js');

/** The original, with each fault that we do not share undone where it shows, and nowhere else. */
class OriginalMachine extends Machine {
  /** The error that is on its way to the caller, and must get there as it is. */
  #escaping;
  /** The failure that a hook has accepted. */
  #accepted;
  /** For each failure, what each hook has answered. */
  #answers = new Map();

  constructor(config) {
    super(original, config);
  }

  /** A failure splices its error into the parent's chain. So every link is put back afterwards. */
  async attempt(construct) {
    const prototypes = new Map();
    for (let link of this.instances) {
      for (; link !== null && !prototypes.has(link); link = prototypes.get(link))
        prototypes.set(link, Object.getPrototypeOf(link));
    }
    this.#escaping = this.#accepted = undefined;
    await super.attempt(() => this.#untilAccepted(construct));
    for (const [link, prototype] of prototypes) Object.setPrototypeOf(link, prototype);
  }

  /** It goes on checking an accepted failure, and throws it after all if its parent is wrong. */
  #untilAccepted(construct) {
    try {
      return construct();
    } catch (thrown) {
      if (thrown.message === this.#accepted?.message) return this.#accepted;
      throw thrown;
    }
  }

  hear(hook, data) {
    // After an async step, it reports an escaping error as a new failure.
    if (this.#escaping) return false;
    if (hook.phase !== 'creationError') return super.hear(hook, data);
    // It reports an accepted failure twice.
    const errored = data.inheritedInstance;
    const answers = this.#answers.get(errored) ?? new Map();
    this.#answers.set(errored, answers);
    if (!answers.has(hook.id)) answers.set(hook.id, super.hear(hook, data));
    if (answers.get(hook.id) && data.TypeName !== this.Helper.TypeName) this.#accepted = errored;
    return answers.get(hook.id);
  }

  unwrapped(error) {
    return (this.#escaping = error);
  }

  /** It wraps an escaping error, and resolves to nothing when an async failure is accepted. */
  settle(promise) {
    return promise.then(
      (instance) => instance ?? this.#accepted,
      (thrown) => Promise.reject(this.#escaping ?? thrown),
    );
  }

  /** Its fork of a merged instance forgets the parent or, for a subtype, fails to find the type. */
  remake(from, onto, via, args) {
    const isMerged = this.typeOf(from).parent !== this.typeOf(from.parent());
    if (from !== onto || !isMerged) return super.remake(from, onto, via, args);
    return from.fork.call(from.parent(), ...(via === 'clone' ? [] : args));
  }
}

module.exports = { OriginalMachine };
