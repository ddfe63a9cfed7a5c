'use strict';

// Answers one round of questions.

const { Copies } = require('./copies.js');
const { keepsType } = require('./fitting.js');
const { Names } = require('./names.js');
const { Printer, Unwritable } = require('./printer.js');
const { normalize } = require('./view.js');

/** @typedef {import('../../native/tactica.js').Question} Question */
/** @typedef {import('./view.js').View} View */
/** @typedef {import('typescript').Node} Node */
/** @typedef {import('typescript').Type} Type */

/**
 * @param {import('./view.js').Session} session
 * @param {import('../../native/tactica.js').Inquiry} inquiry
 * @param {import('../../native/tactica.js').Source[]} unsaved
 * @returns {import('../../native/tactica.js').Reply}
 */
function reply(session, { questions, draft, packages, ...inquiry }, unsaved) {
  const texts = [...unsaved.map(({ file, text }) => [file, text]), ...inquiry.files];
  const files = new Map(texts.map(([file, text]) => [normalize(file), text]));
  const copies = new Copies();
  /** @type {Map<Question, string | undefined>} */
  const answers = new Map();
  for (const tsconfig of new Set(questions.map((question) => question.tsconfig))) {
    const own = questions.filter((question) => question.tsconfig === tsconfig);
    const asked = own.map(({ file }) => file);
    const ambient = inquiry.roots.filter((root) => (root[1] ?? undefined) === tsconfig);
    const roots = [...new Set([packages, ...asked, ...ambient.map(([file]) => file)])];
    const hasJavaScript = asked.some((file) => /\.[cm]?jsx?$/.test(file));
    const view = session.open({ tsconfig, roots: roots.map(normalize), files, hasJavaScript });
    const names = new Names(view, normalize(draft), normalize(packages));
    for (const question of own) answers.set(question, answer(view, names, copies, question));
    copies.writePending((copy) => new Printer(view, names, copies).copy(copy));
  }
  return { answers: questions.map((it) => answers.get(it)), declarations: copies.text() };
}

/**
 * The rest of a type alias after its name, as in `<$This> = string`. `undefined` if the compiler
 * does not know the type, or it cannot be written.
 * @param {View} view
 * @param {Names} names
 * @param {Copies} copies
 * @param {Question} question
 */
function answer(view, names, copies, { file, range, inherited, isTarget, generics }) {
  const { checker, ts } = view;
  const source = view.sourceFile(normalize(file));
  const node = source && nodeAt(source, range);
  if (!node) return undefined;
  try {
    const found = isTarget ? typeOfTarget(view, node) : checker.getTypeAtLocation(node);
    if (!found) return undefined;
    const type = checker.getWidenedType(found);
    const field = inherited && nodeAt(source, inherited);
    const before = field && checker.getTypeAtLocation(field);
    const { ClassDeclaration, ClassExpression } = ts.SyntaxKind;
    const isMember = [ClassDeclaration, ClassExpression].includes(node.parent.kind);
    const printer = new Printer(view, names, copies, { generics, isMember });
    const text = printer.print(before && keepsType(view, type, before) ? before : type);
    return `<${['$This', ...generics].join(', ')}> = ${text}`;
  } catch (error) {
    // The checker recurses without a limit of its own.
    if (error instanceof Unwritable || error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * The largest node that starts where the range does, and lies within it.
 * @param {import('typescript').SourceFile} source
 * @param {number[]} range
 */
function nodeAt(source, [start, end]) {
  /** @type {Node | undefined} */
  let node = source;
  do node = node.forEachChild((child) => (child.end > start ? child : undefined));
  while (node && !(node.getStart(source) === start && node.end <= end));
  return node;
}

/**
 * What `[target] = list` or `({ key: target } = object)` takes from its source.
 * @param {View} view
 * @param {any} target
 * @returns {Type | undefined}
 */
function typeOfTarget({ checker, ts }, target) {
  const { parent } = target;
  if (parent.kind === ts.SyntaxKind.BinaryExpression) return undefined;
  const isElement = parent.kind === ts.SyntaxKind.ArrayLiteralExpression;
  const whole = checker.getTypeOfAssignmentPattern(isElement ? parent : parent.parent);
  if (!whole || whole.flags & ts.TypeFlags.Any) return whole;
  const key = isElement ? String(parent.elements.indexOf(target)) : parent.name.text;
  const property = key === undefined ? undefined : checker.getPropertyOfType(whole, key);
  if (property) return checker.getTypeOfSymbol(property);
  return isElement ? whole.getNumberIndexType() : whole.getStringIndexType();
}

module.exports = { reply };
