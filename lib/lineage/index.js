'use strict';

const { retry } = require('./failures.js');
const { graph } = require('./graph.js');
const { explain, lineage } = require('./history.js');
const { replay } = require('./replay.js');
const { restore } = require('./restore.js');
const { snapshot } = require('./snapshot.js');

module.exports = { lineage, explain, graph, snapshot, restore, replay, retry };
