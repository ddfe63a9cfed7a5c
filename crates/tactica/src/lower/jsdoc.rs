//! Reads the types that a JavaScript file gives in comments: `@param`, `@this`, `@type`, `@returns`.

use oxc_allocator::Allocator;
use oxc_ast::ast::{FormalParameter, Statement};
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::Lowerer;
use crate::syntax::{Expr, Type};

/// Short enough that no nesting within it can matter to the stack.
const MAX_TYPE_BYTES: usize = 1_000;

/// Comments in unchecked files name all sorts of things, so only these globals are believed.
const TRUSTED_GLOBALS: [&str; 14] = [
    "Array",
    "Date",
    "Error",
    "Function",
    "Map",
    "Omit",
    "Partial",
    "Pick",
    "Promise",
    "Readonly",
    "Record",
    "RegExp",
    "Set",
    "Uint8Array",
];

impl<'a> Lowerer<'_, 'a> {
    /// The `/** */` comment that stands right before `offset`.
    pub(super) fn docs_at(&self, offset: u32) -> Option<&'a str> {
        if self.comment.is_some() {
            return None;
        }
        let comments = self.semantic.comments();
        let last =
            comments[..comments.partition_point(|comment| comment.span.end <= offset)].last()?;
        let source = self.semantic.source_text();
        let text = last.span.source_text(source);
        let is_adjacent = || {
            source[last.span.end as usize..offset as usize]
                .trim_start()
                .is_empty()
        };
        (text.starts_with("/**") && is_adjacent()).then_some(text)
    }

    pub(super) fn documented_type(&mut self, offset: u32, tag: &str) -> Option<Type> {
        let docs = self.is_javascript().then(|| self.docs_at(offset))??;
        self.parse_type(tags(docs, tag).next()?.0)
    }

    /// The parameter's type, and whether it is marked as optional.
    pub(super) fn documented_parameter(
        &mut self,
        parameter: &FormalParameter,
    ) -> Option<(Type, bool)> {
        if let Some(inline) = self.documented_type(parameter.span.start, "@type") {
            return Some((inline, false));
        }
        if !self.is_javascript() || self.comment.is_some() {
            return None;
        }
        let nodes = self.semantic.nodes();
        let list = nodes.parent_node(parameter.node_id.get());
        let docs = self.docs_at(self.docs_offset(nodes.parent_id(list.id())))?;
        let mut documented = tags(docs, "@param").filter(|(_, name)| !bare(name).contains('.'));
        let (ty, name) = match parameter.pattern.get_identifier_name() {
            Some(own) => documented.find(|(_, name)| own == bare(name))?,
            None => {
                let siblings = &list.kind().as_formal_parameters()?.items;
                documented.nth(siblings.iter().position(|it| it.span == parameter.span)?)?
            }
        };
        // `@param {object} data` is spelled out by the `@param {string} data.id` that follow it.
        let fields: Vec<String> = tags(docs, "@param")
            .filter_map(|(field_type, field)| {
                let key = bare(field).strip_prefix(bare(name))?.strip_prefix('.')?;
                let mark = if field.starts_with('[') { "?" } else { "" };
                (!key.contains('.')).then(|| format!("{key}{mark}: {field_type}"))
            })
            .collect();
        let text = if fields.is_empty() {
            ty
        } else {
            &format!("{{ {} }}", fields.join("; "))
        };
        Some((
            self.parse_type(text.trim_end_matches('='))?,
            name.starts_with('[') || ty.ends_with('='),
        ))
    }

    /// What a name in a comment means when the code does not declare it.
    pub(super) fn documented_name(&self, name: &str) -> Expr {
        let source = self.semantic.source_text();
        let declares = |docs| tags(docs, "@typedef").any(|(_, declared)| declared == name);
        if self
            .semantic
            .comments()
            .iter()
            .any(|comment| declares(comment.span.source_text(source)))
        {
            return Expr::Exports(self.file).member(name.into());
        }
        match name {
            "String" => Expr::keyword("string"),
            "Number" => Expr::keyword("number"),
            "Boolean" => Expr::keyword("boolean"),
            _ if TRUSTED_GLOBALS.contains(&name) => Expr::Global(name.into()),
            _ => Expr::keyword("any"),
        }
    }

    fn parse_type(&mut self, text: &str) -> Option<Type> {
        if text.len() > MAX_TYPE_BYTES {
            return None;
        }
        let lines: Vec<&str> = text
            .lines()
            .map(|line| line.trim_start().trim_start_matches('*'))
            .collect();
        let statement = format!("type T = {}", lines.join(" ").replace(".<", "<"));
        let allocator = Allocator::default();
        let parsed = Parser::new(&allocator, &statement, SourceType::ts()).parse();
        let [Statement::TSTypeAliasDeclaration(alias)] = &parsed.program.body[..] else {
            return None;
        };
        if !parsed.diagnostics.is_empty() {
            return None;
        }
        self.comment = Some(statement.clone());
        let ty = self.ty(&alias.type_annotation);
        self.comment = None;
        Some(ty)
    }
}

/// For each `@tag {type} name` in a comment: the type and the name.
fn tags<'d>(docs: &'d str, tag: &str) -> impl Iterator<Item = (&'d str, &'d str)> {
    docs.split(tag).skip(1).filter_map(|after| {
        let inside = after.trim_start().strip_prefix('{')?;
        let mut depth = 1;
        let end = inside.find(|found| {
            depth += i32::from(found == '{') - i32::from(found == '}');
            depth == 0
        })?;
        let name = inside[end + 1..]
            .split_whitespace()
            .next()
            .unwrap_or_default();
        Some((inside[..end].trim(), name.trim_end_matches("*/")))
    })
}

/// The name within `[name=default]`.
fn bare(name: &str) -> &str {
    name.trim_start_matches('[')
        .split([']', '='])
        .next()
        .unwrap_or(name)
}
