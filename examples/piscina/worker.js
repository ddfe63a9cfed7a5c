'use strict';

const { utils } = require('../..'); // 'mnemonica' in your project
require('./types.js');

/** @param {import('../..').Snapshot<any>} saved */
module.exports = (saved) => {
  const upload = utils.restore(saved);
  return utils.snapshot(new upload.Hashed());
};
