//! Prints types as TypeScript, and gathers the imports and copies that their names need.
//!
//! What a source exports is imported from it. What it keeps to itself is declared again.

use std::collections::BTreeSet;
use std::path::Path;

use mnemonica_names::Name;
use oxc_syntax::keyword::is_reserved_keyword;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ty::{ANY_FIELD, Entity, Root, Shape, Ty, UNKNOWN};
use super::{FUEL, Typer};
use crate::model::{self, Origin};
use crate::names::property;
use crate::names::{Scope, identifier, key, quote};
use crate::syntax::{Declaration, EnumMember, Piece, Symbol};

/// Any value may have one of these names, but in a type they mean something else.
const TYPE_WORDS: &str = "abstract any asserts bigint boolean infer intrinsic is keyof never number object readonly string symbol type undefined unique unknown";

/// The names that the generated file takes from elsewhere.
pub struct Imports {
    scope: Scope,
    globals: FxHashSet<String>,
    names: FxHashMap<(Root, Option<Name>), String>,
    declarations: Vec<model::Declaration>,
    /// Named, but not yet written out. A list, not recursion: copies may refer to each other.
    to_copy: Vec<(Symbol, String)>,
    uses: BTreeSet<String>,
}

impl Imports {
    pub fn new(scope: Scope) -> Self {
        let mut imports = Self {
            scope,
            globals: FxHashSet::default(),
            names: FxHashMap::default(),
            declarations: Vec::new(),
            to_copy: Vec::new(),
            uses: BTreeSet::new(),
        };
        // The emitter uses it, so no import may take its name.
        imports.global("Promise");
        imports
    }

    /// The declarations that were printed since the last call.
    pub fn take_uses(&mut self) -> Vec<String> {
        std::mem::take(&mut self.uses).into_iter().collect()
    }

    /// A type called `Request` must not hide the global `Request` from its own fields.
    fn global(&mut self, name: &str) -> String {
        if self.scope.reserve(name) {
            self.globals.insert(name.to_owned());
        }
        if self.globals.contains(name) || name == "globalThis" {
            name.to_owned()
        } else {
            format!("globalThis.{name}")
        }
    }

    /// The local name of something, and whether it was given just now.
    fn name(&mut self, root: &Root, export: Option<&Name>, wanted: &str) -> (String, bool) {
        let mut is_new = false;
        let name = self
            .names
            .entry((root.clone(), export.cloned()))
            .or_insert_with(|| {
                is_new = true;
                let mark = if is_reserved_keyword(wanted)
                    || TYPE_WORDS.split(' ').any(|it| it == wanted)
                {
                    "$"
                } else {
                    ""
                };
                self.scope.claim(&(identifier(wanted) + mark))
            });
        self.uses.insert(name.clone());
        (name.clone(), is_new)
    }

    fn import(&mut self, root: &Root, from: &str, export: Option<&Name>, wanted: &str) -> String {
        let (name, is_new) = self.name(root, export, wanted);
        if is_new {
            let unchecked = matches!(
                root,
                Root::Package {
                    unchecked: true,
                    ..
                }
            );
            let origin = Origin::Import {
                from: from.to_owned(),
                export: export.cloned(),
                unchecked,
            };
            self.declarations.push(model::Declaration {
                name: name.clone(),
                origin,
                uses: Vec::new(),
            });
        }
        name
    }
}

impl Typer<'_, '_> {
    pub(super) fn print(&mut self, ty: &Ty) -> String {
        match ty {
            // `$Open` is declared nowhere, so any type that the compiler derives from it is
            // unresolved too.
            Ty::Open if self.is_draft => "$Open".to_owned(),
            // `unknown` would not compile where it is indexed or must meet a constraint.
            Ty::Open => "any".to_owned(),
            Ty::Keyword(keyword) => (*keyword).to_owned(),
            Ty::Atom(text) => text.clone(),
            Ty::Instance(node) => self.names[node].main.clone(),
            Ty::Named(entity, arguments) => {
                self.reference(entity, false) + &self.print_arguments(arguments)
            }
            Ty::Query(entity) => format!("typeof {}", self.reference(entity, true)),
            Ty::Object(shape) => self.print_shape(shape),
            Ty::Union(members) => self.print_operands(members).join(" | "),
            Ty::Intersection(members) => self.print_operands(members).join(" & "),
            Ty::Array(element) => self.print_operand(element) + "[]",
            Ty::EmptyArray => "unknown[]".to_owned(),
            Ty::Verbatim { pieces, .. } => (pieces.iter())
                .map(|piece| match piece {
                    Piece::Text(text) => text.to_string(),
                    Piece::Type(inner) => self.print_operand(inner),
                    Piece::Result(inner) => self.print(inner),
                })
                .collect(),
        }
    }

