'use strict';

// Random function bodies that assign `this.a` and `this.b` on some of their paths.

const fc = require('fast-check');

const TEST = fc.constantFrom('go()', 'go()', '!go() || go()', 'go() && (this.a = 1)');

/** Statements nested `depth` deep, which may use these ways to jump. */
function block(depth, jumps) {
  const assignment = fc.constantFrom('this.a = 1;', 'this.b = 1;');
  const jump = fc.constantFrom('return;', 'throw key;', ...jumps);
  const statement = depth === 0 ? assignment : fc.oneof(assignment, compound(depth - 1, jumps));
  const statements = fc.array(statement, { minLength: 1, maxLength: 2 });
  const guarded = jump.map((it) => `if (go()) ${it}`);
  const none = fc.constant('');
  return fc
    .tuple(fc.oneof(none, none, none, guarded), statements, fc.oneof(none, none, jump))
    .map((parts) => parts.flat().join(' '));
}

function compound(depth, jumps) {
  const code = (texts, ...parts) =>
    fc.tuple(...parts).map((values) => String.raw({ raw: texts }, ...values));
  const inner = (...more) => block(depth, [...jumps, ...more]);
  const [plain, inCase, inLoop] = [inner(), inner('break;'), inner('break;', 'continue;')];
  const label = `outer${depth}`;
  const labelled = inner(`break ${label};`, `continue ${label};`);
  return fc.oneof(
    code`if (${TEST}) { ${plain} }`,
    code`if (${TEST}) { ${plain} } else { ${plain} }`,
    code`switch (key) { case 1: ${inCase} default: ${inCase} case 2: ${inCase} }`,
    code`while (${TEST}) { ${inLoop} }`,
    code`for (;;) { ${inLoop} if (go()) break; }`,
    code`do { ${inLoop} } while (${TEST});`,
    code`${fc.constant(label)}: while (true) { for (const _ of keys) { ${labelled} } ${inLoop} }`,
    code`try { ${plain} } catch { ${plain} }`,
    code`try { ${plain} } finally { ${plain} }`,
    code`try { ${plain} } catch { ${plain} } finally { ${plain} }`,
  );
}

module.exports = { BODY: block(2, []) };
