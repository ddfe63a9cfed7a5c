'use strict';

// Each thread has its own registry, so each one loads these definitions.

const { createHash } = require('node:crypto');
const { threadId } = require('node:worker_threads');
const { define } = require('../..'); // 'mnemonica' in your project

const Batch = define('Batch', function (/** @type {string} */ owner) {
  this.owner = owner;
})
  .define('Upload', function (/** @type {string} */ name, /** @type {Buffer} */ content) {
    this.name = name;
    this.content = content;
  })
  .define('Hashed', function () {
    this.digest = createHash('sha256').update(this.content).digest('hex').slice(0, 12);
    this.hashedInWorker = threadId !== 0;
  })
  .define('Stored', function () {
    this.key = `${this.owner}/${this.digest}`;
  })
  .lookup('Batch');

module.exports = { Batch };
