//! Finds what a function body returns, and what it does to `this`.

use oxc_ast::AstKind;
use oxc_ast::ast::{self, *};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::NodeId;
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;

use super::Lowerer;
use super::paths::{Jump, Paths};
use crate::syntax::{
    Change, Effect, Entry, Expr, Function, Mention, Operand, Parameter, Step, Subject, Type,
};

pub struct BodyScan<'l, 's, 'a> {
    pub(super) lowerer: &'l mut Lowerer<'s, 'a>,
    function: &'l mut Function,
    pub(super) paths: Paths,
    /// How many arrow functions enclose the code at hand.
    arrows: usize,
    /// How many of those arrows are kept for later, and not handed to a call.
    kept_arrows: usize,
}

impl<'l, 's, 'a> BodyScan<'l, 's, 'a> {
    pub(super) fn new(lowerer: &'l mut Lowerer<'s, 'a>, function: &'l mut Function) -> Self {
        Self {
            lowerer,
            function,
            paths: Paths::new(),
            arrows: 0,
            kept_arrows: 0,
        }
    }

    pub(super) fn scan(mut self, body: &FunctionBody) {
        let start = self.paths.mark();
        self.visit_function_body(body);
        // After a `return`, the rest of the body is a branch like any other.
        if self.paths.has_jumps(start) {
            self.note_last_call(&body.statements);
        }
        self.function.flow = self.paths.finish(&mut self.function.effects);
    }

    fn record(&mut self, change: Change) {
        self.paths.pass(Step::Effect(self.function.effects.len()));
        self.function.effects.push(Effect {
            change,
            is_unconditional: false,
        });
    }

    /// Whether this is `this`, or a variable such as `self` that was set to it.
    fn is_this(&self, expression: &Expression) -> bool {
        match expression.get_inner_expression() {
            Expression::Identifier(name) => self.is_alias(name),
            other => is_keyword(other),
        }
    }

    fn is_alias(&self, name: &IdentifierReference) -> bool {
        let declared = (self.lowerer.resolve(name))
            .map(|id| self.lowerer.semantic.symbol_declaration(id).kind());
        matches!(declared, Some(AstKind::VariableDeclarator(variable))
            if variable.id.is_binding_identifier() && variable.init.as_ref().is_some_and(is_keyword))
    }

    fn mention(&mut self, node: NodeId, span: Span, is_keyword: bool) {
        let nodes = self.lowerer.semantic.nodes();
        let mut around = nodes.ancestor_kinds(node);
        let member = around.next().and_then(|it| it.as_member_expression_kind());
        let member = member.filter(|member| member.object().span() == span);
        let is_target = member.is_some_and(|member| match around.next() {
            Some(AstKind::AssignmentExpression(it)) => {
                it.operator.is_assign() && it.left.span() == member.span()
            }
            Some(AstKind::UnaryExpression(it)) => it.operator.is_delete(),
            _ => false,
        });
        self.function.narrows_this |= !is_target && self.lowerer.narrows(node);
        let key = member.and_then(|member| member.static_property_name());
        let read = key.filter(|_| !is_target && self.kept_arrows == 0);
        self.function.mentions.push(Mention {
            file: self.lowerer.file,
            span,
            is_keyword,
            reads: read.map(|key| (key.as_str().into(), self.function.effects.len())),
        });
    }

    fn is_kept_arrow(&self, kind: AstKind) -> bool {
        matches!(kind, AstKind::ArrowFunctionExpression(arrow)
            if !matches!(self.lowerer.enclosing(arrow.node_id.get()), Some(AstKind::CallExpression(_) | AstKind::NewExpression(_))))
    }

    fn key_on_this(&mut self, member: Option<&MemberExpression>) -> Option<Expr> {
        let member = member?;
        let is_field = !matches!(member, MemberExpression::PrivateFieldExpression(_));
        (is_field && self.is_this(member.object())).then(|| self.lowerer.member_key(member))
    }

