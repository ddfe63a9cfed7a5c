'use strict';

// Made-up documents of one to nine paragraphs, no two of them alike.

/** @typedef {{ id: number, body: string }} Doc */

/**
 * @param {number} count
 * @returns {Generator<Doc>}
 */
function* readDocuments(count) {
  for (let id = 1; id <= count; id++) {
    const length = 1 + ((id * 7) % 9);
    const paragraphs = Array.from({ length }, (_, at) => `Paragraph ${at + 1} of document ${id}.`);
    yield { id, body: paragraphs.join('\n\n') };
  }
}

/** @param {Doc} document */
function split({ body }) {
  return body.split('\n\n').map((text) => ({ text }));
}

module.exports = { readDocuments, split };
