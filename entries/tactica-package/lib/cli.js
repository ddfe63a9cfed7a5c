#!/usr/bin/env node
'use strict';

// When this package replaces the original, npm removes the link to `tactica`, and makes a new one
// only for a package that it is installing.

const path = require('node:path');

const manifest = require.resolve('mnemonica/package.json');
require(path.join(path.dirname(manifest), require(manifest).bin.tactica));
