'use strict';

// Decides whether assigning a value to an inherited field changes that field's type.

/** @typedef {import('./view.js').View} View */
/** @typedef {import('typescript').Type} Type */

/** How far into two types the comparison goes. Beyond it the value counts as new. */
const MAX_DEPTH = 8;

/**
 * A literal that fits keeps the field's type: after `this.status = 'done'` it is still a `Status`,
 * and after `[]` still the same list. Any other value, or a literal with a new key, changes it.
 * @param {View} view
 * @param {Type} value
 * @param {Type} field
 */
function keepsType(view, value, field) {
  const { ts, checker } = view;
  const isLiteral = (/** @type {Type} */ type) =>
    type.flags & ts.TypeFlags.Unit || checker.isArrayLikeType(type) || isObjectLiteral(view, type);
  return (
    !(value.flags & ts.TypeFlags.Any) &&
    alternativesOf(view, value).some(isLiteral) &&
    addsNothing(view, value, field, MAX_DEPTH)
  );
}

/**
 * @param {View} view
 * @param {Type} value
 * @param {Type} field
 * @param {number} depth
 * @returns {boolean}
 */
function addsNothing(view, value, field, depth) {
  const { ts, checker } = view;
  if (value === field || value.flags & ts.TypeFlags.Never) return true;
  if (depth === 0 || field.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return false;
  /** @type {(part: Type | undefined, place: Type | undefined) => boolean} */
  const fitsInto = (part, place) => !!part && !!place && addsNothing(view, part, place, depth - 1);
  /** @type {(given: Type, allowed: Type) => boolean} */
  const fits = (given, allowed) => {
    if (!checker.isTypeAssignableTo(given, allowed)) return false;
    if (given.flags & ts.TypeFlags.Unit) return !(allowed.flags & ts.TypeFlags.Object);
    if (checker.isArrayType(given)) {
      return fitsInto(given.getNumberIndexType(), allowed.getNumberIndexType());
    }
    if (checker.isTupleType(given)) return checker.isTupleType(allowed);
    if (!isObjectLiteral(view, given)) return checker.isTypeAssignableTo(allowed, given);
    return checker.getPropertiesOfType(given).every((property) => {
      const known = checker.getPropertyOfType(allowed, property.name);
      const place = known ? checker.getTypeOfSymbol(known) : allowed.getStringIndexType();
      return fitsInto(checker.getTypeOfSymbol(property), place);
    });
  };
  const allowed = alternativesOf(view, field);
  return alternativesOf(view, value).every((given) => allowed.some((it) => fits(given, it)));
}

/**
 * @param {View} view
 * @param {Type} type
 */
function isObjectLiteral({ ts }, type) {
  return Boolean((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral);
}

/**
 * @param {View} view
 * @param {Type} type
 */
function alternativesOf({ ts, dialect }, type) {
  return type.flags & ts.TypeFlags.Union ? dialect.partsOf(type) : [type];
}

module.exports = { keepsType };
