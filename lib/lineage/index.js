'use strict';

const { graph } = require('./graph.js');
const { explain, lineage } = require('./history.js');

module.exports = { lineage, explain, graph };
