'use strict';

const { errors } = require('../errors/classes.js');
const { Site } = require('../errors/stack.js');
const { createErrored } = require('../instance/errored.js');
const { errorProps } = require('../instance/props.js');
const { defineHidden, isError } = require('../values.js');
const { requireRecord } = require('./relatives.js');

/**
 * Wraps an error so that it is also an instance of the type of `instance`, and reads its fields.
 * @param {any} instance
 * @param {unknown} error
 * @param {unknown[]} args
 */
function exception(instance, error, args) {
  requireRecord(instance);
  if (!isError(error)) throw notAnError({ instance, error, args });
  const exceptionReason = error.exceptionReason ?? {
    methodName: 'exception',
    instance,
    args,
    error,
  };
  return createErrored(instance, error, {
    event: 'lifecycle',
    site: new Site(exception),
    args,
    exceptionReason,
    reasons: error.reasons ?? [exceptionReason],
    surplus: error.surplus ?? [],
  });
}

/** @param {Record<string, unknown>} facts */
function notAnError(facts) {
  const refusal = new errors.WRONG_ARGUMENTS_USED('error must be instanceof Error');
  for (const [key, value] of Object.entries(facts)) defineHidden(refusal, key, value);
  errorProps.set(refusal, facts);
  return refusal;
}

module.exports = { exception };
