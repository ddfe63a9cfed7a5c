'use strict';

// Packs the records and the errors of a pipeline's log.

const { withoutSteps } = require('../format/error-parts.js');
const { peek } = require('../../support/peek.js');
const { gapAt } = require('../gaps/traps.js');
const { Omissions } = require('../omit/omissions.js');
const { omittedIn, secretTextOf, distinctivePartsOf } = require('../omit/search.js');
const { ownKeysOf } = require('../pack/layouts.js');
const { Packer } = require('../pack/packer.js');
const { DATA, ERROR } = require('../pack/site.js');
const { INSTANCES_AS_FIELDS } = require('./instances.js');
const { settingsOf } = require('./settings.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Secrets } from '../omit/secrets.js' */
/** @import { PackingOptions } from '../pack/packer.js' */
/** @import { Unsaved } from '../pack/stand-ins.js' */
/** @import { LogOptions } from './settings.js' */
/** @typedef {{ format: number, value: any, shared?: any[] }} PackedError */

const { propertyIsEnumerable } = Object.prototype;

/**
 * The keys of a record's fields. A non-enumerable property counts only if it is a trap.
 * @param {AnyObject} record
 */
function fieldKeysOf(record) {
  const all = ownKeysOf(record);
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
      const paths = omissions.pathsTo(record, settings.omit.paths, false);
      return packer.packFields(record, fieldKeysOf(record), packer.siteFor(DATA, paths));
    });
    const { notation, shared, standIns } = packer;
    return { format: notation.format, records: packed, shared, unsaved: standIns.unsaved };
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
    const { paths } = settings.omit;
    const site = packer.siteFor(ERROR, paths).below('error', paths);
    packer.pack(box, 'value', [withoutSteps(thrown)], 0, site);
    const { shared } = packer;
    const { format } = packer.notation;
    return shared.length > 0 ? { format, ...box, shared } : { format, ...box };
  });
}

/**
 * The texts in a record's omitted places that must be blanked if an error quotes them.
 * @param {AnyObject} record
 * @param {LogOptions} [options]
 */
function secretsIn(record, options) {
  const { omit } = settingsOf(options);
  if (omit.isEmpty) return [];
  /** @type {string[]} */
  const texts = [];
  peek(() => {
    for (const omitted of omittedIn(record, omit, { isWhole: true })) {
      for (const part of distinctivePartsOf(omitted)) {
        const text = secretTextOf(part);
        if (text !== undefined) texts.push(text);
      }
    }
  });
  return texts;
}

module.exports = { packWith, packRecords, packError, secretsIn };