    /// A field of which a part is not known is `unknown` as a whole.
    pub(super) fn print_field(&mut self, ty: &Ty) -> String {
        self.print(if ty.is_open() && !self.is_draft {
            &UNKNOWN
        } else {
            ty
        })
    }

    /// A mixin of which a part is not known may add any field.
    pub(super) fn print_mixin(&mut self, ty: &Ty) -> String {
        match (ty.is_open(), self.is_draft) {
            (true, true) => "{ [key: string]: $Open }".to_owned(),
            (true, false) => self.print(&ANY_FIELD),
            _ => self.print_operand(ty),
        }
    }

    /// For text that the generated file will not hold, so that nothing is imported for it.
    pub(super) fn print_unused(&mut self, ty: &Ty) -> String {
        let uses = std::mem::take(&mut self.imports.uses);
        let printed = self.print_field(ty);
        self.imports.uses = uses;
        printed
    }

    /// In parentheses, if an operator beside it could take it apart.
    fn print_operand(&mut self, ty: &Ty) -> String {
        let is_loose = match ty {
            Ty::Union(_) | Ty::Intersection(_) => true,
            Ty::Object(shape) => shape.mixins.len() + usize::from(!shape.fields.is_empty()) > 1,
            Ty::Verbatim {
                needs_parentheses, ..
            } => *needs_parentheses,
            _ => false,
        };
        if is_loose {
            format!("({})", self.print(ty))
        } else {
            self.print(ty)
        }
    }

    fn print_operands(&mut self, types: &[Ty]) -> Vec<String> {
        types.iter().map(|ty| self.print_operand(ty)).collect()
    }

    fn print_arguments(&mut self, arguments: &[Ty]) -> String {
        let printed: Vec<String> = arguments
            .iter()
            .map(|argument| self.print(argument))
            .collect();
        if printed.is_empty() {
            String::new()
        } else {
            format!("<{}>", printed.join(", "))
        }
    }

    fn print_shape(&mut self, shape: &Shape) -> String {
        let fields: Vec<String> = (shape.public_fields().filter(|(_, field)| !field.in_mixin))
            .map(|(name, field)| {
                property(
                    name,
                    &self.print_field(&field.ty),
                    field.optional,
                    field.readonly,
                )
            })
            .collect();
        let mut parts: Vec<String> = shape.mixins.iter().map(|it| self.print_mixin(it)).collect();
        if !fields.is_empty() {
            parts.push(format!("{{ {} }}", fields.join("; ")));
        }
        if parts.is_empty() {
            "{}".to_owned()
        } else {
            parts.join(" & ")
        }
    }

    fn reference(&mut self, entity: &Entity, as_value: bool) -> String {
        let (first, after_first) = (
            entity.path.first(),
            entity.path.get(1..).unwrap_or_default(),
        );
        let (head, rest) = match &entity.root {
            Root::Global | Root::Generated => (
                self.imports
                    .global(&first.map(Name::to_string).unwrap_or_default()),
                after_first,
            ),
            Root::Symbol(symbol) => match self.constant(*symbol, first) {
                Some(value) => return value,
                None => (self.declared_name(*symbol), &entity.path[..]),
            },
            root => {
                let from = match root {
                    Root::Package { specifier, .. } => specifier.clone(),
                    Root::File(file) => self
                        .linker
                        .module(*file)
                        .path
                        .to_string_lossy()
                        .into_owned(),
                    _ => String::new(),
                };
                let stem = Path::new(&from)
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy();
                let wanted = first
                    .filter(|name| !name.is("default"))
                    .map_or_else(|| format!("{stem}$"), Name::to_string);
                (
                    self.imports.import(root, &from, first, &wanted),
                    after_first,
                )
            }
        };
        rest.iter().fold(head, |head, name| match key(name) {
            quoted if quoted.starts_with('\'') && !as_value => format!("(typeof {head})[{quoted}]"),
            quoted if quoted.starts_with('\'') => format!("{head}[{quoted}]"),
            bare => format!("{head}.{bare}"),
        })
    }

