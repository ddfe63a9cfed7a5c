'use strict';

// This folder is a package of its own, so the checkout and its packages are out of its reach by name.

const { createRequire } = require('node:module');
const path = require('node:path');
const { root } = require('../../../support/consumer.js');

const requireFromRoot = createRequire(path.join(root, 'index.js'));

module.exports = { mnemonica: requireFromRoot('mnemonica'), requireFromRoot };
