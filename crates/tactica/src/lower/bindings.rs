//! Lowers what a name is declared to be.

use oxc_ast::AstKind;
use oxc_ast::ast::{self, *};
use oxc_semantic::{NodeId, SymbolId};
use oxc_syntax::constant_value::ConstantValue;

use super::Lowerer;
use super::exports::export_name;
use crate::syntax::{Binding, Declaration, Entry, EnumMember, Expr, ImportKind, Subject, Type};

impl Lowerer<'_, '_> {
    pub(super) fn binding(&mut self, id: SymbolId) -> Binding {
        let (scoping, nodes) = (self.semantic.scoping(), self.semantic.nodes());
        let mut binding = Binding {
            name: scoping.symbol_name(id).to_owned(),
            value: Expr::Unknown,
            is_doubtful: self.is_doubtful(id),
            namespace: Vec::new(),
            declarations: Vec::new(),
            exported_as: Vec::new(),
        };
        for node in scoping.symbol_declarations(id) {
            binding
                .declarations
                .extend(self.type_declaration(nodes.kind(node)));
            if let AstKind::TSNamespaceDeclaration(namespace) = nodes.kind(node) {
                binding.namespace.extend(self.namespace(namespace));
            } else if let Some(value) = self.declared_value(node, id) {
                binding.value = value;
            }
        }
        binding
    }

    fn is_doubtful(&self, id: SymbolId) -> bool {
        let scoping = self.semantic.scoping();
        let declaration = self.semantic.symbol_declaration(id);
        match declaration.kind() {
            AstKind::Function(_) => {
                !scoping.symbol_redeclarations(id).is_empty()
                    || self.has_tag(declaration.id(), &["template", "overload", "type"])
            }
            AstKind::Class(_) => self.has_tag(declaration.id(), &["template"]),
            _ => self.is_narrowed(id),
        }
    }

    fn type_declaration(&mut self, kind: AstKind) -> Option<Declaration> {
        Some(match kind {
            AstKind::TSTypeAliasDeclaration(alias) => Declaration::Alias {
                generics: self.generics(alias.type_parameters.as_deref()),
                body: self.ty(&alias.type_annotation),
            },
            AstKind::TSInterfaceDeclaration(interface) => Declaration::Interface {
                generics: self.generics(interface.type_parameters.as_deref()),
                bases: (interface.extends.iter())
                    .map(|base| self.named(&base.type_name, base.type_arguments.as_deref()))
                    .collect(),
                members: self.members(&interface.body.body),
            },
            AstKind::Class(class) => Declaration::Class(self.class(class)),
            AstKind::TSEnumDeclaration(declaration) => self.enumeration(declaration),
            AstKind::TSTypeParameter(generic) => {
                let nodes = self.semantic.nodes();
                // Any other type parameter is declared inside a type, and is copied with that
                // type's text.
                let owner = nodes.ancestor_kinds(generic.node_id.get()).nth(1)?;
                let is_declared_outside = matches!(
                    owner,
                    AstKind::Function(_)
                        | AstKind::ArrowFunctionExpression(_)
                        | AstKind::Class(_)
                        | AstKind::TSTypeAliasDeclaration(_)
                        | AstKind::TSInterfaceDeclaration(_)
                ) && !matches!(
                    nodes.parent_kind(generic.node_id.get()),
                    AstKind::TSInferType(_)
                );
                if !is_declared_outside {
                    return Some(Declaration::Placeholder);
                }
                Declaration::Generic {
                    constraint: generic.constraint.as_ref().map(|ty| self.ty(ty)),
                    default: generic.default.as_ref().map(|ty| self.ty(ty)),
                }
            }
            AstKind::TSMappedType(_) => Declaration::Placeholder,
            _ => return None,
        })
    }

    fn enumeration(&self, declaration: &TSEnumDeclaration) -> Declaration {
        let scoping = self.semantic.scoping();
        let scope = scoping.get_bindings(declaration.body.scope_id());
        let members = declaration.body.members.iter().map(|member| {
            let name = member.id.static_name();
            let value = scope
                .get(name.as_str())
                .and_then(|&id| scoping.get_enum_member_value(id));
            let (text, number) = match value {
                Some(ConstantValue::String(text)) => (Some(text.as_str().into()), None),
                Some(ConstantValue::Number(number)) if number.is_finite() => (None, Some(*number)),
                _ => (None, None),
            };
            EnumMember {
                name: name.as_str().into(),
                text,
                number,
            }
        });
        Declaration::Enum {
            is_const: declaration.r#const,
            members: members.collect(),
        }
    }

