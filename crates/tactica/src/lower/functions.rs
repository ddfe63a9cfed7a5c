//! Lowers functions.

use std::sync::Arc;

use oxc_ast::AstKind;
use oxc_ast::ast::{self, *};
use oxc_ast_visit::Visit;
use oxc_semantic::NodeId;
use oxc_span::GetSpan;

use super::Lowerer;
use super::effects::BodyScan;
use crate::syntax::{Expr, Function, Parameter, Symbol, Type};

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
            generics: self.generics(function.type_parameters.as_deref()),
            this: self
                .annotation(this)
                .or_else(|| self.documented_type(self.docs_offset(node), "@this")),
            parameters: self.parameters(&function.params),
            return_type: self.return_type(function.return_type.as_deref(), node),
            ..Function::default()
        };
        if function.generator && lowered.return_type.is_none() {
            lowered.return_type = Some(Type::Keyword("unknown"));
        }
        if let Some(body) = &function.body {
            BodyScan::new(self, &mut lowered).visit_function_body(body);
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
            Some(body) => BodyScan::new(self, &mut lowered).visit_function_body(body),
            None => lowered
                .returns
                .extend(arrow.get_expression().map(|body| self.expr(body))),
        }
        let lowered = Arc::new(lowered);
        self.functions.insert(arrow.span, Arc::clone(&lowered));
        lowered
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
            .or_else(|| self.documented_type(self.docs_offset(function), "@returns"))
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
            let is_untyped =
                parameter.type_annotation.is_none() && matches!(ty, Type::Keyword("any"));
            let own = parameter
                .pattern
                .get_binding_identifier()
                .filter(|_| is_untyped);
            let untyped = own
                .and_then(|own| own.symbol_id.get())
                .map(|id| self.symbol(id));
            parameters.push(Parameter {
                name,
                untyped,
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
        match (&parameter.initializer, &parameter.pattern) {
            (Some(default), BindingPattern::BindingIdentifier(_)) => {
                let ty = match self.expr(default) {
                    // Such a default says nothing of what callers may pass.
                    Expr::Object(_) | Expr::Typed(_) if self.is_javascript() => {
                        Type::Keyword("any")
                    }
                    default => Type::Inferred(Box::new(default)),
                };
                (ty, false)
            }
            // TypeScript lets callers omit what JavaScript leaves untyped.
            _ => (
                Type::Keyword("any"),
                parameter.optional || self.is_javascript(),
            ),
        }
    }

    pub(super) fn rest_type(&mut self, rest: &FormalParameterRest) -> Type {
        let written = self.annotation(rest.type_annotation.as_deref());
        written.unwrap_or_else(Type::any_array)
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
            .find(|&start| self.docs_at(start).is_some())
            .unwrap_or(own)
    }
}

fn parameter_name(pattern: &BindingPattern, index: usize) -> String {
    pattern
        .get_identifier_name()
        .map_or_else(|| format!("arg{index}"), |name| name.to_string())
}
