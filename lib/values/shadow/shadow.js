'use strict';

const { isObject } = require('../../support/values.js');
const { state } = require('../../support/peek.js');
const { imageOf } = require('./images.js');

/** @import { LogOptions } from '../log/settings.js' */
/** @import { Image } from './images.js' */

/** A value as it once was, kept to notice and to undo a change that a step makes inside it. */
class Shadow {
  #images;

  /** @param {Image[]} images of the value, and then of each container that it reaches */
  constructor(images) {
    this.#images = images;
  }

  /**
   * @param {unknown} value
   * @param {LogOptions} [options]
   * @returns {Shadow | undefined} nothing for a scalar, or for a value that cannot be saved
   */
  static of(value, options) {
    if (!isObject(value)) return undefined;
    const images = [];
    const objects = new Set([value]);
    const { isPeeking } = state;
    state.isPeeking = true;
    try {
      for (const object of objects) {
        const image = imageOf(object, options);
        if (image === undefined) continue;
        images.push(image);
        for (const inner of image.values) if (isObject(inner)) objects.add(inner);
      }
    } finally {
      state.isPeeking = isPeeking;
    }
    return images.length > 0 ? new Shadow(images) : undefined;
  }

  /** The containers that the value reached. */
  get objects() {
    return this.#images.map(({ object }) => object);
  }

  hasChanged() {
    const images = this.#images;
    const { isPeeking } = state;
    state.isPeeking = true;
    try {
      for (let i = 0; i < images.length; i++) if (!images[i].isCurrent()) return true;
      return false;
    } catch {
      // It could be read when the shadow was taken, so something has changed.
      return true;
    } finally {
      state.isPeeking = isPeeking;
    }
  }

  /**
   * Builds the value as it was. What cannot be saved is not copied.
   * @param {Map<object, object>} [copies] by original; one that is there already is used as it is
   */
  revive(copies = new Map()) {
    const fresh = this.#images.filter(({ object }) => !copies.has(object));
    for (const image of fresh) copies.set(image.object, image.create());
    const copyOf = (/** @type {any} */ value) => copies.get(value) ?? value;
    for (const image of fresh) image.fill?.(copies.get(image.object), copyOf);
    return copies.get(this.#images[0].object);
  }
}

module.exports = { Shadow };
