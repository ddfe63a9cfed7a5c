//! Lowers type annotations.

use std::borrow::Cow;
use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::expressions::string;
use crate::syntax::{Expr, Key, Member, Piece, Subject, Type};

impl Lowerer<'_, '_> {
    pub(super) fn annotation(&mut self, written: Option<&TSTypeAnnotation>) -> Option<Type> {
        written.map(|written| self.ty(&written.type_annotation))
    }

    pub(super) fn type_arguments(
        &mut self,
        list: Option<&TSTypeParameterInstantiation>,
    ) -> Vec<Type> {
        list.map_or_else(Vec::new, |list| self.types(&list.params))
    }

    fn types(&mut self, types: &[TSType]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    pub(super) fn ty(&mut self, ty: &TSType) -> Type {
        use TSType as T;
        if let Some(keyword) = keyword(ty) {
            return Type::Keyword(keyword);
        }
        match ty {
            T::TSThisType(_) => Type::This,
            T::TSLiteralType(it) if let TSLiteral::StringLiteral(text) = &it.literal => {
                Type::Literal(string(text))
            }
            T::TSLiteralType(it) if !matches!(it.literal, TSLiteral::TemplateLiteral(_)) => {
                Type::Scalar(self.text(it.span).into())
            }
            T::TSParenthesizedType(inner) => self.ty(&inner.type_annotation),
            T::JSDocNonNullableType(inner) => self.ty(&inner.type_annotation),
            T::JSDocNullableType(inner) => {
                Type::Union(vec![self.ty(&inner.type_annotation), Type::Keyword("null")])
            }
            T::TSUnionType(union) => Type::Union(self.types(&union.types)),
            T::TSIntersectionType(intersection) => {
                Type::Intersection(self.types(&intersection.types))
            }
            T::TSArrayType(array) => Type::Array(Box::new(self.ty(&array.element_type))),
            T::TSTypeLiteral(literal) => Type::Object(self.members(&literal.members).into()),
            // `z.infer<typeof Form>` reads better as a whole than with the schema's type put in.
            T::TSTypeReference(reference)
                if let Some(list) = &reference.type_arguments
                    && let [T::TSTypeQuery(query)] = &list.params[..] =>
            {
                let name = Box::new(self.generic_name(&reference.type_name, 1));
                let written = self.query(query).map(|it| Type::Named(name, vec![it]));
                self.asked(written, reference.span)
            }
            T::TSTypeReference(reference) => {
                self.named(&reference.type_name, reference.type_arguments.as_deref())
            }
            T::TSImportType(import) => Type::Named(
                Box::new(self.imported_name(import)),
                self.type_arguments(import.type_arguments.as_deref()),
            ),
            T::TSTypeQuery(query) => {
                let written = self.query(query);
                self.asked(written, query.span)
            }
            _ => Type::Verbatim {
                pieces: self.verbatim(ty.span(), |scan| walk::walk_ts_type(scan, ty)),
                needs_parentheses: !matches!(
                    ty,
                    T::TSLiteralType(_)
                        | T::TSTemplateLiteralType(_)
                        | T::TSTupleType(_)
                        | T::TSMappedType(_)
                        | T::TSIndexedAccessType(_)
                ),
            },
        }
    }

    pub(super) fn named(
        &mut self,
        name: &TSTypeName,
        arguments: Option<&TSTypeParameterInstantiation>,
    ) -> Type {
        let arguments = self.type_arguments(arguments);
        Type::Named(
            Box::new(self.generic_name(name, arguments.len())),
            arguments,
        )
    }

    fn generic_name(&mut self, name: &TSTypeName, arguments: usize) -> Expr {
        match name {
            TSTypeName::IdentifierReference(it)
                if self.comment.is_some() && self.resolve(it).is_none() =>
            {
                self.documented_name(&it.name, arguments)
            }
            _ => self.type_name(name),
        }
    }

    fn query(&mut self, query: &TSTypeQuery) -> Option<Type> {
        let value = match &query.expr_name {
            TSTypeQueryExprName::TSImportType(import) => self.imported_name(import),
            name => self.type_name(name.to_ts_type_name()),
        };
        (query.type_arguments.is_none()).then(|| Type::Query(Box::new(value)))
    }

    /// A type inside a JSDoc comment cannot be probed alone. The whole comment is asked about
    /// instead.
    fn asked(&self, written: Option<Type>, span: Span) -> Type {
        match self.comment {
            Some(_) => written.unwrap_or(Type::Query(Box::new(Expr::Unknown))),
            None => Type::asked(written, self.probe(span, Subject::Node)),
        }
    }

    pub(super) fn type_name(&mut self, name: &TSTypeName) -> Expr {
        match name {
            TSTypeName::IdentifierReference(reference) => self.reference(reference),
            TSTypeName::QualifiedName(name) => self.qualified_name(name),
            TSTypeName::ThisExpression(_) => Expr::This,
        }
    }

    pub(super) fn qualified_name(&mut self, name: &TSQualifiedName) -> Expr {
        self.type_name(&name.left)
            .member(name.right.name.as_str().into())
    }

    fn imported_name(&mut self, import: &TSImportType) -> Expr {
        fn qualify(module: Expr, qualifier: &TSImportTypeQualifier) -> Expr {
            match qualifier {
                TSImportTypeQualifier::Identifier(name) => module.member(name.name.as_str().into()),
                TSImportTypeQualifier::QualifiedName(name) => {
                    qualify(module, &name.left).member(name.right.name.as_str().into())
                }
            }
        }
        import
            .qualifier
            .iter()
            .fold(self.import(&import.source.value), qualify)
    }

    pub(super) fn members(&mut self, signatures: &[TSSignature]) -> Vec<Member> {
        let lower = |signature: &TSSignature| {
            let docs = self.docs_at(signature.span().start).map(Arc::from);
            Member {
                docs,
                ..self.type_member(signature)
            }
        };
        // A field's type comes from its getter, so skip a setter that has one.
        let is_read = |it: &&TSSignature| {
            accessor_name(it, TSMethodSignatureKind::Set).is_none_or(|name| {
                let mut getters = signatures
                    .iter()
                    .map(|it| accessor_name(it, TSMethodSignatureKind::Get));
                !getters.any(|getter| getter.as_ref() == Some(&name))
            })
        };
        signatures.iter().filter(is_read).map(lower).collect()
    }

    fn type_member(&mut self, signature: &TSSignature) -> Member {
        let any = Type::Keyword("any");
        match signature {
            TSSignature::TSPropertySignature(property) => {
                let ty = self
                    .annotation(property.type_annotation.as_deref())
                    .unwrap_or(any);
                let plain = Member::new(Key::Value(self.key(&property.key)), ty);
                Member {
                    optional: property.optional,
                    readonly: property.readonly,
                    ..plain
                }
            }
            TSSignature::TSMethodSignature(method) => {
                let result = method.return_type.as_deref();
                let ty = match method.kind {
                    TSMethodSignatureKind::Get => self.annotation(result),
                    TSMethodSignatureKind::Set => method
                        .params
                        .items
                        .first()
                        .map(|value| self.parameter_type(value).0),
                    TSMethodSignatureKind::Method => Some(self.signature(
                        "",
                        method.type_parameters.as_deref(),
                        method.this_param.as_deref(),
                        &method.params,
                        result,
                    )),
                };
                Member {
                    optional: method.optional,
                    is_method: method.kind == TSMethodSignatureKind::Method,
                    ..Member::new(Key::Value(self.key(&method.key)), ty.unwrap_or(any))
                }
            }
            TSSignature::TSIndexSignature(index) => self.index_signature(index),
            TSSignature::TSCallSignatureDeclaration(call) => {
                let (generics, result) =
                    (call.type_parameters.as_deref(), call.return_type.as_deref());
                Member::new(
                    Key::Signature,
                    self.signature(
                        "",
                        generics,
                        call.this_param.as_deref(),
                        &call.params,
                        result,
                    ),
                )
            }
            TSSignature::TSConstructSignatureDeclaration(new) => {
                let (generics, result) =
                    (new.type_parameters.as_deref(), new.return_type.as_deref());
                Member::new(
                    Key::Signature,
                    self.signature("new ", generics, None, &new.params, result),
                )
            }
        }
    }

    pub(super) fn index_signature(&mut self, index: &TSIndexSignature) -> Member {
        let key = Key::Index(self.ty(&index.parameter.type_annotation.type_annotation));
        let value = self.ty(&index.type_annotation.type_annotation);
        Member {
            readonly: index.readonly,
            ..Member::new(key, value)
        }
    }

    /// A signature as the function type that it amounts to.
    fn signature(
        &mut self,
        prefix: &str,
        generics: Option<&TSTypeParameterDeclaration>,
        this: Option<&TSThisParameter>,
        parameters: &FormalParameters,
        result: Option<&TSTypeAnnotation>,
    ) -> Type {
        let head = generics.map_or(parameters.span, |list| list.span.merge(parameters.span));
        let mut pieces = vec![Piece::Text(prefix.into())];
        pieces.extend(self.verbatim(head, |scan| {
            generics
                .into_iter()
                .for_each(|list| scan.visit_ts_type_parameter_declaration(list));
            this.into_iter()
                .for_each(|this| scan.visit_ts_this_parameter(this));
            scan.visit_formal_parameters(parameters);
        }));
        pieces.push(Piece::Text(" => ".into()));
        pieces.push(Piece::Result(
            self.annotation(result).unwrap_or(Type::Keyword("any")),
        ));
        Type::Verbatim {
            pieces,
            needs_parentheses: true,
        }
    }

    /// The text of `span`, with the types that `visit` meets cut out and lowered, because the
    /// names in them mean nothing in the generated file.
    fn verbatim(&mut self, span: Span, visit: impl FnOnce(&mut Cutter)) -> Vec<Piece<Type>> {
        let mut cutter = Cutter {
            lowerer: self,
            cuts: Vec::new(),
        };
        visit(&mut cutter);
        let mut cuts = cutter.cuts;
        cuts.sort_by_key(|(cut, _)| cut.start);
        let (mut pieces, mut start) = (Vec::new(), span.start);
        for (cut, piece) in cuts {
            pieces.push(Piece::Text(self.text(Span::new(start, cut.start)).into()));
            pieces.push(piece);
            start = cut.end;
        }
        pieces.push(Piece::Text(self.text(Span::new(start, span.end)).into()));
        pieces
    }
}

struct Cutter<'l, 's, 'a> {
    lowerer: &'l mut Lowerer<'s, 'a>,
    cuts: Vec<(Span, Piece<Type>)>,
}

