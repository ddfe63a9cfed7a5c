#!/usr/bin/env node
'use strict';

process.exitCode = require('../lib/report/cli.js').main(process.argv.slice(2));
