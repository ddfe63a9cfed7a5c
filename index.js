'use strict';

// `npm run build` bundles lib/api/index.js and what it requires into this one file, because
// finding and reading each of them would be most of the time that a `require` takes.
module.exports = require('./lib/dist/lib.js');
