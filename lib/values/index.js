'use strict';

// What a pipeline needs to keep values in its log. Snapshots use the parts directly.

const { Gap } = require('./gaps/gap.js');
const { noteGaps } = require('./gaps/restored.js');
const { hasGaps, withoutTraps } = require('./gaps/search.js');
const { gapAt, setTraps } = require('./gaps/traps.js');
const { canonicalText } = require('./log/canonical.js');
const { describeError } = require('./log/describe-error.js');
const { packError, packRecords, secretsIn } = require('./log/pack.js');
const { unpackError, unpackRecords } = require('./log/unpack.js');
const { unsavedIn } = require('./log/unsaved.js');
const { blankCredentials } = require('./omit/credentials.js');
const { Secrets } = require('./omit/secrets.js');
const { Shadow } = require('./shadow/shadow.js');

module.exports = {
  Gap,
  Secrets,
  Shadow,
  blankCredentials,
  canonicalText,
  describeError,
  gapAt,
  hasGaps,
  noteGaps,
  packError,
  packRecords,
  secretsIn,
  setTraps,
  unpackError,
  unpackRecords,
  unsavedIn,
  withoutTraps,
};
