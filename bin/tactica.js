#!/usr/bin/env node
'use strict';

process.exitCode = require('../lib/tactica/cli.js').main(process.argv.slice(2));
