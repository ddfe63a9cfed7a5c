//! Follows the statements and operators that decide what runs, by the compiler's rules for a
//! field that is definitely assigned.

use oxc_ast::AstKind;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::NodeId;
use oxc_span::GetSpan;

use super::effects::BodyScan;
use super::paths::{Jump, Place};
use crate::syntax::{Step, Subject};

impl BodyScan<'_, '_, '_> {
    /// Reads code that may not run.
    pub(super) fn maybe(&mut self, visit: impl FnOnce(&mut Self)) {
        let before = self.paths.at;
        visit(self);
        self.paths.merge(before);
    }

    /// Reads a condition, and continues on the path where it is `expected`. Returns the other path.
    fn assume(&mut self, test: &Expression, expected: bool) -> Place {
        match test.without_parentheses() {
            Expression::BooleanLiteral(flag) if flag.value == expected => None,
            Expression::BooleanLiteral(_) => self.paths.at.take(),
            Expression::UnaryExpression(unary) if unary.operator.is_not() => {
                self.assume(&unary.argument, !expected)
            }
            Expression::LogicalExpression(logical) if !logical.operator.is_coalesce() => {
                let goes_on_if = logical.operator.is_and();
                let left = self.assume(&logical.left, goes_on_if);
                let right = self.assume(&logical.right, goes_on_if);
                let mut other = self.paths.join([left, right]);
                if goes_on_if != expected {
                    std::mem::swap(&mut self.paths.at, &mut other);
                }
                other
            }
            other => {
                self.visit_expression(other);
                self.paths.at
            }
        }
    }

    /// Reads an `if` or a `? :`. `branch` is called with the result of the test.
    pub(super) fn either(&mut self, test: &Expression, branch: impl Fn(&mut Self, bool)) {
        let otherwise = self.assume(test, true);
        branch(self, true);
        let first = std::mem::replace(&mut self.paths.at, otherwise);
        branch(self, false);
        self.paths.merge(first);
    }

    pub(super) fn branch(&mut self, statement: &Statement) {
        self.visit_statement(statement);
        self.note_last_call(std::slice::from_ref(statement));
    }

    /// A branch that ends in a call may end in one that never returns, such as `assertNever(kind)`.
    pub(super) fn note_last_call(&mut self, statements: &[Statement]) {
        match statements.last() {
            Some(Statement::BlockStatement(block)) => self.note_last_call(&block.body),
            Some(Statement::ExpressionStatement(statement))
                if let Expression::CallExpression(call) = &statement.expression =>
            {
                let probe = self.lowerer.probe(call.span, Subject::Node);
                self.paths.pass(Step::Call(probe));
            }
            _ => {}
        }
    }

    /// Reads a loop. `head` and `tail` give the place at which each may leave it.
    fn repeated(
        &mut self,
        node: NodeId,
        head: impl FnOnce(&mut Self) -> Place,
        body: &Statement,
        tail: impl FnOnce(&mut Self) -> Place,
    ) {
        let around = self.lowerer.semantic.nodes().ancestor_kinds(node);
        let labels: Vec<Box<str>> = around
            .map_while(|kind| Some(kind.as_labeled_statement()?.label.name.as_str().into()))
            .collect();
        let (mark, start) = (self.paths.mark(), self.paths.pass(Step::Join));
        let before_body = head(self);
        self.visit_statement(body);
        self.paths.land(mark, |jump| {
            matches!(jump, Jump::Continue(label) if label.iter().all(|it| labels.contains(it)))
        });
        let after_body = tail(self);
        self.paths.repeat(start);
        self.paths.at = self.paths.join([before_body, after_body]);
        self.paths.land(mark, |jump| *jump == Jump::Break(None));
    }

    pub(super) fn while_loop(&mut self, it: &WhileStatement) {
        let head = |scan: &mut Self| scan.assume(&it.test, true);
        self.repeated(it.node_id.get(), head, &it.body, |_| None);
    }

    pub(super) fn do_while_loop(&mut self, it: &DoWhileStatement) {
        let tail = |scan: &mut Self| scan.assume(&it.test, true);
        self.repeated(it.node_id.get(), |_| None, &it.body, tail);
    }

    pub(super) fn for_loop(&mut self, it: &ForStatement) {
        if let Some(init) = &it.init {
            self.visit_for_statement_init(init);
        }
        let head = |scan: &mut Self| scan.assume(it.test.as_ref()?, true);
        self.repeated(it.node_id.get(), head, &it.body, |scan| {
            scan.visit_expression(it.update.as_ref()?);
            None
        });
    }

    /// `for (left of right) body`, or `in`.
    pub(super) fn for_each_loop(
        &mut self,
        node: NodeId,
        left: &ForStatementLeft,
        right: &Expression,
        body: &Statement,
    ) {
        self.visit_expression(right);
        let head = |scan: &mut Self| {
            let exhausted = scan.paths.at;
            scan.visit_for_statement_left(left);
            exhausted
        };
        self.repeated(node, head, body, |_| None);
    }

    pub(super) fn labeled(&mut self, it: &LabeledStatement) {
        let (mark, own) = (self.paths.mark(), Some(it.label.name.as_str().into()));
        self.visit_statement(&it.body);
        let target = Jump::Break(own);
        self.paths.land(mark, |jump| *jump == target);
    }

    pub(super) fn switch(&mut self, it: &SwitchStatement) {
        self.visit_expression(&it.discriminant);
        let tests = || it.cases.iter().filter_map(|case| case.test.as_ref());
        tests().for_each(|test| self.maybe(|scan| scan.visit_expression(test)));
        let (mark, before) = (self.paths.mark(), self.paths.at.take());
        for case in &it.cases {
            self.paths.merge(before);
            self.visit_statements(&case.consequent);
            self.note_last_call(&case.consequent);
        }
        self.paths.land(mark, |jump| *jump == Jump::Break(None));
        if it.cases.iter().all(|case| case.test.is_some()) {
            let matched = std::mem::replace(&mut self.paths.at, before);
            let parts = std::iter::once(&it.discriminant).chain(tests());
            let subject = Subject::Coverage(parts.map(GetSpan::span).collect());
            self.paths
                .pass(Step::NoCase(self.lowerer.probe(it.span, subject)));
            self.paths.merge(matched);
        }
    }

    pub(super) fn attempt(&mut self, it: &TryStatement) {
        let (mark, before) = (self.paths.mark(), self.paths.at);
        self.visit_block_statement(&it.block);
        if let Some(handler) = &it.handler {
            let succeeded = self.paths.at;
            self.paths.at = self.paths.thrown(before, mark);
            self.visit_catch_clause(handler);
            self.note_last_call(&handler.body.body);
            self.paths.merge(succeeded);
        }
        if let Some(finalizer) = &it.finalizer {
            let thrown = self.paths.thrown(before, mark);
            let block = self.paths.start_finally();
            self.visit_block_statement(finalizer);
            self.paths.end_finally(mark, block, thrown);
        }
    }

    /// An arrow that is called on the spot runs like a block. Any other may never run.
    pub(super) fn inner_arrow(&mut self, arrow: &ArrowFunctionExpression) {
        let run = |scan: &mut Self| {
            let mark = scan.paths.mark();
            walk::walk_arrow_function_expression(scan, arrow);
            scan.paths.land(mark, |_| true);
        };
        let is_called = matches!(self.lowerer.enclosing(arrow.node_id.get()),
            Some(AstKind::CallExpression(call)) if call.callee.span().contains_inclusive(arrow.span));
        if is_called && !arrow.r#async {
            run(self);
        } else {
            self.maybe(run);
        }
    }
}
