'use strict';

const { guarded } = require('./guard/guard.js');
const { retry } = require('./read/failures.js');
const { replay } = require('./read/replay.js');
const { restore } = require('./read/restore.js');
const { snapshot } = require('./write/snapshot.js');

module.exports = { snapshot, restore, replay, retry, guarded };
