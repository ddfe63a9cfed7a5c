//! Lowers expressions.

use std::sync::Arc;

use mnemonica_names::Name;
use oxc_ast::AstKind;
use oxc_ast::ast::*;
use oxc_semantic::NodeId;
use oxc_span::{ContentEq, GetSpan, Span};

use super::Lowerer;
use crate::syntax::{Call, Entry, Expr, ImportKind, Operand, Subject, Type};

impl Lowerer<'_, '_> {
    pub(super) fn operand(&mut self, expression: &Expression, subject: Subject) -> Operand {
        Operand {
            expr: self.expr(expression),
            probe: Some(self.probe(self.span_with_docs(expression.span()), subject)),
        }
    }

    /// In JavaScript a comment may hold a cast or a signature, and must stay with what it is about.
    pub(super) fn span_with_docs(&self, span: Span) -> Span {
        (self.docs_before(span.start)).map_or(span, |docs| docs.merge(span))
    }

    pub(super) fn expr(&mut self, expression: &Expression) -> Expr {
        use Expression as E;
        match expression {
            E::ThisExpression(_) => Expr::This,
            E::Identifier(reference) => self.reference(reference),
            E::StringLiteral(literal) => Expr::Text(string(literal)),
            E::BooleanLiteral(literal) => Expr::Boolean(literal.value),
            E::NumericLiteral(literal) if literal.value.is_finite() => {
                Expr::Number(literal.value.to_string().into())
            }
            E::NumericLiteral(_) => Expr::keyword("number"),
            E::BigIntLiteral(_) => Expr::keyword("bigint"),
            E::NullLiteral(_) => Expr::keyword("null"),
            E::RegExpLiteral(_) => Expr::Typed(Box::new(Type::Named(
                Box::new(Expr::Global("RegExp".into())),
                vec![],
            ))),
            E::TemplateLiteral(template) => self.template(template),
            E::ArrayExpression(array) => Expr::Array(
                array
                    .elements
                    .iter()
                    .map(|it| it.as_expression().map_or(Expr::Unknown, |it| self.expr(it)))
                    .collect(),
            ),
            E::ObjectExpression(object) => self.object(object),
            E::FunctionExpression(function) => Expr::Function(self.function(function)),
            E::ArrowFunctionExpression(arrow) => Expr::Function(self.arrow(arrow)),
            E::ClassExpression(class) => Expr::Class(self.class(class)),

            E::StaticMemberExpression(_)
            | E::ComputedMemberExpression(_)
            | E::PrivateFieldExpression(_) => self.member(expression.to_member_expression()),
            E::CallExpression(call) => self.call_or_require(call),
            E::NewExpression(new) => Expr::New(Arc::new(Call {
                at: self.location(new.span.start),
                callee: self.expr(&new.callee),
                type_arguments: self.type_arguments(new.type_arguments.as_deref()),
                arguments: self.arguments(&new.arguments),
                variable: None,
            })),
            E::ImportExpression(import) => match &import.source {
                E::StringLiteral(source) => self.import_as(&source.value, ImportKind::Dynamic),
                _ => Expr::Unknown,
            },
            E::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.call_or_require(call),
                ChainElement::TSNonNullExpression(inner) => self.expr(&inner.expression),
                member => self.member(member.to_member_expression()),
            }
            .doubtful(),

            E::ParenthesizedExpression(inner) => {
                let cast = self.documented_type(inner.span.start, &["type"]);
                self.expr(&inner.expression).cast(cast)
            }
            E::TSSatisfiesExpression(inner) => self.expr(&inner.expression).doubtful(),
            E::TSInstantiationExpression(inner) => self.expr(&inner.expression).doubtful(),
            E::TSAsExpression(cast) => self.cast(&cast.expression, &cast.type_annotation),
            E::TSTypeAssertion(cast) => self.cast(&cast.expression, &cast.type_annotation),
            E::TSNonNullExpression(inner) => self.expr(&inner.expression).doubtful(),
            E::AwaitExpression(inner) => self.expr(&inner.argument).doubtful(),
            E::AssignmentExpression(assignment) if assignment.operator.is_assign() => {
                self.expr(&assignment.right)
            }
            E::AssignmentExpression(assignment) => self.expr(&assignment.right).doubtful(),
            E::SequenceExpression(sequence) => sequence
                .expressions
                .last()
                .map_or(Expr::Unknown, |last| self.expr(last)),

            E::ConditionalExpression(choice)
                if tests_presence(choice) || choice.alternate.is_null_or_undefined() =>
            {
                self.expr(&choice.consequent).doubtful()
            }
            E::LogicalExpression(logical) if !logical.operator.is_and() => {
                self.expr(&logical.left).doubtful()
            }
            E::BinaryExpression(binary) => self.binary(binary),
            E::UnaryExpression(unary) => self.unary(unary),
            E::PrivateInExpression(_) => Expr::keyword("boolean"),
            _ => Expr::Unknown,
        }
    }

    pub(super) fn reference(&mut self, reference: &IdentifierReference) -> Expr {
        match (self.resolve(reference), reference.name.as_str()) {
            (Some(id), _) => Expr::Symbol(self.symbol(id)),
            (None, name) if self.comment.is_some() => self.documented_name(name, 0),
            (None, "undefined") => Expr::keyword("undefined"),
            (None, "exports") => Expr::Exports(self.file),
            (None, name) => Expr::Global(name.into()),
        }
    }

    pub(super) fn key(&mut self, key: &PropertyKey) -> Expr {
        match key {
            PropertyKey::StaticIdentifier(name) => Expr::Text(name.name.as_str().into()),
            PropertyKey::PrivateIdentifier(name) => private_key(name),
            computed => self.expr(computed.to_expression()),
        }
    }

    pub(super) fn member_key(&mut self, member: &MemberExpression) -> Expr {
        match member {
            MemberExpression::StaticMemberExpression(member) => {
                Expr::Text(member.property.name.as_str().into())
            }
            MemberExpression::ComputedMemberExpression(member) => self.expr(&member.expression),
            MemberExpression::PrivateFieldExpression(member) => private_key(&member.field),
        }
    }

    fn member(&mut self, member: &MemberExpression) -> Expr {
        if self.is_global_member(member, "module", "exports") {
            return Expr::Exports(self.file);
        }
        Expr::Member(Box::new((
            self.expr(member.object()),
            self.member_key(member),
        )))
    }

    pub(super) fn is_global_member(
        &self,
        member: &MemberExpression,
        object: &str,
        key: &str,
    ) -> bool {
        member.static_property_name() == Some(key)
            && member
                .object()
                .get_identifier_reference()
                .is_some_and(|name| self.is_global(name, object))
    }

    /// Whether this is a call of `Object.<method>`.
    pub(super) fn calls_object(&self, call: &CallExpression, method: &str) -> bool {
        let callee = call.callee.get_member_expr();
        callee.is_some_and(|callee| self.is_global_member(callee, "Object", method))
    }

    fn call_or_require(&mut self, call: &CallExpression) -> Expr {
        match call.common_js_require() {
            Some(specifier) => self.import_as(&specifier.value, ImportKind::Require),
            None => Expr::Call(self.call(call)),
        }
    }

    pub(super) fn call(&mut self, call: &CallExpression) -> Arc<Call> {
        if let Some(known) = self.calls.get(&call.span) {
            return Arc::clone(known);
        }
        // The calls of a chain all start at one place, so later ones are placed at their method.
        let start = match &call.callee {
            Expression::StaticMemberExpression(callee) if callee.object.is_call_expression() => {
                callee.property.span.start
            }
            _ => call.span.start,
        };
        let lowered = Arc::new(Call {
            at: self.location(start),
            callee: self.expr(&call.callee),
            type_arguments: self.type_arguments(call.type_arguments.as_deref()),
            arguments: self.arguments(&call.arguments),
            variable: self.given_name(call.node_id.get()),
        });
        self.calls.insert(call.span, Arc::clone(&lowered));
        lowered
    }

    /// The variable or key that an expression is given to, from which a function takes its name.
    pub(super) fn given_name(&self, node: NodeId) -> Option<String> {
        match self.enclosing(node)? {
            AstKind::VariableDeclarator(variable) => variable
                .id
                .get_identifier_name()
                .map(|name| name.to_string()),
            AstKind::ObjectProperty(property) => property.key.static_name().map(String::from),
            _ => None,
        }
    }

    /// What an expression is a part of, past the wrappers that mean nothing at run time.
    pub(super) fn enclosing(&self, node: NodeId) -> Option<AstKind<'_>> {
        self.semantic.nodes().ancestor_kinds(node).find(|kind| {
            !matches!(
                kind,
                AstKind::ParenthesizedExpression(_)
                    | AstKind::TSAsExpression(_)
                    | AstKind::TSSatisfiesExpression(_)
                    | AstKind::TSTypeAssertion(_)
            )
        })
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument]) -> Vec<Expr> {
        let lower = |it: &Argument| it.as_expression().map_or(Expr::Unknown, |it| self.expr(it));
        arguments.iter().map(lower).collect()
    }

    fn object(&mut self, object: &ObjectExpression) -> Expr {
        let entries = object.properties.iter().map(|property| match property {
            ObjectPropertyKind::SpreadProperty(spread) => {
                Entry::Spread(self.expr(&spread.argument))
            }
            ObjectPropertyKind::ObjectProperty(property) => {
                let value = match property.kind {
                    PropertyKind::Init => self.expr(&property.value),
                    PropertyKind::Get | PropertyKind::Set => self.expr(&property.value).doubtful(),
                };
                Entry::Property {
                    key: self.key(&property.key),
                    value,
                    probe: self.probe(property.span, Subject::Node),
                }
            }
        });
        Expr::Object(entries.collect())
    }

    fn template(&mut self, template: &TemplateLiteral) -> Expr {
        let mut parts = Vec::new();
        for (index, quasi) in template.quasis.iter().enumerate() {
            let cooked = quasi.value.cooked.as_deref().unwrap_or_default();
            parts.push(Expr::Text(unescape(cooked, quasi.lone_surrogates)));
            parts.extend(template.expressions.get(index).map(|hole| self.expr(hole)));
        }
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Expr::Template(parts.into())
        }
    }

    fn cast(&mut self, value: &Expression, to: &TSType) -> Expr {
        let value = self.expr(value);
        if to.is_const_type_reference() {
            return Expr::AsConst(Box::new(value));
        }
        value.cast(Some(self.ty(to)))
    }

    fn binary(&mut self, binary: &BinaryExpression) -> Expr {
        match binary.operator {
            BinaryOperator::Addition => Expr::Plus(Box::new((
                self.expr(&binary.left),
                self.expr(&binary.right),
            ))),
            operator if operator.is_arithmetic() || operator.is_bitwise() => {
                Expr::Arithmetic([self.expr(&binary.left), self.expr(&binary.right)].into())
            }
            _ => Expr::keyword("boolean"),
        }
    }

    fn unary(&mut self, unary: &UnaryExpression) -> Expr {
        match unary.operator {
            UnaryOperator::LogicalNot | UnaryOperator::Delete => Expr::keyword("boolean"),
            UnaryOperator::Typeof => Expr::Unknown,
            UnaryOperator::Void => Expr::keyword("undefined"),
            UnaryOperator::UnaryPlus => Expr::keyword("number"),
            operator => match self.expr(&unary.argument) {
                Expr::Number(digits)
                    if operator == UnaryOperator::UnaryNegation && !digits.starts_with('-') =>
                {
                    Expr::Number(format!("-{digits}").into())
                }
                operand => Expr::Arithmetic([operand].into()),
            },
        }
    }
}