impl<'n> Visit<'n> for Cutter<'_, '_, '_> {
    fn visit_ts_type(&mut self, ty: &TSType<'n>) {
        use TSType as T;
        match ty {
            T::TSTypeReference(_)
            | T::TSImportType(_)
            | T::TSTypeQuery(_)
            | T::TSThisType(_)
            | T::TSTypeLiteral(_) => self
                .cuts
                .push((ty.span(), Piece::Type(self.lowerer.ty(ty)))),
            _ => walk::walk_ts_type(self, ty),
        }
    }
}

fn accessor_name<'a>(
    signature: &TSSignature<'a>,
    kind: TSMethodSignatureKind,
) -> Option<Cow<'a, str>> {
    match signature {
        TSSignature::TSMethodSignature(method) if method.kind == kind => method.key.static_name(),
        _ => None,
    }
}

fn keyword(ty: &TSType) -> Option<&'static str> {
    use TSType as T;
    Some(match ty {
        T::TSAnyKeyword(_) | T::JSDocUnknownType(_) => "any",
        T::TSBigIntKeyword(_) => "bigint",
        T::TSBooleanKeyword(_) => "boolean",
        T::TSNeverKeyword(_) => "never",
        T::TSNullKeyword(_) => "null",
        T::TSNumberKeyword(_) => "number",
        T::TSObjectKeyword(_) => "object",
        T::TSStringKeyword(_) => "string",
        T::TSSymbolKeyword(_) => "symbol",
        T::TSUndefinedKeyword(_) => "undefined",
        T::TSUnknownKeyword(_) => "unknown",
        T::TSVoidKeyword(_) => "void",
        T::TSTypeOperatorType(it) if it.operator == TSTypeOperatorOperator::Unique => "symbol",
        _ => return None,
    })
}
