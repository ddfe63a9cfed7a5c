'use strict';

// The checks that follow a handler's run. Each returns a description of the fault, if it finds one.

const native = require('../native/runtime.js');
const { hasStepOf } = require('../model/instance-of.js');
const { ownRecordOf, recordOf, stamp } = require('../model/record.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */

const NOT_AN_INSTANCE = 'should inherit from mnemonica instance';

/**
 * A handler may return its instance, something that wraps or inherits from it, or another instance
 * of its type. A wrapper takes over as the instance of `record`.
 * @param {InstanceRecord} record
 * @param {any} result an object
 * @param {boolean} isAsync
 */
function checkResult(record, result, isAsync) {
  if (isAsync || result !== record.self) settle(record, result);
  if (result === record.self) return undefined;
  const { type } = record;
  const found = recordOf(result);
  if (hasStepOf(found, type)) return undefined;
  if (found === undefined && !isAsync) {
    if (typeof result !== 'function') return NOT_AN_INSTANCE;
    return `${NOT_AN_INSTANCE}, but is a function. If the handler is a factory, write lazy('${type.name}', factory)`;
  }
  const got = found?.type.name ?? result.constructor?.name ?? 'an object without a constructor';
  return `should inherit from ${type.name} but got ${got}`;
}

/**
 * A class creates its own `this`, so only its result tells us which object is the instance.
 * @param {InstanceRecord} record
 * @param {object} result
 */
function settle(record, result) {
  const isOnLayers = recordOf(result)?.layers === record.layers;
  const own = ownRecordOf(result);
  if (own === record) record.self = result;
  else if (own === undefined && isOnLayers) {
    stamp(result, record);
    record.isWrapper = true;
  }
}

/**
 * Describes a parent's type to the child's registry, which may be another collection's.
 * @param {Type | undefined} parentType
 * @param {Type} childType
 * @returns {native.TypeOfParent}
 */
function typeOfParent(parentType, childType) {
  if (parentType?.collection === childType.collection) return { node: parentType.id };
  return { name: parentType?.name };
}

/**
 * Under `strictChain` a subtype needs a parent that is, and still looks like, an instance of its
 * parent type.
 * @param {InstanceRecord} record
 */
function checkParent({ type, previous, details }) {
  if (details?.plan?.misfit) return details.plan.misfit;
  if (!type.parent || !type.options.strictChain) return undefined;
  // Two cases need no native call: a merge, which Rust has checked already, and a parent of the
  // very type that this one was defined on.
  if (!details?.plan && previous?.type !== type.parent) {
    const misfit = native.misfit(type.registry, type.id, typeOfParent(previous?.type, type));
    if (misfit) return misfit;
  }
  return previous && type.builder.damageTo?.(previous);
}

module.exports = { checkResult, checkParent, typeOfParent };
