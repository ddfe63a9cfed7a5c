//! Lowers classes.

use std::sync::Arc;

use oxc_ast::ast::{self, *};
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use crate::syntax::{Class, Expr, Key, Member, Operand, Subject, Type};

impl Lowerer<'_, '_> {
    pub(super) fn class(&mut self, class: &ast::Class) -> Arc<Class> {
        if let Some(known) = self.classes.get(&class.span) {
            return Arc::clone(known);
        }
        let name = class.name().map(|name| name.to_string());
        let start = class
            .decorators
            .first()
            .map_or(class.span.start, |first| first.span.start);
        let mut lowered = Class {
            at: self.location(start),
            name: name
                .or_else(|| self.given_name(class.node_id.get()))
                .map(|name| name.as_str().into()),
            symbol: class
                .id
                .as_ref()
                .and_then(|name| name.symbol_id.get())
                .map(|id| self.symbol(id)),
            generics: self.generics(class.type_parameters.as_deref()),
            base: class.heritage_expression().map(|base| {
                let arguments = class.heritage_type_arguments();
                let span = arguments.map_or(base.span(), |list| list.span.merge(base.span()));
                (self.declared_as(base, span), self.type_arguments(arguments))
            }),
            decorators: class
                .decorators
                .iter()
                .map(|found| self.expr(&found.expression))
                .collect(),
            members: Vec::new(),
            constructors: Vec::new(),
            methods: Vec::new(),
            is_javascript: self.is_javascript(),
        };
        for element in class.body.body.iter().filter(|element| !element.r#static()) {
            match element {
                ClassElement::MethodDefinition(method) if method.kind.is_constructor() => {
                    lowered.constructors.push(self.function(&method.value));
                    let fields = method
                        .value
                        .params
                        .items
                        .iter()
                        .filter(|it| it.has_modifier());
                    lowered
                        .members
                        .extend(fields.filter_map(|it| self.parameter_property(it)));
                }
                ClassElement::TSIndexSignature(index) => {
                    lowered.members.push(self.index_signature(index))
                }
                element => {
                    if let ClassElement::MethodDefinition(method) = element {
                        lowered.methods.push(self.function(&method.value));
                    }
                    let member = self.class_member(element, &class.body);
                    lowered.members.extend(member);
                }
            }
        }
        let lowered = Arc::new(lowered);
        self.classes.insert(class.span, Arc::clone(&lowered));
        lowered
    }

    fn class_member(&mut self, element: &ClassElement, body: &ClassBody) -> Option<Member> {
        let key = element.property_key()?;
        let start = element.span().start;
        let mut member = Member::new(Key::Value(self.key(key)), Type::Keyword("any"));
        match element {
            ClassElement::PropertyDefinition(field) => {
                let written = field.type_annotation.as_deref();
                member.ty = self.field_type(written, field.value.as_ref(), field.span);
                (member.optional, member.readonly) = (field.optional, field.readonly);
            }
            ClassElement::AccessorProperty(field) => {
                let written = field.type_annotation.as_deref();
                member.ty = self.field_type(written, field.value.as_ref(), field.span);
            }
            ClassElement::MethodDefinition(method) => {
                self.describe_method(&mut member, method, body)?
            }
            _ => return None,
        }
        member.is_private = key.is_private_identifier() || is_hidden(element.accessibility());
        member.docs = self
            .docs_at(start)
            .filter(|_| !self.is_javascript())
            .map(Arc::from);
        Some(member)
    }

    /// Returns `None` for a method that another of the same name describes, as a getter does a
    /// setter.
    fn describe_method(
        &mut self,
        member: &mut Member,
        method: &MethodDefinition,
        body: &ClassBody,
    ) -> Option<()> {
        let has_namesake = |wanted: fn(&MethodDefinition) -> bool| {
            body.body.iter().any(|element| {
                matches!(element, ClassElement::MethodDefinition(other)
                    if wanted(other) && !other.r#static && other.key.name() == method.key.name())
            })
        };
        let function = self.function(&method.value);
        member.is_on_prototype = true;
        let inferred = |expr| {
            let probe = Some(self.probe(method.span, Subject::Node));
            Type::Inferred(Box::new(Operand { expr, probe }))
        };
        member.ty = match method.kind {
            MethodDefinitionKind::Get => {
                member.readonly = !has_namesake(|other| other.kind.is_set());
                (function.return_type.clone()).unwrap_or_else(|| inferred(Expr::Unknown))
            }
            MethodDefinitionKind::Set if has_namesake(|other| other.kind.is_get()) => return None,
            MethodDefinitionKind::Set => function.parameters.first()?.ty.clone(),
            _ if method.value.body.is_some()
                && has_namesake(|other| other.value.body.is_none()) =>
            {
                return None;
            }
            _ => {
                (member.is_method, member.optional) = (true, method.optional);
                inferred(Expr::Function(function))
            }
        };
        Some(())
    }

    fn field_type(
        &mut self,
        written: Option<&TSTypeAnnotation>,
        value: Option<&Expression>,
        span: Span,
    ) -> Type {
        let written = self
            .annotation(written)
            .or_else(|| self.documented_type(span.start, &["type"]));
        written.unwrap_or_else(|| match value {
            Some(value) => Type::Inferred(Box::new(self.declared_as(value, span))),
            None => Type::Assigned,
        })
    }

    /// A value whose type the compiler has for the declaration at `span`.
    fn declared_as(&mut self, value: &Expression, span: Span) -> Operand {
        Operand {
            expr: self.expr(value),
            probe: Some(self.probe(span, Subject::Node)),
        }
    }

    fn parameter_property(&mut self, parameter: &FormalParameter) -> Option<Member> {
        let key = Expr::Text(parameter.pattern.get_identifier_name()?.as_str().into());
        Some(Member {
            optional: parameter.optional,
            readonly: parameter.readonly,
            is_private: is_hidden(parameter.accessibility),
            ..Member::new(Key::Value(key), self.parameter_type(parameter).0)
        })
    }
}

fn is_hidden(accessibility: Option<TSAccessibility>) -> bool {
    matches!(
        accessibility,
        Some(TSAccessibility::Private | TSAccessibility::Protected)
    )
}
