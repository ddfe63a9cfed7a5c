//! Lowers functions.

use std::sync::Arc;

use oxc_ast::AstKind;
use oxc_ast::ast::{self, *};
use oxc_semantic::NodeId;
use oxc_span::GetSpan;

use super::Lowerer;
use super::effects::BodyScan;
use super::jsdoc::PARAMETER;
use crate::syntax::{Function, Operand, Parameter, Subject, Symbol, Type};

impl Lowerer<'_, '_> {
    pub(super) fn function(&mut self, function: &ast::Function) -> Arc<Function> {
        if let Some(known) = self.functions.get(&function.span) {
            return Arc::clone(known);
        }
        let node = function.node_id.get();
        let name = function
            .name()
            .map(|name| name.to_string())
            .or_else(|| self.given_name(node));
        let this = function
            .this_param
            .as_ref()
            .and_then(|this| this.type_annotation.as_deref());
        let mut lowered = Function {
            name: name.map(|name| name.as_str().into()),
            is_async: function.r#async,
            is_generator: function.generator,
            generics: self.generics(function.type_parameters.as_deref()),
            this: self
                .annotation(this)
                .or_else(|| self.documented_type(self.docs_offset(node), &["this"])),
            parameters: self.parameters(&function.params),
            return_type: self.return_type(function.return_type.as_deref(), node),
            ..Function::default()
        };
        let has_defaults = (function.params.items.iter())
            .any(|it| it.initializer.is_some() && it.type_annotation.is_none());
        if has_defaults
            && matches!(self.enclosing(node), Some(AstKind::CallExpression(_)))
            && !self.takes_types_from_context(function.params.node_id.get())
        {
            let span = self.span_with_docs(function.span);
            lowered.misleading_place = Some(self.probe(span, Subject::Value("")));
        }
        if let Some(body) = &function.body {
            BodyScan::new(self, &mut lowered).scan(body);
        }
        let lowered = Arc::new(lowered);
        self.functions.insert(function.span, Arc::clone(&lowered));
        lowered
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowFunctionExpression) -> Arc<Function> {
        if let Some(known) = self.functions.get(&arrow.span) {
            return Arc::clone(known);
        }
        let mut lowered = Function {
            is_arrow: true,
            is_async: arrow.r#async,
            generics: self.generics(arrow.type_parameters.as_deref()),
            parameters: self.parameters(&arrow.params),
            return_type: self.return_type(arrow.return_type.as_deref(), arrow.node_id.get()),
            ..Function::default()
        };
        match arrow.get_function_body() {
            Some(body) => BodyScan::new(self, &mut lowered).scan(body),
            None => lowered
                .returns
                .extend(arrow.get_expression().map(|body| self.result(body))),
        }
        let lowered = Arc::new(lowered);
        self.functions.insert(arrow.span, Arc::clone(&lowered));
        lowered
    }

    /// A value that a function returns. A cast may be there to hide that it is a promise.
    pub(super) fn result(&mut self, value: &Expression) -> Operand {
        let span = value.get_inner_expression().span();
        Operand {
            expr: self.expr(value),
            probe: Some(self.probe(span, Subject::IsPromise)),
        }
    }

    pub(super) fn generics(&mut self, list: Option<&TSTypeParameterDeclaration>) -> Vec<Symbol> {
        let parameters = list.iter().flat_map(|list| &list.params);
        parameters
            .filter_map(|generic| Some(self.symbol(generic.name.symbol_id.get()?)))
            .collect()
    }

    fn return_type(
        &mut self,
        written: Option<&TSTypeAnnotation>,
        function: NodeId,
    ) -> Option<Type> {
        self.annotation(written)
            .or_else(|| self.documented_type(self.docs_offset(function), &["returns", "return"]))
    }

