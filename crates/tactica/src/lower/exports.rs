//! Lowers what a module exports, in either module system.

use mnemonica_names::Name;
use oxc_ast::ast::*;
use oxc_semantic::SymbolId;
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::bindings::declared_names;
use super::expressions::string;
use crate::syntax::Expr;

impl Lowerer<'_, '_> {
    /// Takes in the `import` and `export` statements, and gives the path of each exported symbol.
    pub(super) fn exports(&mut self, program: &Program) -> FxHashMap<SymbolId, Vec<Name>> {
        let mut names = FxHashMap::default();
        for statement in &program.body {
            if let Statement::ExportDeclaration(export) = statement
                && let Declaration::TSNamespaceDeclaration(namespace) = &export.declaration
            {
                name_members(namespace, &[], &mut names);
            }
            for (name, value) in self.exports_of(statement) {
                if let Expr::Symbol(symbol) = value {
                    names.entry(symbol.id).or_insert_with(|| vec![name.clone()]);
                }
                self.module.exports.named.insert(name, value);
            }
        }
        names
    }

    /// Whether the file is a script, augments something, or pulls in declarations that may.
    pub(super) fn is_ambient(&self, program: &Program) -> bool {
        let augments = |statement: &Statement| {
            matches!(
                statement,
                Statement::TSGlobalDeclaration(_) | Statement::TSExternalModuleDeclaration(_)
            )
        };
        let is_reference = |it: &Comment| self.text(it.span).starts_with("/// <reference");
        let is_module =
            self.is_javascript() || program.body.iter().any(Statement::is_module_declaration);
        !is_module || program.body.iter().any(augments) || program.comments.iter().any(is_reference)
    }

    fn exports_of(&mut self, statement: &Statement) -> Vec<(Name, Expr)> {
        match statement {
            Statement::ExportDeclaration(export) => (declared_names(&export.declaration)
                .into_iter())
            .map(|name| (name.name.as_str().into(), self.declared(name)))
            .collect(),
            Statement::ExportNamedDeclaration(export) => (export.specifiers.iter())
                .filter_map(|specifier| match &specifier.local {
                    ModuleExportName::IdentifierReference(local) => {
                        Some((export_name(&specifier.exported), self.reference(local)))
                    }
                    _ => None,
                })
                .collect(),
            Statement::ExportFromDeclaration(export) => {
                let source = self.import(&export.source.value);
                let forward = |it: &ExportSpecifier| {
                    (
                        export_name(&it.exported),
                        source.clone().member(export_name(&it.local)),
                    )
                };
                export.specifiers.iter().map(forward).collect()
            }
            Statement::ExportDefaultDeclaration(export) => {
                vec![("default".into(), self.default_export(&export.declaration))]
            }
            Statement::ExportAllDeclaration(export) => {
                let source = self.import(&export.source.value);
                match &export.exported {
                    Some(name) => return vec![(export_name(name), source)],
                    None => self.module.exports.stars.push(source),
                }
                Vec::new()
            }
            Statement::TSExportAssignment(export) => {
                self.module.exports.whole = Some(self.expr(&export.expression));
                Vec::new()
            }
            // Whatever a file imports is part of the program, even if nothing here uses it.
            Statement::ImportDeclaration(import) => {
                self.import(&import.source.value);
                Vec::new()
            }
            _ => Vec::new(),
        }
    }

    fn default_export(&mut self, exported: &ExportDefaultDeclarationKind) -> Expr {
        use ExportDefaultDeclarationKind as Kind;
        match exported {
            Kind::FunctionDeclaration(function) => match &function.id {
                Some(name) => self.declared(name),
                None => Expr::Function(self.function(function)),
            },
            Kind::ClassDeclaration(class) => match &class.id {
                Some(name) => self.declared(name),
                None => Expr::Class(self.class(class)),
            },
            Kind::TSInterfaceDeclaration(interface) => self.declared(&interface.id),
            value => self.expr(value.to_expression()),
        }
    }

    fn declared(&mut self, name: &BindingIdentifier) -> Expr {
        name.symbol_id
            .get()
            .map_or(Expr::Unknown, |id| Expr::Symbol(self.symbol(id)))
    }

    /// Takes in `module.exports = value` and `exports.key = value`; tells whether it was either.
    pub(super) fn export_assignment(
        &mut self,
        target: &MemberExpression,
        value: &Expression,
    ) -> bool {
        if self.is_global_member(target, "module", "exports") {
            self.module.exports.whole = Some(self.expr(value));
            return true;
        }
        let Some(key) = target
            .static_property_name()
            .filter(|_| self.is_exports(target.object()))
        else {
            return false;
        };
        let value = self.expr(value);
        self.module.exports.named.insert(key.into(), value);
        true
    }

    pub(super) fn is_exports(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Identifier(name) => self.is_global(name, "exports"),
            other => other
                .get_member_expr()
                .is_some_and(|it| self.is_global_member(it, "module", "exports")),
        }
    }
}

/// Gives a path to all that an exported namespace exports.
fn name_members(
    namespace: &TSNamespaceDeclaration,
    outer: &[Name],
    paths: &mut FxHashMap<SymbolId, Vec<Name>>,
) {
    let extend =
        |path: &[Name], name: &BindingIdentifier| [path, &[name.name.as_str().into()]].concat();
    let path = extend(outer, &namespace.id);
    let statements = match &namespace.body {
        TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
            return name_members(inner, &path, paths);
        }
        TSNamespaceDeclarationBody::TSModuleBlock(block) => &block.body,
    };
    for statement in statements {
        let Statement::ExportDeclaration(export) = statement else {
            continue;
        };
        for name in declared_names(&export.declaration) {
            paths.extend(name.symbol_id.get().map(|id| (id, extend(&path, name))));
        }
        if let Declaration::TSNamespaceDeclaration(inner) = &export.declaration {
            name_members(inner, &path, paths);
        }
    }
}

pub fn export_name(name: &ModuleExportName) -> Name {
    match name {
        ModuleExportName::StringLiteral(literal) => string(literal),
        identifier => identifier.name().as_str().into(),
    }
}
