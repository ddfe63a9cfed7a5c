'use strict';

const { recordOf } = require('../../model/record.js');
const { state } = require('../../support/peek.js');
const { isError, isObject, isPlain, putField } = require('../../support/values.js');
const { isOwnPart, withoutException } = require('../format/error-parts.js');
const { MAX_NESTING } = require('../format/tags.js');
const { fieldsOf } = require('../gaps/fields.js');
const { FROM_GAP, Gap, HAS_OMITTED, SYMBOL_KEY, partialValues } = require('../gaps/gap.js');
const { NO_GAPS, isNoted } = require('../gaps/restored.js');
const { gapAt, readOrGap, symbolGapsOn } = require('../gaps/traps.js');
const { NO_PATHS, follow } = require('../omit/paths.js');
const { askCodec, jsonOf, kindOf } = require('./kinds.js');
const { Layout, arrayLayout, errorLayout, objectLayout } = require('./layouts.js');
const { Notation } = require('./notation.js');
const { Sharing } = require('./sharing.js');
const { DATA, ERROR, Site } = require('./site.js');
const { StandIns, faultAmong, isHiddenIn } = require('./stand-ins.js');
const { Unfit } = require('./unfit.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGaps } from '../gaps/restored.js' */
/** @import { Omissions } from '../omit/omissions.js' */
/** @import { Paths } from '../omit/paths.js' */
/** @import { OmitRules } from '../omit/rules.js' */
/** @import { Codec, NamedCodec } from './kinds.js' */

/**
 * @typedef {object} PackingOptions
 * @property {OmitRules} omit
 * @property {Map<string, Codec>} codecs
 * @property {Map<unknown, string>} refNames by the live value
 * @property {boolean} isLossy
 * @property {boolean} [savesHoles] of arrays
 * @property {boolean} [namesErrorsByClass] if they only inherit a built-in name
 * @property {boolean} [marksUndefined] where it is omitted, though that loses nothing
 */

/**
 * What takes the instances that values hold.
 * @typedef {object} Instances
 * @property {(instance: object) => string | undefined} obstacleTo why it cannot be saved
 * @property {(instance: object, isBaggage: boolean, paths: Paths) => number | undefined} add gives
 *   its position in `steps`, or nothing to have it saved as its fields
 */

/** @typedef {{ copy: unknown, fill?: () => void }} Opened a copy, and what puts its contents in */

/**
 * Copies values into JSON data. Where a value must be exact and cannot be, it throws an `Unfit`.
 */
class Packer {
  notation = new Notation();
  #sharing = new Sharing();
  #instances;
  #options;
  #omissions;

  /**
   * @param {Instances} instances
   * @param {PackingOptions} options
   * @param {Omissions} omissions
   */
  constructor(instances, options, omissions) {
    this.#instances = instances;
    this.#options = options;
    this.#omissions = omissions;
    this.standIns = new StandIns(this.notation, omissions, Boolean(options.marksUndefined));
    omissions.written = this.#sharing.places;
  }

  /** The objects that were met more than once. */
  get shared() {
    return this.#sharing.shared;
  }

  /**
   * A site at which packing starts.
   * @param {number} zone
   * @param {Paths} paths
   * @param {string} [name] what an error message calls it
   */
  siteFor(zone, paths, name) {
    return new Site(undefined, name, zone, paths, this.#options.isLossy);
  }

  /**
   * Packs values by name.
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   * @param {Site} site
   * @param {RestoredGaps} [gaps] that it has had since it was restored
   * @returns {AnyObject}
   */
  packFields(source, keys, site, gaps = NO_GAPS) {
    const copy = {};
    this.#fillProperties(copy, source, new Layout(keys, gaps), site);
    return copy;
  }

  /**
   * Packs `source[key]` as `holder[slot]`. It may later move from there to `shared`.
   * @param {AnyObject} holder
   * @param {string | number} slot
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {Site} site of that value
   */
  pack(holder, slot, source, key, site) {
    let value;
    try {
      value = readOrGap(source, key);
      const packed = this.#leafFor(value, source, key, site);
      if (packed !== undefined) putField(holder, slot, packed);
      else this.#putObject(holder, slot, Gap.is(value) ? value.value : value, site);
    } catch (thrown) {
      const isUnfit = thrown instanceof Unfit;
      if (isUnfit) thrown.trail ??= site.trail;
      if (!site.isLenient) throw thrown;
      this.#omissions.search(value, site.paths, site.zone === ERROR);
      const fault = isUnfit ? thrown.fault : 'could not be read';
      putField(holder, slot, this.standIns.forUnfit(fault, isHiddenIn(source, key), site));
    }
  }

  /**
   * @param {unknown} value of `source[key]`
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {Site} site
   * @returns {unknown} nothing if it is an object that has to be opened
   */
  #leafFor(value, source, key, site) {
    const hasIdentity = isObject(value) || typeof value === 'symbol';
    if (hasIdentity) {
      // What is left of a partial value is saved again.
      if (Gap.is(value))
        return isObject(value.value) && site.takesMarks
          ? undefined
          : this.standIns.forGap(value, site);
      const ref = this.#options.refNames.get(value);
      if (ref !== undefined) return this.notation.tagged('ref', ref);
    }
    if (site.zone === ERROR && this.#omissions.credentials.take(source, key, value))
      return this.standIns.forCredential(site);
    if (!hasIdentity) return this.#primitive(value, site);
    return site.zone === DATA ? undefined : this.standIns.forSecret(value, site);
  }

  /**
   * @param {unknown} value
   * @param {Site} site
   */
  #primitive(value, site) {
    const blanked = site.zone === DATA ? undefined : this.standIns.forSecret(value, site);
    return blanked ?? this.notation.primitive(value);
  }

  /**
   * The copy is put in its place before it is filled, because what it holds may lead back to it.
   * @param {AnyObject} holder
   * @param {string | number} slot
   * @param {any} given anything that has an identity
   * @param {Site} reached
   */
  #putObject(holder, slot, given, reached) {
    const { encoding, zone } = reached;
    let record = isPlain(given) ? undefined : recordOf(given);
    /** @type {any} */
    const object = record ? withoutException(given) : given;
    if (object !== given) record = recordOf(object);
    const place = encoding ? undefined : this.#sharing.places.get(object);
    const paths = this.#omissions.pathsTo(object, reached.paths, place !== undefined);
    const site = paths === reached.paths ? reached : reached.with({ paths });
    // A copy from a more lenient zone may have been altered, so a stricter zone cannot share it.
    if (place !== undefined && !(this.standIns.hasAltered && place.zone > zone))
      return putField(holder, slot, this.#sharing.referenceTo(place));
    const position = record && this.#positionOf(object, site);
    if (position !== undefined)
      return putField(holder, slot, this.notation.tagged('instance', position));
    if (encoding?.enclosing.has(object))
      throw new Unfit('holds itself, which a codec cannot carry');
    if (site.depth > MAX_NESTING) throw new Unfit(`is nested more than ${MAX_NESTING} levels deep`);

    const { copy, fill } = this.#open(record && !isError(object) ? fieldsOf(object) : object, site);
    putField(holder, slot, copy);
    if (encoding) encoding.enclosing.add(object);
    else if (isObject(copy)) this.#sharing.places.set(object, { holder, slot, zone });
    fill?.();
    encoding?.enclosing.delete(object);
  }

  /**
   * The position in `steps` of an instance. Inside an error, an instance that could not be restored
   * has none, and is saved as a plain object or as an error.
   * @param {AnyObject} instance
   * @param {Site} site
   */
  #positionOf(instance, site) {
    const isInError = site.zone === ERROR;
    if (isInError && isError(instance) && !recordOf(instance)?.details?.subject) return undefined;
    if (site.encoding) throw new Unfit('is an instance, which a codec cannot carry');
    const obstacle = site.isLenient ? this.#instances.obstacleTo(instance) : undefined;
    if (obstacle === undefined)
      return this.#instances.add(instance, site.zone !== DATA, site.paths);
    if (!isInError) throw new Unfit(`is an instance, and ${obstacle}`);
    this.standIns.noteChange(site);
    return undefined;
  }

  /**
   * @param {any} object
   * @param {Site} site
   * @returns {Opened}
   */
  #open(object, site) {
    const { codecs, savesHoles = false, namesErrorsByClass = false } = this.#options;
    const omissions = this.#omissions;
    const kind = kindOf(object, codecs);
    if (kind instanceof Unfit) return this.#openAsJson(object, kind, site);
    if (typeof kind !== 'string') return { copy: this.#encode(object, kind, site) };
    switch (kind) {
      case 'object':
      case 'dictionary':
        return this.#openBy(objectLayout(object, kind, site, omissions), object, site);
      case 'array':
        return this.#openBy(arrayLayout(object, savesHoles, omissions), object, site);
      case 'error': {
        const inside = site.with({ zone: ERROR, paths: [...site.paths, ...omissions.rules.paths] });
        return this.#openBy(errorLayout(object, namesErrorsByClass, omissions), object, inside);
      }
      case 'Set':
      case 'Map':
        return this.#openCollection(kind, object, site);
      case 'box':
        return { copy: this.#primitive(object.valueOf(), site) };
      default:
        return { copy: this.notation.asText(kind, object) };
    }
  }

  /**
   * Inside an error, an object of an unknown class is saved as JSON would have it.
   * @param {any} object
   * @param {Unfit} unfit why it cannot be saved exactly
   * @param {Site} site
   * @returns {Opened}
   */
  #openAsJson(object, unfit, site) {
    const mayTry = site.zone === ERROR && site.isLenient && typeof object === 'object';
    const json = mayTry ? jsonOf(object) : undefined;
    if (json === undefined) throw unfit;
    this.standIns.noteChange(site);
    this.#omissions.search(object, site.paths, true);
    return isObject(json) ? this.#open(json, site) : { copy: this.#primitive(json, site) };
  }

  /**
   * @param {Layout} layout
   * @param {AnyObject} source
   * @param {Site} site
   * @returns {Opened}
   */
  #openBy(layout, source, site) {
    const { notation, standIns } = this;
    const { tag, details, length, partial } = layout;
    if (details?.hidden) details.hidden = details.hidden.map((name) => notation.name(name));
    const contents = tag === undefined && length !== undefined ? [] : {};
    const copy = tag === undefined ? contents : notation.tagged(tag, contents, details);
    if (layout.isReduced) standIns.noteChange(site);
    if (layout.isReduced && partial) standIns.noteUnsaved(partial, site);
    standIns.markPartial(copy, partial, site);
    const fill = () => {
      if (length !== undefined) this.#fillItems(contents, source, layout, site);
      this.#fillProperties(contents, source, layout, site);
    };
    return { copy, fill };
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} array
   * @param {Layout} layout
   * @param {Site} outer
   */
  #fillItems(copy, array, { length = 0, gaps }, outer) {
    const { rules } = this.#omissions;
    for (let i = 0; i < length; i++) {
      const site = outer.below(i);
      const gap = gaps.size > 0 && site.takesMarks ? gaps.get(String(i)) : undefined;
      if (gap && !isObject(gap.value)) copy[i] = this.standIns.forGap(gap, site);
      else if (site.paths.length > 0 && rules.covers(i, site.paths))
        copy[i] = this.standIns.forOmitted(array, i, site) ?? this.notation.primitive(undefined);
      else this.pack(copy, i, array, i, site);
    }
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} source
   * @param {Layout} layout
   * @param {Site} outer
   */
  #fillProperties(copy, source, layout, outer) {
    const { notation, standIns } = this;
    const { keys, gaps, mayHaveHidden, added } = layout;
    const omissions = this.#omissions;
    const { rules } = omissions;
    const isInError = outer.zone === ERROR;
    for (const key of keys) {
      const gap = gaps.size > 0 ? gaps.get(/** @type {string} */ (key)) : undefined;
      // `#markGaps` writes the gaps. Only a partial object is packed here, since it marks itself.
      if (gap && !isObject(gap.value)) continue;
      const site = outer.below(key);
      const isHidden = mayHaveHidden && isHiddenIn(source, key) && !gapAt(source, key);
      if (!rules.isEmpty && rules.leavesOut(source, key, site.paths, isInError)) {
        const mark = standIns.forOmitted(source, key, site);
        if (mark) putField(copy, notation.name(String(key)), mark);
      } else if (typeof key !== 'string' || isHidden) {
        const mark = standIns.forUnfit(isHidden ? 'is not enumerable' : SYMBOL_KEY, true, site);
        putField(copy, notation.name(String(key)), mark);
      } else {
        const name = isInError && !isOwnPart(source, key) ? omissions.censorKey(key) : key;
        this.pack(copy, notation.name(name), source, key, site);
      }
    }
    for (const name in added) copy[name] = notation.primitive(added[name]);
    if (state.hasGaps) this.#markGaps(copy, source, layout, outer);
  }

  /**
   * Marks the gaps that `source` has no key for.
   * @param {AnyObject} copy
   * @param {AnyObject} source
   * @param {Layout} layout
   * @param {Site} site
   */
  #markGaps(copy, source, { keys, gaps, length = 0 }, site) {
    const { notation, standIns } = this;
    if (gaps.size > 0) standIns.noteChange(site);
    for (const [name, gap] of site.takesMarks ? gaps : []) {
      const isItem = length > 0 && Number(name) < length;
      if (!isItem && !(isObject(gap.value) && keys.includes(name)))
        putField(copy, notation.name(name), standIns.forGap(gap, site));
    }
    for (const [name, gap] of site.zone === ERROR ? [] : symbolGapsOn(source))
      if (!isNoted(source, name)) putField(copy, notation.name(name), standIns.forGap(gap, site));
  }

  /**
   * No trap can be set inside a Set or a Map, so one that lacks a member is a gap as a whole.
   * @param {'Set' | 'Map'} tag
   * @param {Iterable<any>} collection
   * @param {Site} site
   * @returns {Opened}
   */
  #openCollection(tag, collection, site) {
    const members = [...collection];
    /** @type {unknown[]} */
    const items = [];
    const copy = this.notation.tagged(tag, items);
    const fill = () => {
      let partial = partialValues.get(collection);
      for (let i = 0; i < members.length; i++) {
        if (tag === 'Set') this.pack(items, i, members, i, site.below(i, NO_PATHS));
        const fault =
          tag === 'Set'
            ? faultAmong([items[i]], this.shared)
            : this.#addEntry(items, members[i], i, site);
        partial ??= fault;
      }
      this.standIns.markPartial(copy, partial, site);
    };
    return { copy, fill };
  }

  /**
   * @param {unknown[]} pairs
   * @param {unknown[]} entry
   * @param {number} position
   * @param {Site} site of the Map
   * @returns {string | undefined} why this entry makes the Map partial
   */
  #addEntry(pairs, entry, position, site) {
    const [key, value] = entry;
    const paths = typeof key === 'string' ? follow(site.paths, key) : NO_PATHS;
    if (typeof key === 'string' && this.#omissions.rules.covers(key, paths))
      return this.standIns.leaveOut(value, site) ? HAS_OMITTED : undefined;
    /** @type {unknown[]} */
    const pair = [];
    pairs.push(pair);
    this.pack(pair, 0, entry, 0, site.below(position, NO_PATHS));
    this.pack(pair, 1, entry, 1, site.below(position, paths));
    return faultAmong(pair, this.shared);
  }

  /**
   * @param {object} object
   * @param {NamedCodec} codec
   * @param {Site} site
   */
  #encode(object, codec, site) {
    const { zone, paths, encoding: outer } = site;
    const { trapsPeeked } = state;
    const data = askCodec(codec, 'encode', object);
    if (state.trapsPeeked !== trapsPeeked) throw new Unfit(FROM_GAP);
    const copy = this.notation.tagged('codec', null, { name: codec[0] });
    const encoding = { enclosing: new Set(outer?.enclosing).add(object), isAltered: false };
    const inside = site.with({ zone: isError(object) ? ERROR : zone, encoding });
    this.pack(copy, 'value', [data], 0, inside.below('encoded', paths));

    let partial = partialValues.get(object);
    if (encoding.isAltered) {
      this.standIns.noteChange(site);
      // `decode` might refuse data with parts missing, and a saved failure must always load.
      if (zone !== DATA && !isError(object) && !outer) throw new Unfit(HAS_OMITTED);
      partial = zone !== DATA || this.#omissions.marksGaps ? HAS_OMITTED : undefined;
    }
    this.standIns.markPartial(copy, partial, site);
    return copy;
  }
}

module.exports = { Packer };