    fn parameters(&mut self, list: &FormalParameters) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        let mut may_omit = true;
        for (index, parameter) in list.items.iter().enumerate().rev() {
            let (mut ty, optional) = self.parameter_type(parameter);
            let optional = optional || parameter.initializer.is_some();
            may_omit &= optional;
            if optional && !may_omit {
                ty = Type::Union(vec![ty, Type::Keyword("undefined")]);
            }
            let name = parameter_name(&parameter.pattern, index);
            parameters.push(Parameter {
                name,
                ty,
                optional: may_omit,
                rest: false,
            });
        }
        parameters.reverse();
        if let Some(rest) = &list.rest {
            let name = parameter_name(&rest.rest.argument, list.items.len());
            parameters.push(Parameter::rest(name, self.rest_type(rest)));
        }
        parameters
    }

    /// The type that callers see, and whether the parameter is marked as optional.
    pub(super) fn parameter_type(&mut self, parameter: &FormalParameter) -> (Type, bool) {
        if let Some(written) = self.annotation(parameter.type_annotation.as_deref()) {
            return (written, parameter.optional);
        }
        if let Some(documented) = self.documented_parameter(parameter) {
            return documented;
        }
        let probe = self.probe(parameter.span, Subject::Node);
        let list = self.semantic.nodes().parent_id(parameter.node_id.get());
        let is_contextual = self.comment.is_none() && self.takes_types_from_context(list);
        let ty = match &parameter.initializer {
            _ if is_contextual => Type::asked(None, probe),
            Some(_) if !parameter.pattern.is_binding_identifier() => Type::asked(None, probe),
            // In JavaScript, `{}` or `null` says nothing of what callers may pass.
            Some(default)
                if !self.is_javascript() || default.is_literal() && !default.is_null() =>
            {
                Type::Inferred(Box::new(Operand {
                    expr: self.expr(default),
                    probe: Some(probe),
                }))
            }
            _ => Type::Keyword("any"),
        };
        // TypeScript lets callers omit what JavaScript leaves untyped.
        (
            ty,
            parameter.optional || self.is_javascript() && !is_contextual,
        )
    }

    /// Whether the place of a function may give types to the parameters in `list`.
    fn takes_types_from_context(&self, list: NodeId) -> bool {
        let nodes = self.semantic.nodes();
        let function = nodes.parent_id(list);
        let mut places = nodes.ancestor_kinds(function);
        let place = places.find(|it| !matches!(it, AstKind::ParenthesizedExpression(_)));
        self.has_tag(function, &["type"])
            || match place {
                Some(AstKind::VariableDeclarator(variable)) => variable.type_annotation.is_some(),
                Some(AstKind::CallExpression(call)) => {
                    call.type_arguments.is_some() || !matches!(call.callee_name(), Some("define"))
                }
                Some(kind) => matches!(
                    kind,
                    AstKind::TSAsExpression(_)
                        | AstKind::TSSatisfiesExpression(_)
                        | AstKind::TSTypeAssertion(_)
                ),
                None => false,
            }
    }

    pub(super) fn rest_type(&mut self, rest: &FormalParameterRest) -> Type {
        if let Some(written) = self.annotation(rest.type_annotation.as_deref()) {
            return written;
        }
        let nodes = self.semantic.nodes();
        let list = nodes.parent_id(rest.node_id.get());
        let is_typed = self.comment.is_none()
            && (self.takes_types_from_context(list)
                || self.has_tag(nodes.parent_id(list), PARAMETER));
        if is_typed {
            Type::asked(None, self.probe(rest.span, Subject::Node))
        } else {
            Type::any_array()
        }
    }

    /// Where the comment of a function or variable is attached: to it, or to its statement.
    pub(super) fn docs_offset(&self, node: NodeId) -> u32 {
        let nodes = self.semantic.nodes();
        let own = nodes.kind(node).span().start;
        if !self.is_javascript() {
            return own;
        }
        let carriers = nodes.ancestor_kinds(node).take_while(|kind| {
            matches!(
                kind,
                AstKind::VariableDeclarator(_)
                    | AstKind::VariableDeclaration(_)
                    | AstKind::MethodDefinition(_)
                    | AstKind::ObjectProperty(_)
                    | AstKind::AssignmentExpression(_)
                    | AstKind::CallExpression(_)
                    | AstKind::ExportDeclaration(_)
                    | AstKind::ExportDefaultDeclaration(_)
            )
        });
        let mut starts = std::iter::once(own).chain(carriers.map(|kind| kind.span().start));
        starts
            .find(|&start| self.docs_before(start).is_some())
            .unwrap_or(own)
    }
}

fn parameter_name(pattern: &BindingPattern, index: usize) -> String {
    pattern
        .get_identifier_name()
        .map_or_else(|| format!("arg{index}"), |name| name.to_string())
}