/// Whether this is `a ? a : b` or `a !== undefined ? a : b`, the long way to give a default.
fn tests_presence(choice: &ConditionalExpression) -> bool {
    let tested = match &choice.test {
        Expression::BinaryExpression(test)
            if matches!(
                test.operator,
                BinaryOperator::Inequality | BinaryOperator::StrictInequality
            ) && test.right.is_null_or_undefined() =>
        {
            &test.left
        }
        other => other,
    };
    tested.content_eq(&choice.consequent)
}

pub fn string(literal: &StringLiteral) -> Name {
    unescape(&literal.value, literal.lone_surrogates)
}

/// In text that has lone surrogates, the parser spells each as U+FFFD and four hex digits.
fn unescape(text: &str, has_lone_surrogates: bool) -> Name {
    if !has_lone_surrogates {
        return text.into();
    }
    let mut parts = text.split('\u{fffd}');
    let mut units: Vec<u16> = parts.next().unwrap_or_default().encode_utf16().collect();
    for (digits, rest) in parts.filter_map(|part| part.split_at_checked(4)) {
        units.extend(
            u16::from_str_radix(digits, 16)
                .into_iter()
                .chain(rest.encode_utf16()),
        );
    }
    Name::from(&units[..])
}

fn private_key(name: &PrivateIdentifier) -> Expr {
    Expr::Text(format!("#{}", name.name).as_str().into())
}
