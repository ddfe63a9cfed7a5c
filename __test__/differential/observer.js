'use strict';

const { KEYS } = require('./programs.js');

/** Puts what a program can see of its values into plain data, which two runs can compare. */
class Observer {
  constructor(library, types, instances) {
    Object.assign(this, { library, types, instances });
  }

  /** Stands for an instance's identity. */
  nameOf(instance) {
    if (instance === undefined) return 'nothing';
    const name = this.library.getProps(instance)?.__type__.TypeName ?? 'the base';
    return `${name} #${this.instances.indexOf(instance)}`;
  }

  describe(value) {
    const types = this.types.filter(({ Type }) => value instanceof Type).map(({ name }) => name);
    return { types, ...(value instanceof Error ? this.#error(value) : this.#instance(value)) };
  }

  #error(error) {
    const { WRONG_MODIFICATION_PATTERN } = this.library.errors;
    const classes = { TypeError, RangeError, SyntaxError, EvalError, WRONG_MODIFICATION_PATTERN };
    return {
      message: error.message,
      errorClass: Object.keys(classes).find((name) => error instanceof classes[name]),
      fields: KEYS.map((key) => error[key]),
    };
  }

  #instance(instance) {
    const { getProps, utils } = this.library;
    const props = getProps(instance);
    const { name, props: own, joint } = utils.parse(instance);
    const fields = Object.entries(instance.extract());
    return {
      parsed: { name, own, joint },
      fields,
      picked: instance.pick(KEYS),
      // With nothing to write, the original gives text that is not JSON.
      json: fields.some(([, value]) => (value ?? null) !== null) && utils.toJSON(instance),
      constructors: utils.collectConstructors(instance, true),
      parent: this.nameOf(instance.parent()),
      ancestors: this.types.map((type) => this.nameOf(instance.parent(type.name))),
      args: props.__args__,
      type: props.__type__.TypeName,
      isSelf: props.__self__ === instance,
    };
  }
}

module.exports = { Observer };
