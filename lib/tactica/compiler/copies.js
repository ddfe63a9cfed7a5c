'use strict';

// The types that answers refer to but cannot import, because no file exports them.

/**
 * @typedef {object} Copy
 * @property {object} original a type, or the symbol of an enum
 * @property {'type' | 'enum'} kind
 * @property {string} name
 * @property {string} scope a namespace of its own lets it keep its name beside its namesakes
 */

class Copies {
  /** @type {Map<object, Copy>} */
  #known = new Map();
  /** @type {Map<string, number>} */
  #namesakes = new Map();
  /** @type {Copy[]} */
  #pending = [];
  /** @type {Map<string, string>} the name by which each import is known, by its clause */
  #imports = new Map();
  /** @type {string[]} */
  #statements = [];

  /** @param {object} original */
  has(original) {
    return this.#known.has(original);
  }

  /**
   * Names the copy now and writes it later, because copies may refer to one another in a cycle.
   * @param {object} original
   * @param {Copy['kind']} kind
   * @param {string} wanted
   */
  add(original, kind, wanted) {
    let copy = this.#known.get(original);
    if (!copy) {
      // The draft output may have added a suffix such as `$2`, so remove that first.
      const name = wanted.replace(/\$\d+$/, '');
      const number = (this.#namesakes.get(name) ?? 0) + 1;
      this.#namesakes.set(name, number);
      copy = { original, kind, name, scope: `$${name}_${number}` };
      this.#known.set(original, copy);
      this.#pending.push(copy);
    }
    return copy;
  }

  /**
   * A name for an export that is needed as a computed key, where `import()` cannot stand.
   * @param {string} from as a string literal
   * @param {string} name
   */
  imported(from, name) {
    const key = `${from} ${name}`;
    if (!this.#imports.has(key)) {
      this.#imports.set(key, `$${name}_key${this.#imports.size}`);
      this.#statements.push(`import { ${name} as ${this.#imports.get(key)} } from ${from};`);
    }
    return this.#imports.get(key);
  }

  /** @param {(copy: Copy) => string} write gives the declaration */
  writePending(write) {
    for (let copy = this.#pending.shift(); copy; copy = this.#pending.shift()) {
      this.#statements.push(`declare namespace ${copy.scope} { export ${write(copy)} }`);
    }
  }

  text() {
    return this.#statements.join('\n');
  }
}

module.exports = { Copies };