    /// The value of a member of a `const enum` that cannot be imported.
    fn constant(&self, symbol: Symbol, member: Option<&Name>) -> Option<String> {
        match self.linker.binding(symbol).declarations.first()? {
            Declaration::Enum {
                is_const: true,
                members,
            } if !self.is_reachable(&Entity::of(Root::Symbol(symbol))) => members
                .iter()
                .find(|found| Some(&found.name) == member)
                .and_then(enum_value),
            _ => None,
        }
    }

    fn declared_name(&mut self, symbol: Symbol) -> String {
        let (root, binding) = (Root::Symbol(symbol), self.linker.binding(symbol));
        if self.is_reachable(&Entity::of(root.clone())) {
            let from = self.linker.module(symbol.file).path.to_string_lossy();
            let (export, members) = binding.exported_as.split_at(1);
            let wanted = if members.is_empty() {
                binding.name.clone()
            } else {
                export[0].to_string()
            };
            let imported =
                self.imports
                    .import(&Root::File(symbol.file), &from, export.first(), &wanted);
            return members
                .iter()
                .fold(imported, |outer, member| format!("{outer}.{member}"));
        }
        let (name, is_new) = self.imports.name(&root, None, &binding.name);
        if is_new {
            self.imports.to_copy.push((symbol, name.clone()));
        }
        match binding.declarations.first() {
            Some(Declaration::Enum {
                is_const: false, ..
            }) if name != binding.name => format!("{name}.{}", binding.name),
            _ => name,
        }
    }

    pub(super) fn declarations_used(&mut self) -> Vec<model::Declaration> {
        while let Some((symbol, name)) = self.imports.to_copy.pop() {
            self.fuel = FUEL;
            let origin = Origin::Code(self.copy_of(symbol, &name));
            let uses = self.imports.take_uses();
            self.imports
                .declarations
                .push(model::Declaration { name, origin, uses });
        }
        std::mem::take(&mut self.imports.declarations)
    }

    fn copy_of(&mut self, symbol: Symbol, name: &str) -> String {
        let binding = self.linker.binding(symbol);
        let generics = match binding.declarations.first() {
            Some(Declaration::Enum { is_const, members }) => {
                return copy_of_enum(name, &binding.name, *is_const, members);
            }
            Some(Declaration::Alias { generics, .. } | Declaration::Interface { generics, .. }) => {
                &generics[..]
            }
            Some(Declaration::Class(class)) => &class.generics,
            _ => &[],
        };
        let statement = self.with_generics(generics, |typer, list| {
            let body = match binding.declarations.first() {
                Some(Declaration::Alias { body, .. }) => typer.resolve(body),
                _ => {
                    let own: Vec<Ty> = generics
                        .iter()
                        .map(|&generic| typer.argument(generic))
                        .collect();
                    let shape = typer.expand_declared(&Entity::of(Root::Symbol(symbol)), &own);
                    Ty::Object(Box::new(shape.unwrap_or_default()))
                }
            };
            list.text(" = ").ty(body).finish()
        });
        format!("type {name}{};", self.print(&statement))
    }
}

/// TypeScript takes two enums for one if they have the same name and members, so a copy that had
/// to be renamed keeps its name within a namespace. A `const enum` is matched by its values.
fn copy_of_enum(name: &str, original: &str, is_const: bool, members: &[EnumMember]) -> String {
    if is_const {
        let values: Vec<String> = members
            .iter()
            .map(|it| enum_value(it).unwrap_or("number".into()))
            .collect();
        return format!(
            "type {name} = {};",
            if values.is_empty() {
                "never".into()
            } else {
                values.join(" | ")
            }
        );
    }
    let members: Vec<String> = (members.iter())
        .map(|member| match enum_value(member) {
            Some(value) => format!("{} = {value}", key(&member.name)),
            None => key(&member.name),
        })
        .collect();
    let declaration = format!("enum {original} {{ {} }}", members.join(", "));
    if name == original {
        format!("declare {declaration}")
    } else {
        format!("declare namespace {name} {{ {declaration} }}")
    }
}

fn enum_value(member: &EnumMember) -> Option<String> {
    member
        .text
        .as_ref()
        .map(quote)
        .or_else(|| member.number.map(|number| number.to_string()))
}
