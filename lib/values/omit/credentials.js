'use strict';

// The error of an HTTP or database client often carries the client's credentials. They are not in
// any row, so nobody thinks of omitting them. They are therefore always blanked.

const { isObject } = require('../../support/values.js');
const { credentialAt, credentialsIn } = require('./credential-forms.js');
const { quotedTextOf, walk } = require('./search.js');
const { BLANK, SHORTEST, Secrets, blankRanges } = require('./secrets.js');

/** The credentials that some errors were found to have. */
class Credentials {
  /** @type {Secrets | undefined} */
  #secrets;
  #hasNew = false;
  /** @type {Set<unknown> | undefined} */
  #searched;

  /**
   * Whether a property is a credential as a whole. If so, its secrets are remembered.
   * @param {object} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   */
  take(holder, key, value) {
    const secrets = credentialAt(holder, key, value);
    if (secrets) this.#remember(secrets);
    return secrets !== undefined;
  }

  /**
   * Where `text` has a credential, or quotes one that is known. New ones are remembered.
   * @param {string} text
   * @returns {[start: number, end: number][]}
   */
  rangesIn(text) {
    const found = credentialsIn(text);
    for (const { secrets } of found) this.#remember(secrets);
    const quoted = this.#secrets?.rangesIn(text) ?? [];
    for (const { start, end } of found) quoted.push([start, end]);
    return quoted;
  }

  /**
   * Searches a part of an error that is not saved as it is, such as a request.
   * @param {object} start
   */
  search(start) {
    /** @type {Parameters<typeof walk<true>>[2]} */
    const visit = (holder, key, value) =>
      this.#inspect(holder, key, value) && this.#isNew(value) ? true : undefined;
    if (this.#isNew(start)) walk(start, true, visit);
  }

  /**
   * Like `search`, for one property.
   * @param {object} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   */
  searchAt(holder, key, value) {
    if (this.#inspect(holder, key, value)) this.search(/** @type {object} */ (value));
  }

  /**
   * @param {object} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   * @returns {boolean} whether there may be more inside it
   */
  #inspect(holder, key, value) {
    try {
      if (this.take(holder, key, value)) return false;
      const text = isObject(value) ? quotedTextOf(value) : value;
      if (typeof text !== 'string') return isObject(value);
      for (const { secrets } of credentialsIn(text)) this.#remember(secrets);
    } catch {
      // A Proxy may refuse to be looked at.
    }
    return false;
  }

  /** @param {unknown} object */
  #isNew(object) {
    const searched = (this.#searched ??= new Set());
    return searched.size < searched.add(object).size;
  }

  /**
   * Ends a pass. Returns whether it found a new secret, which an earlier text may have contained.
   */
  endPass() {
    const hasNew = this.#hasNew;
    this.#hasNew = false;
    return hasNew;
  }

  /** @param {string[]} texts */
  #remember(texts) {
    for (const text of texts) {
      if (text.length < SHORTEST || text.includes(BLANK) || this.#secrets?.has(text)) continue;
      (this.#secrets ??= new Secrets()).add(text);
      this.#hasNew = true;
    }
  }
}

/**
 * `text`, with a blank in place of each credential, and wherever else it has the same secret.
 * @param {string} text
 */
function blankCredentials(text) {
  return blankRanges(text, new Credentials().rangesIn(text));
}

module.exports = { Credentials, blankCredentials };
