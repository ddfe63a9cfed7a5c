//! Finds what a function body returns, and what it does to `this`.

use std::ops::Range;

use oxc_ast::AstKind;
use oxc_ast::ast::{self, *};
use oxc_ast_visit::{Visit, walk};
use oxc_syntax::scope::ScopeFlags;
use rustc_hash::FxHashSet;

use super::Lowerer;
use crate::syntax::{Change, Effect, Entry, Expr, Function, Parameter, Type};

pub struct BodyScan<'l, 's, 'a> {
    lowerer: &'l mut Lowerer<'s, 'a>,
    function: &'l mut Function,
    /// How many of the enclosing constructs may not run.
    doubts: usize,
    arrows: usize,
    may_have_returned: bool,
}

impl<'l, 's, 'a> BodyScan<'l, 's, 'a> {
    pub(super) fn new(lowerer: &'l mut Lowerer<'s, 'a>, function: &'l mut Function) -> Self {
        Self {
            lowerer,
            function,
            doubts: 0,
            arrows: 0,
            may_have_returned: false,
        }
    }

    fn record(&mut self, change: Change) {
        let certain = self.doubts == 0 && !self.may_have_returned;
        self.function.effects.push(Effect { change, certain });
    }

    /// Whether this is `this`, or a variable such as `self` that was set to it.
    fn is_this(&self, expression: &Expression) -> bool {
        let is_keyword = |found: &Expression| {
            matches!(found.get_inner_expression(), Expression::ThisExpression(_))
        };
        let symbol = expression
            .get_identifier_reference()
            .and_then(|name| self.lowerer.resolve(name));
        match symbol.map(|id| self.lowerer.semantic.symbol_declaration(id).kind()) {
            Some(AstKind::VariableDeclarator(variable)) => {
                variable.id.is_binding_identifier()
                    && variable.init.as_ref().is_some_and(is_keyword)
            }
            _ => is_keyword(expression),
        }
    }

    fn key_on_this(&mut self, target: &AssignmentTarget) -> Option<Expr> {
        let member = target.as_member_expression()?;
        let is_field = !matches!(member, MemberExpression::PrivateFieldExpression(_));
        (is_field && self.is_this(member.object())).then(|| self.lowerer.member_key(member))
    }

    fn record_call(&mut self, call: &CallExpression) {
        let rest = &call.arguments[1..];
        if self.lowerer.calls_object(call, "assign") {
            for source in self.lowerer.arguments(rest) {
                self.record(Change::Assign(source));
            }
        } else if self.lowerer.calls_object(call, "defineProperty") {
            let Ok([key, Expr::Object(descriptor)]) =
                <[Expr; 2]>::try_from(self.lowerer.arguments(rest))
            else {
                return;
            };
            let value = descriptor.iter().find_map(|entry| match entry {
                Entry::Property {
                    key: Expr::Text(key),
                    value,
                } if key.is("value") => Some(value.clone()),
                Entry::Property {
                    key: Expr::Text(key),
                    value,
                } if key.is("get") => Some(self.lowerer.result_of(value.clone(), call.span.start)),
                _ => None,
            });
            self.record(Change::Set {
                key,
                value: value.unwrap_or(Expr::Unknown),
            });
        } else if let Some(callee) = call.callee.get_member_expr()
            && matches!(callee.static_property_name(), Some("call" | "apply"))
        {
            let other = self.lowerer.expr(callee.object());
            self.record(Change::Delegate(other));
        }
    }

    fn effects_of(&mut self, visit: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.function.effects.len();
        visit(self);
        start..self.function.effects.len()
    }

    /// Of two branches, one runs. A field is certain if the other branch sets it too, or throws.
    fn join(&mut self, branches: [(Range<usize>, bool); 2]) {
        let effects = &mut self.function.effects;
        let certain_key = |effect: &Effect| match &effect.change {
            Change::Set {
                key: Expr::Text(key),
                ..
            } if effect.certain => Some(key.clone()),
            _ => None,
        };
        let keys = branches.clone().map(|(range, _)| {
            effects[range]
                .iter()
                .filter_map(certain_key)
                .collect::<FxHashSet<_>>()
        });
        for (own, other) in [(0, 1), (1, 0)]
            .into_iter()
            .filter(|&(_, other)| !branches[other].1)
        {
            for effect in &mut effects[branches[own].0.clone()] {
                effect.certain = certain_key(effect).is_some_and(|key| keys[other].contains(&key));
            }
        }
    }
}

