'use strict';

// The job's input and output. Everything is streamed, so memory does not grow with the rows.

const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const { finished } = require('node:stream/promises');
const { parse } = require('csv-parse');

/**
 * @param {string} folder
 * @returns {AsyncIterable<Record<string, string>>}
 */
function readPayments(folder) {
  const parser = parse({ columns: true });
  const file = fs.createReadStream(path.join(folder, 'payments.csv'));
  return file.on('error', (error) => parser.destroy(error)).pipe(parser);
}

/** @param {string} folder */
async function* readFailures(folder) {
  const input = fs.createReadStream(path.join(folder, 'failures.jsonl'));
  for await (const line of readline.createInterface({ input })) yield JSON.parse(line);
}

/** Adds to a file of JSON Lines. */
class JsonLines {
  count = 0;
  #file;

  /**
   * @param {string} folder
   * @param {string} name
   */
  constructor(folder, name) {
    this.#file = fs.createWriteStream(path.join(folder, name), { flags: 'a' });
  }

  /**
   * @param {unknown} value
   * @returns {Promise<number>} how many values this writer has added
   */
  async append(value) {
    if (!this.#file.write(`${JSON.stringify(value)}\n`)) await once(this.#file, 'drain');
    return ++this.count;
  }

  close() {
    return finished(this.#file.end());
  }
}

/** Stands for a database: it is asynchronous, and can be told to time out now and then. */
class Ledger extends JsonLines {
  #calls = 0;
  #timesOutEvery;

  /** @param {string} folder */
  constructor(folder, timesOutEvery = Infinity) {
    super(folder, 'ledger.jsonl');
    this.#timesOutEvery = timesOutEvery;
  }

  /** @param {unknown} entry */
  async insert(entry) {
    if (++this.#calls % this.#timesOutEvery === 0)
      throw new DOMException('the ledger did not answer', 'TimeoutError');
    return this.append(entry);
  }
}

module.exports = { JsonLines, Ledger, readFailures, readPayments };
