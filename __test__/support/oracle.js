'use strict';

// Has the compiler say what the fields of a project's handlers are, without tactica, and compares.
//
// Each handler gets a twin that builds a plain object: `this.a = x` becomes
// `const $1 = { ...$0, a: x }`, where `$0` is what the twin of the parent returns. A handler
// that assigns within a branch or a loop gets a class instead, whose fields the compiler infers from
// the constructor: `undefined` is part of the type of one that is not definitely assigned.

const path = require('node:path');
const ts = require('typescript');

/** The `define('Name', function …)` calls at the top of a file. */
function handlersIn(source) {
  const calls = source.statements.map(
    (statement) => statement.expression ?? statement.declarationList?.declarations[0].initializer,
  );
  return calls
    .filter((call) => call?.arguments && /(^|\.)define$/.test(call.expression.getText()))
    .map(({ expression: callee, arguments: [name, handler] }) => {
      const [own, parent = callee.expression?.text] = name.text.split('.').reverse();
      return { name: own, parent, handler };
    });
}

/** Each `this.key = value` in a node. */
function assignmentsIn(node) {
  const isOne = ts.isAssignmentExpression(node) && /^this\.\w+$/.test(node.left.getText());
  return [...(isOne ? [node] : []), ...node.getChildren().flatMap(assignmentsIn)];
}

const docsOf = (handler) => handler.getFullText().slice(0, handler.getLeadingTriviaWidth());

/** Whether it assigns within another statement, or may return early. */
function branches({ body }) {
  const isStraight = ({ parent }) => parent.parent === body;
  return !assignmentsIn(body).every(isStraight) || /\breturn;/.test(body.getText());
}

function classTwinOf({ name, parent, handler }) {
  const keys = new Set(assignmentsIn(handler.body).map(({ left }) => left.name.text));
  const own = (key) => (keys.has(key) ? `this.${key}` : `fieldsOf${parent}.${key}`);
  const body = handler.body.getText().replaceAll(/\bthis\.(\w+)/g, (_, key) => own(key));
  return `class Twin${name} {
      ${[...keys].map((key) => `${key};`).join(' ')}
      ${docsOf(handler)}
      constructor(${handler.parameters.map((it) => it.getText())}) ${body}
    }
    export const fieldsOf${name} = new Twin${name}();`;
}

function objectTwinOf({ name, parent, handler }) {
  let step = 0;
  const read = (node) => node.getFullText().replaceAll(/\bthis\b/g, () => `$${step}`);
  const extend = (members) => `const $${step + 1} = { ...$${step++}, ${members} };`;
  const body = handler.body.statements.map((statement) => {
    const {
      left,
      right,
      arguments: sources,
    } = ts.isExpressionStatement(statement) ? statement.expression : {};
    if (left?.getText().startsWith('this.')) return extend(`${left.name.text}: ${read(right)}`);
    if (sources?.[0]?.getText() !== 'this') return read(statement);
    return extend(sources.slice(1).map((source) => `...${read(source)}`));
  });
  const head = handler.getText().slice(0, handler.body.getStart() - handler.getStart());
  return `${docsOf(handler)}
    export async function twin${name}${head.replace(/^(async )?function/, '')} {
      const $0 = ${parent ? `fieldsOf${parent}` : '{}'};
      ${body.join('\n')}
      return $${step};
    }
    export const fieldsOf${name} = await twin${name}();`;
}

/**
 * For each field of each handler in `files`, how its generated type compares with the twin's:
 * `exact`, `wider`, `wrong` or `missing`.
 */
function judge(folder, files) {
  const config = ts.getParsedCommandLineOfConfigFile(
    path.join(folder, 'tsconfig.json'),
    {},
    ts.sys,
  );
  const handlers = new Map();
  const host = ts.createCompilerHost(config.options);
  host.readFile = (file) => {
    const text = ts.sys.readFile(file);
    if (!files.includes(path.resolve(file))) return text;
    const found = handlersIn(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
    handlers.set(file, found);
    const twins = found.map((it) => (branches(it.handler) ? classTwinOf(it) : objectTwinOf(it)));
    return [text, ...twins].join('\n');
  };
  const output = path.join(folder, '.tactica/types.ts');
  const program = ts.createProgram([...files, output], config.options, host);
  const checker = program.getTypeChecker();
  const exported = (file, name) =>
    checker.tryGetMemberInModuleExports(
      name,
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    );
  const show = (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const isOptional = (symbol) => (symbol.flags & ts.SymbolFlags.Optional) !== 0;
  // `any` is assignable both ways to everything, so it is counted apart.
  const anysIn = (type) => show(type).match(/\bany\b/g)?.length ?? 0;

  return [...handlers].flatMap(([file, found]) =>
    found.flatMap(({ name, handler }) => {
      const instance = checker.getDeclaredTypeOfSymbol(exported(output, `${name}Instance`));
      const fields = checker.getTypeOfSymbol(exported(file, `fieldsOf${name}`)).getProperties();
      if (fields.length === 0) throw new Error(`The twin of ${name} has no fields`);
      return fields.map((field) => {
        const place = { handler: name, field: field.name };
        const own = checker.getPropertyOfType(instance, field.name);
        if (!own) return { ...place, verdict: 'missing' };
        const [expected, actual] = [field, own].map((symbol) => checker.getTypeOfSymbol(symbol));
        const mayBeAbsent = branches(handler)
          ? checker.isTypeAssignableTo(checker.getUndefinedType(), expected)
          : isOptional(field);
        const holds =
          (isOptional(own) || !mayBeAbsent) &&
          checker.isTypeAssignableTo(expected, actual) &&
          anysIn(actual) <= anysIn(expected);
        const isSame =
          isOptional(own) === mayBeAbsent &&
          checker.isTypeAssignableTo(actual, expected) &&
          (show(expected) !== 'any' || show(actual) === 'any');
        const verdict = holds ? (isSame ? 'exact' : 'wider') : 'wrong';
        return { ...place, verdict, expected: show(expected), actual: show(actual) };
      });
    }),
  );
}

module.exports = { judge };