impl<'n> Visit<'n> for BodyScan<'_, '_, '_> {
    fn enter_node(&mut self, kind: AstKind<'n>) {
        self.doubts += usize::from(may_skip_children(kind));
        self.arrows += usize::from(matches!(kind, AstKind::ArrowFunctionExpression(_)));
    }

    fn leave_node(&mut self, kind: AstKind<'n>) {
        self.doubts -= usize::from(may_skip_children(kind));
        self.arrows -= usize::from(matches!(kind, AstKind::ArrowFunctionExpression(_)));
    }

    // These two have a `this` of their own.
    fn visit_function(&mut self, _: &ast::Function<'n>, _: ScopeFlags) {}
    fn visit_class(&mut self, _: &Class<'n>) {}

    fn visit_identifier_reference(&mut self, reference: &IdentifierReference<'n>) {
        let parameters = &mut self.function.parameters;
        if self.lowerer.is_global(reference, "arguments")
            && parameters.last().is_none_or(|last| !last.rest)
        {
            parameters.push(Parameter::rest("$rest".into(), Type::any_array()));
        }
    }

    fn visit_return_statement(&mut self, statement: &ReturnStatement<'n>) {
        walk::walk_return_statement(self, statement);
        if self.arrows > 0 {
            return;
        }
        self.may_have_returned = true;
        // A return type says it all, except of a factory, which takes no arguments.
        if self.function.return_type.is_none() || self.function.parameters.is_empty() {
            let value = statement
                .argument
                .as_ref()
                .map(|value| self.lowerer.expr(value));
            self.function.returns.extend(value);
        }
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'n>) {
        walk::walk_assignment_expression(self, assignment);
        if !assignment.operator.is_assign() && !assignment.operator.is_logical() {
            return;
        }
        if let Some(key) = self.key_on_this(&assignment.left) {
            let cast = self.lowerer.documented_type(assignment.span.start, "@type");
            let value = self.lowerer.expr(&assignment.right).cast(cast);
            self.record(Change::Set { key, value });
        }
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'n>) {
        walk::walk_call_expression(self, call);
        let first = call.arguments.first().and_then(Argument::as_expression);
        if first.is_some_and(|first| self.is_this(first)) {
            self.record_call(call);
        }
    }

    fn visit_if_statement(&mut self, statement: &IfStatement<'n>) {
        self.visit_expression(&statement.test);
        let branches = [Some(&statement.consequent), statement.alternate.as_ref()].map(|branch| {
            let effects =
                self.effects_of(|scan| branch.into_iter().for_each(|it| scan.visit_statement(it)));
            (effects, branch.is_some_and(throws))
        });
        self.join(branches);
    }

    fn visit_try_statement(&mut self, statement: &TryStatement<'n>) {
        let attempt = self.effects_of(|scan| scan.visit_block_statement(&statement.block));
        if let Some(handler) = &statement.handler {
            let rescue = self.effects_of(|scan| scan.visit_catch_clause(handler));
            self.join([
                (attempt, false),
                (rescue, handler.body.body.last().is_some_and(throws)),
            ]);
        }
        if let Some(finalizer) = &statement.finalizer {
            self.visit_block_statement(finalizer);
        }
    }
}

fn may_skip_children(kind: AstKind) -> bool {
    kind.is_iteration_statement()
        || matches!(
            kind,
            AstKind::ArrowFunctionExpression(_)
                | AstKind::SwitchCase(_)
                | AstKind::ConditionalExpression(_)
                | AstKind::LogicalExpression(_)
        )
}

fn throws(statement: &Statement) -> bool {
    match statement {
        Statement::ThrowStatement(_) => true,
        Statement::BlockStatement(block) => block.body.last().is_some_and(throws),
        _ => false,
    }
}
