'use strict';

const { defineHidden } = require('../../support/values.js');
const { ForeignParent } = require('../roots/proxy-parent.js');

const { propertyIsEnumerable } = Object.prototype;

/** Stands behind a flat step on an existing object, whose fields the step has copied. */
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
