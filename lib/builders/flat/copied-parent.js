'use strict';

const { defineHidden } = require('../../support/values.js');
const { ForeignParent } = require('../../model/roots/proxy-parent.js');

const { propertyIsEnumerable } = Object.prototype;

/** The root parent of a flat `Type.call(object)`: it forwards methods, but not copied fields. */
class CopiedParent extends ForeignParent {
  #copied = new Set(
    Reflect.ownKeys(this.end).filter((key) => propertyIsEnumerable.call(this.end, key)),
  );

  /** @returns {object} */
  createSelf() {
    const self = super.createSelf();
    // Otherwise a field that a step deletes would come back from here.
    for (const key of this.#copied) if (key !== 'constructor') defineHidden(self, key, undefined);
    return self;
  }

  /** @type {ForeignParent['has']} */
  has(target, key) {
    return !this.#copied.has(key) && super.has(target, key);
  }
}

module.exports = { CopiedParent };
