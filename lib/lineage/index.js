'use strict';

const { peek } = require('../support/peek.js');
const { graph } = require('./graph.js');
const { explain, lineage } = require('./history.js');

/**
 * Looking at a row's history does not count as reading a value that it lacks.
 * @param {(target: unknown, options?: unknown) => unknown} look
 * @returns {(target: unknown, options?: unknown) => unknown}
 */
const peeking = (look) => (target, options) => peek(() => look(target, options));

module.exports = { lineage: peeking(lineage), explain: peeking(explain), graph: peeking(graph) };