    /// `({ id: this.id } = data)` and `[this.x, this.y] = pair`
    fn record_parts(&mut self, target: &AssignmentTarget, whole: Expr) {
        if let Some(key) = self.key_on_this(target.as_member_expression()) {
            let value = Operand {
                expr: whole,
                probe: Some(self.lowerer.probe(target.span(), Subject::Target)),
            };
            return self.record(Change::Set { key, value });
        }
        let parts: Vec<(Expr, &AssignmentTargetMaybeDefault)> = match target {
            AssignmentTarget::ArrayAssignmentTarget(array) => (array.elements.iter().flatten())
                .map(|part| (Expr::Unknown, part))
                .collect(),
            AssignmentTarget::ObjectAssignmentTarget(object) => (object.properties.iter())
                .filter_map(|property| match property {
                    AssignmentTargetProperty::AssignmentTargetPropertyProperty(it) => {
                        let key = self.lowerer.key(&it.name);
                        Some((Expr::Member(Box::new((whole.clone(), key))), &it.binding))
                    }
                    AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(_) => None,
                })
                .collect(),
            _ => return,
        };
        for (value, part) in parts {
            match part {
                AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(it) => {
                    self.record_parts(&it.binding, Expr::Unknown);
                }
                plain => self.record_parts(plain.to_assignment_target(), value),
            }
        }
    }

    /// `Object.defineProperty(this, key, descriptor)`
    fn record_descriptor(&mut self, arguments: &[Argument]) -> Option<()> {
        let key = self.lowerer.expr(arguments.first()?.as_expression()?);
        let descriptor = arguments.get(1)?.as_expression()?;
        let Expr::Object(entries) = self.lowerer.expr(descriptor) else {
            return None;
        };
        let (expr, path) = entries.iter().find_map(|entry| match entry {
            Entry::Property {
                key: Expr::Text(key),
                value,
                ..
            } if key.is("value") => Some((value.clone(), ".value")),
            Entry::Property {
                key: Expr::Text(key),
                value,
                ..
            } if key.is("get") => Some((value.clone().doubtful(), ".get()")),
            _ => None,
        })?;
        let probe = Some(self.lowerer.probe(descriptor.span(), Subject::Value(path)));
        self.record(Change::Set {
            key,
            value: Operand { expr, probe },
        });
        Some(())
    }

    fn record_call(&mut self, call: &CallExpression) {
        let rest = &call.arguments[1..];
        if self.lowerer.calls_object(call, "assign") {
            for source in rest {
                let source = match source.as_expression() {
                    Some(source) => self.lowerer.operand(source, Subject::Spread),
                    None => Operand {
                        expr: Expr::Unknown,
                        probe: None,
                    },
                };
                self.record(Change::Assign(source));
            }
        } else if self.lowerer.calls_object(call, "defineProperty") {
            self.record_descriptor(rest);
        } else if let Some(callee) = call.callee.get_member_expr()
            && matches!(callee.static_property_name(), Some("call" | "apply"))
        {
            let other = self.lowerer.expr(callee.object());
            self.record(Change::Delegate(other));
        }
    }
}