    fn declared_value(&mut self, node: NodeId, id: SymbolId) -> Option<Expr> {
        let nodes = self.semantic.nodes();
        match nodes.kind(node) {
            AstKind::Function(function) => Some(Expr::Function(self.function(function))),
            AstKind::Class(class) => Some(Expr::Class(self.class(class))),

            AstKind::VariableDeclarator(variable) => self.variable(variable, id),
            AstKind::FormalParameter(parameter) => {
                let (mut ty, optional) = self.parameter_type(parameter);
                if optional && parameter.initializer.is_none() {
                    ty = Type::Union(vec![ty, Type::Keyword("undefined")]);
                }
                // A default takes `undefined` out of the type.
                let may_lose_undefined = parameter.initializer.is_some()
                    && !matches!(
                        ty,
                        Type::Keyword(_) | Type::Array(_) | Type::Object(_) | Type::Inferred(_)
                    );
                let whole = Expr::Typed(Box::new(ty));
                let whole = if may_lose_undefined {
                    whole.doubtful()
                } else {
                    whole
                };
                self.part_of(whole, &parameter.pattern, id)
            }
            AstKind::FormalParameterRest(rest) => {
                let all = Expr::Typed(Box::new(self.rest_type(rest)));
                self.part_of(all, &rest.rest.argument, id)
            }
            AstKind::BindingRestElement(_) => self.declared_value(nodes.parent_id(node), id),
            AstKind::ImportSpecifier(specifier) => Some(
                self.imported_from(node)?
                    .member(export_name(&specifier.imported)),
            ),
            AstKind::ImportDefaultSpecifier(_) => {
                Some(self.imported_from(node)?.member("default".into()))
            }
            AstKind::ImportNamespaceSpecifier(_) => self.imported_from(node),
            AstKind::TSImportEqualsDeclaration(import) => Some(match &import.module_reference {
                TSModuleReference::ExternalModuleReference(module) => {
                    self.import_as(&module.expression.value, ImportKind::Require)
                }
                TSModuleReference::IdentifierReference(reference) => self.reference(reference),
                TSModuleReference::QualifiedName(name) => self.qualified_name(name),
            }),
            _ => None,
        }
    }

    fn imported_from(&mut self, specifier: NodeId) -> Option<Expr> {
        let import = self
            .semantic
            .nodes()
            .parent_kind(specifier)
            .as_import_declaration()?;
        Some(self.import(&import.source.value))
    }

    fn variable(&mut self, variable: &VariableDeclarator, id: SymbolId) -> Option<Expr> {
        let written = self.annotation(variable.type_annotation.as_deref());
        let written = written
            .or_else(|| self.documented_type(self.docs_offset(variable.node_id.get()), &["type"]));
        let semantic = self.semantic;
        let mut writes = semantic
            .symbol_references(id)
            .filter(|reference| reference.is_write());
        let initial = variable
            .init
            .as_ref()
            .filter(|value| !value.is_null_or_undefined());
        let whole = match (initial, writes.next(), writes.next()) {
            (_, None, _) => variable
                .init
                .as_ref()
                .map_or(Expr::Unknown, |value| self.expr(value)),
            // Declared in one place and set in another, it is as good as a constant.
            (None, Some(only), None) => match semantic.nodes().parent_kind(only.node_id()) {
                AstKind::AssignmentExpression(assignment) => self.expr(&assignment.right),
                _ => Expr::Unknown,
            },
            _ => Expr::Unknown,
        };
        // Within a function, a value narrows the type that is written beside it.
        let scoping = semantic.scoping();
        let is_local = scoping.symbol_scope_id(id) != scoping.root_scope_id();
        let is_plain =
            scoping.symbol_flags(id).is_const_variable() && !(is_local && written.is_some());
        let whole = whole.cast(written);
        self.part_of(
            if is_plain { whole } else { whole.doubtful() },
            &variable.id,
            id,
        )
    }

    /// The part of `whole` that `pattern` gives to the symbol `id`.
    fn part_of(&mut self, whole: Expr, pattern: &BindingPattern, id: SymbolId) -> Option<Expr> {
        let binds = |part: &BindingPattern| {
            !part.all_binding_identifiers(&mut |name| name.symbol_id() != id)
        };
        match pattern {
            BindingPattern::BindingIdentifier(_) => Some(whole),
            BindingPattern::AssignmentPattern(defaulted) => {
                self.part_of(whole.doubtful(), &defaulted.left, id)
            }
            BindingPattern::ObjectPattern(object) => {
                let Some(property) = object.properties.iter().find(|it| binds(&it.value)) else {
                    return Some(whole.doubtful());
                };
                let part = Expr::Member(Box::new((whole, self.key(&property.key))));
                self.part_of(part, &property.value, id)
            }
            BindingPattern::ArrayPattern(array) => {
                let index = array
                    .elements
                    .iter()
                    .position(|it| it.as_ref().is_some_and(binds))?;
                let part = Expr::Member(Box::new((whole, Expr::Number(index.to_string().into()))));
                self.part_of(part, array.elements[index].as_ref()?, id)
            }
        }
    }

    fn namespace(&mut self, namespace: &TSNamespaceDeclaration) -> Vec<Entry> {
        let names = match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => vec![&inner.id],
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                let declarations = block.body.iter().filter_map(|statement| match statement {
                    Statement::ExportDeclaration(export) => Some(&export.declaration),
                    other => other.as_declaration(),
                });
                declarations.flat_map(declared_names).collect()
            }
        };
        let entry = |name: &BindingIdentifier| {
            let value = Expr::Symbol(self.symbol(name.symbol_id.get()?));
            Some(Entry::Property {
                key: Expr::Text(name.name.as_str().into()),
                value,
                probe: self.probe(name.span, Subject::Node),
            })
        };
        names.into_iter().filter_map(entry).collect()
    }
}

pub fn declared_names<'d, 'a>(
    declaration: &'d ast::Declaration<'a>,
) -> Vec<&'d BindingIdentifier<'a>> {
    match declaration {
        ast::Declaration::VariableDeclaration(variables) => variables
            .declarations
            .iter()
            .flat_map(|it| it.id.get_binding_identifiers())
            .collect(),
        other => other.id().into_iter().collect(),
    }
}
