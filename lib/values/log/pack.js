'use strict';

// Packs the records and the errors of a pipeline's log.

const { withoutSteps } = require('../format/error-parts.js');
const { peek } = require('../../support/peek.js');
const { gapAt } = require('../gaps/traps.js');
const { Omissions } = require('../omit/omissions.js');
const { Packer } = require('../pack/packer.js');
const { DATA, ERROR } = require('../pack/zones.js');
const { INSTANCES_AS_FIELDS } = require('./instances.js');
const { settingsOf } = require('./settings.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Secrets } from '../omit/secrets.js' */
/** @import { PackingOptions, Unsaved } from '../pack/packer.js' */
/** @import { LogOptions } from './settings.js' */
/** @typedef {{ format: number, value: any, shared?: any[] }} PackedError */

const { propertyIsEnumerable } = Object.prototype;

/**
 * The keys of a record's fields. A hidden property is no field, unless it is the trap of one.
 * @param {AnyObject} record
 */
function fieldKeysOf(record) {
  const all = Reflect.ownKeys(record);
  if (all.length === Object.keys(record).length) return all;
  return all.filter((key) => propertyIsEnumerable.call(record, key) || gapAt(record, key));
}

/**
 * @param {AnyObject[]} records
 * @param {PackingOptions} settings
 * @returns {{ format: number, records: AnyObject[], shared: any[], unsaved: Unsaved[] }}
 */
function packWith(records, settings) {
  const omissions = new Omissions(settings.omit, true);
  return omissions.untilSettled(() => {
    const packer = new Packer(INSTANCES_AS_FIELDS, settings, omissions);
    const packed = records.map((record) => {
      const paths = omissions.pathsTo(record, omissions.paths, false);
      return packer.start(DATA).packFields(record, fieldKeysOf(record), paths);
    });
    const { format, shared, unsaved } = packer;
    return { format, records: packed, shared, unsaved };
  });
}

/**
 * Plain objects of fields as JSON data, with a mark for each value that is omitted or unsavable.
 * @param {AnyObject[]} records
 * @param {LogOptions} [options]
 */
function packRecords(records, options) {
  return packWith(records, settingsOf(options));
}

/**
 * @param {unknown} thrown
 * @param {LogOptions} [options]
 * @param {Secrets} [secrets] to blank, besides those that the error has in omitted places
 * @returns {PackedError}
 */
function packError(thrown, options, secrets) {
  const settings = { ...settingsOf(options), namesErrorsByClass: true };
  const omissions = new Omissions(settings.omit, true, secrets);
  return omissions.untilSettled(() => {
    const packer = new Packer(INSTANCES_AS_FIELDS, settings, omissions);
    const box = { value: undefined };
    packer.start(ERROR).packValue(box, { value: withoutSteps(thrown) }, 'value');
    const { format, shared } = packer;
    return shared.length > 0 ? { format, ...box, shared } : { format, ...box };
  });
}

/**
 * The texts in a record's omitted places that would tell something if an error quoted them.
 * @param {AnyObject} record
 * @param {LogOptions} [options]
 */
function secretsIn(record, options) {
  const { omit } = settingsOf(options);
  return omit.isEmpty ? [] : peek(() => new Omissions(omit, true).textsOmittedFrom(record));
}

module.exports = { packWith, packRecords, packError, secretsIn };