impl<'n> Visit<'n> for BodyScan<'_, '_, '_> {
    fn enter_node(&mut self, kind: AstKind<'n>) {
        self.kept_arrows += usize::from(self.is_kept_arrow(kind));
        self.arrows += usize::from(matches!(kind, AstKind::ArrowFunctionExpression(_)));
    }

    fn leave_node(&mut self, kind: AstKind<'n>) {
        self.kept_arrows -= usize::from(self.is_kept_arrow(kind));
        self.arrows -= usize::from(matches!(kind, AstKind::ArrowFunctionExpression(_)));
    }

    // These two have a `this` of their own.
    fn visit_function(&mut self, _: &ast::Function<'n>, _: ScopeFlags) {}
    fn visit_class(&mut self, _: &Class<'n>) {}

    fn visit_this_expression(&mut self, keyword: &ThisExpression) {
        self.mention(keyword.node_id.get(), keyword.span, true);
    }

    fn visit_unary_expression(&mut self, unary: &UnaryExpression<'n>) {
        walk::walk_unary_expression(self, unary);
        if unary.operator.is_delete()
            && let Some(key) = self.key_on_this(unary.argument.get_member_expr())
        {
            self.record(Change::Delete(key));
        }
    }

    fn visit_identifier_reference(&mut self, reference: &IdentifierReference<'n>) {
        if self.is_alias(reference) {
            self.mention(reference.node_id.get(), reference.span, false);
        }
        let parameters = &mut self.function.parameters;
        if self.lowerer.is_global(reference, "arguments")
            && parameters.last().is_none_or(|last| !last.rest)
        {
            parameters.push(Parameter::rest("$rest".into(), Type::any_array()));
        }
    }

    fn visit_return_statement(&mut self, statement: &ReturnStatement<'n>) {
        walk::walk_return_statement(self, statement);
        self.paths.jump(Jump::Return);
        if self.arrows > 0 {
            return;
        }
        // With a return type, the value is needed only for a factory, which takes no arguments.
        if self.function.return_type.is_none() || self.function.parameters.is_empty() {
            let value = statement
                .argument
                .as_ref()
                .map(|value| self.lowerer.result(value));
            self.function.returns.extend(value);
        }
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'n>) {
        if assignment.operator.is_logical() {
            self.visit_assignment_target(&assignment.left);
            self.maybe(|scan| scan.visit_expression(&assignment.right));
        } else {
            walk::walk_assignment_expression(self, assignment);
            if !assignment.operator.is_assign() {
                return;
            }
        }
        if assignment.left.is_assignment_target_pattern() {
            let whole = self.lowerer.expr(&assignment.right);
            return self.record_parts(&assignment.left, whole);
        }
        let Some(key) = self.key_on_this(assignment.left.as_member_expression()) else {
            return;
        };
        let value = match self
            .lowerer
            .documented_type(assignment.span.start, &["type"])
        {
            Some(ty) => Operand {
                expr: Expr::Typed(Box::new(ty)),
                probe: None,
            },
            None => self.lowerer.operand(&assignment.right, Subject::Value("")),
        };
        match assignment.operator {
            AssignmentOperator::Assign => self.record(Change::Set { key, value }),
            // `&&=` writes only over a value that is there.
            AssignmentOperator::LogicalAnd => {
                self.maybe(|scan| scan.record(Change::Set { key, value }));
            }
            _ => self.record(Change::Fill { key, value }),
        }
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'n>) {
        walk::walk_call_expression(self, call);
        let first = call.arguments.first().and_then(Argument::as_expression);
        if first.is_some_and(|first| self.is_this(first)) {
            self.record_call(call);
        }
    }

    fn visit_if_statement(&mut self, it: &IfStatement<'n>) {
        self.either(&it.test, |scan, holds| match (holds, &it.alternate) {
            (true, _) => scan.branch(&it.consequent),
            (false, Some(alternate)) => scan.branch(alternate),
            (false, None) => {}
        });
    }

    fn visit_conditional_expression(&mut self, it: &ConditionalExpression<'n>) {
        self.either(&it.test, |scan, holds| {
            scan.visit_expression(if holds { &it.consequent } else { &it.alternate });
        });
    }

    fn visit_logical_expression(&mut self, it: &LogicalExpression<'n>) {
        self.visit_expression(&it.left);
        self.maybe(|scan| scan.visit_expression(&it.right));
    }

    fn visit_chain_expression(&mut self, it: &ChainExpression<'n>) {
        self.maybe(|scan| walk::walk_chain_expression(scan, it));
    }

    fn visit_assignment_pattern(&mut self, it: &AssignmentPattern<'n>) {
        self.maybe(|scan| walk::walk_assignment_pattern(scan, it));
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'n>) {
        self.inner_arrow(it);
    }

    fn visit_while_statement(&mut self, it: &WhileStatement<'n>) {
        self.while_loop(it);
    }

    fn visit_do_while_statement(&mut self, it: &DoWhileStatement<'n>) {
        self.do_while_loop(it);
    }

    fn visit_for_statement(&mut self, it: &ForStatement<'n>) {
        self.for_loop(it);
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'n>) {
        self.for_each_loop(it.node_id.get(), &it.left, &it.right, &it.body);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'n>) {
        self.for_each_loop(it.node_id.get(), &it.left, &it.right, &it.body);
    }

    fn visit_labeled_statement(&mut self, it: &LabeledStatement<'n>) {
        self.labeled(it);
    }

    fn visit_switch_statement(&mut self, it: &SwitchStatement<'n>) {
        self.switch(it);
    }

    fn visit_try_statement(&mut self, it: &TryStatement<'n>) {
        self.attempt(it);
    }

    fn visit_break_statement(&mut self, it: &BreakStatement<'n>) {
        self.paths.jump(Jump::Break(label_of(it.label.as_ref())));
    }

    fn visit_continue_statement(&mut self, it: &ContinueStatement<'n>) {
        self.paths.jump(Jump::Continue(label_of(it.label.as_ref())));
    }

    fn visit_throw_statement(&mut self, it: &ThrowStatement<'n>) {
        self.visit_expression(&it.argument);
        self.paths.at = None;
    }
}

fn is_keyword(expression: &Expression) -> bool {
    matches!(
        expression.get_inner_expression(),
        Expression::ThisExpression(_)
    )
}

fn label_of(label: Option<&LabelIdentifier>) -> Option<Box<str>> {
    label.map(|it| it.name.as_str().into())
}
