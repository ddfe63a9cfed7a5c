'use strict';

/** @typedef {{ folder: string, redis?: number, postgres?: number }} Place a folder and ports */
/** @typedef {Record<string, any>} Figures */
/** @typedef {(place: Place) => Promise<Figures>} Case */

/**
 * @typedef {object} Table
 * @property {string} title
 * @property {Record<string, Case>} cases by their titles
 * @property {Record<string, [heading: string, unit: string]>} columns by the figure that they show:
 *   its median over the runs, or its highest value if it has no unit
 * @property {number} runs
 * @property {string[]} [baselines] each case's time is given against the fastest of these cases
 * @property {('postgres' | 'redis')[]} [servers]
 * @property {boolean} [isOnRequest] whether it runs only when it is named
 */

/** @type {Record<string, Table>} */
module.exports = {
  ...require('./overhead.js'),
  ...require('./checkpoints.js'),
  ...require('./postgres.js'),
  ...require('./rate.js'),
  ...require('./children.js'),
  ...require('./memory.js'),
  ...require('./explain.js'),
  ...require('./peers.js'),
};
