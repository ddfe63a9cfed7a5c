//! Picks out the statements that may define a type.
//!
//! Whether one does is known only once its names are followed across files, for `define` may go
//! by any name. So this rules out only what cannot be a definition, which is most of a file.

use mnemonica_names::options::Switch;
use oxc_ast::AstKind;
use oxc_ast::ast::*;

use super::Lowerer;
use crate::names::is_type_name;
use crate::syntax::{Expr, ImportKind, Site, Subject};

impl Lowerer<'_, '_> {
    pub(super) fn sites(&mut self) {
        for node in self.semantic.nodes().iter() {
            let site = match node.kind() {
                AstKind::CallExpression(call) => self.call_site(call),
                AstKind::AssignmentExpression(assignment) => self.assignment_site(assignment),
                AstKind::Class(class) if !class.decorators.is_empty() => {
                    Some(Site::Decorated(self.class(class)))
                }
                AstKind::ImportExpression(ImportExpression {
                    source: Expression::StringLiteral(source),
                    ..
                }) => {
                    self.import_as(&source.value, ImportKind::Dynamic);
                    None
                }
                AstKind::TSExternalModuleReference(module) => {
                    self.import_as(&module.expression.value, ImportKind::Require);
                    None
                }
                AstKind::TSImportType(import) => {
                    self.import(&import.source.value);
                    None
                }
                _ => None,
            };
            self.module.sites.extend(site);
        }
    }

    fn call_site(&mut self, call: &CallExpression) -> Option<Site> {
        if let Some(specifier) = call.common_js_require() {
            self.import_as(&specifier.value, ImportKind::Require);
            return None;
        }
        let first = call
            .arguments
            .first()?
            .as_expression()
            .map(Expression::get_inner_expression);
        if self.calls_object(call, "assign") {
            self.object_assign(call, first?);
            return None;
        }
        let is_data = matches!(
            first,
            Some(
                Expression::ObjectExpression(_)
                    | Expression::ArrayExpression(_)
                    | Expression::NumericLiteral(_)
            )
        );
        (!is_data && self.may_be_define(&call.callee)).then(|| Site::Call(self.call(call)))
    }

    /// `Object.assign` may add to the exports or to a prototype.
    fn object_assign(&mut self, call: &CallExpression, target: &Expression) {
        let sources = &call.arguments[1..];
        if self.is_exports(target) {
            let sources = self.arguments(sources);
            self.module.exports.stars.extend(sources);
        } else if let Some(member) = target.get_member_expr().filter(|_| is_prototype(target)) {
            for source in sources.iter().filter_map(Argument::as_expression) {
                let site = Site::Assignment {
                    at: self.location(call.span.start),
                    object: self.expr(member.object()),
                    key: self.member_key(member),
                    value: self.operand(source, Subject::Value("")),
                };
                self.module.sites.push(site);
            }
        }
    }

    fn may_be_define(&self, callee: &Expression) -> bool {
        match callee.get_inner_expression() {
            Expression::Identifier(name) => match self.declaration_of(name) {
                Some(AstKind::Function(_) | AstKind::FormalParameter(_)) => false,
                Some(_) => true,
                None => matches!(name.name.as_str(), "define" | "lazy"),
            },
            // `(0, mnemonica.define)(...)`, as compilers write it.
            Expression::SequenceExpression(sequence) => sequence
                .expressions
                .last()
                .is_some_and(|last| self.may_be_define(last)),
            // `decorate(Parent)(class {})`
            Expression::CallExpression(_) => true,
            other => other.as_member_expression().is_some_and(|member| {
                matches!(member.static_property_name(), Some("define" | "lazy"))
                    || self.may_be_namespace(member.object())
            }),
        }
    }

    /// Whether this may hold `define` under another key.
    fn may_be_namespace(&self, object: &Expression) -> bool {
        match object
            .get_identifier_reference()
            .and_then(|name| self.declaration_of(name))
        {
            Some(AstKind::VariableDeclarator(variable)) => match &variable.init {
                Some(Expression::CallExpression(call)) => call.is_require_call(),
                Some(Expression::ObjectExpression(_)) => true,
                _ => false,
            },
            Some(
                AstKind::ImportSpecifier(_)
                | AstKind::ImportDefaultSpecifier(_)
                | AstKind::ImportNamespaceSpecifier(_)
                | AstKind::TSImportEqualsDeclaration(_),
            ) => true,
            _ => false,
        }
    }

    fn declaration_of(&self, name: &IdentifierReference) -> Option<AstKind<'_>> {
        Some(self.semantic.symbol_declaration(self.resolve(name)?).kind())
    }

    fn assignment_site(&mut self, assignment: &AssignmentExpression) -> Option<Site> {
        let target = assignment.left.as_member_expression()?;
        if self.export_assignment(target, &assignment.right) {
            return None;
        }
        if matches!(target.object(), Expression::ThisExpression(_)) {
            return None;
        }
        let key = self.member_key(target);
        let may_define = match &key {
            Expr::Text(name) => {
                let is_option = Switch::ALL.iter().any(|(_, option)| name.is(option));
                is_option
                    || is_type_name(name)
                    || name.is("prototype")
                    || is_prototype(target.object())
            }
            _ => {
                assignment.right.is_anonymous_function_definition()
                    || assignment.right.is_function()
            }
        };
        may_define.then(|| Site::Assignment {
            at: self.location(assignment.span.start),
            object: self.expr(target.object()),
            key,
            value: self.operand(&assignment.right, Subject::Value("")),
        })
    }
}

fn is_prototype(expression: &Expression) -> bool {
    expression
        .get_member_expr()
        .and_then(MemberExpression::static_property_name)
        == Some("prototype")
}
