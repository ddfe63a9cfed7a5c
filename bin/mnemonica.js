#!/usr/bin/env node
'use strict';

process.exitCode = require('../lib/failures/cli.js').main(process.argv.slice(2));
