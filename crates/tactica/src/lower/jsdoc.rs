//! Reads the types that a JavaScript file gives in comments: `@param`, `@this`, `@type`, `@returns`.
//!
//! What is plain TypeScript between the braces is lowered. The rest is left to the compiler.

use oxc_allocator::Allocator;
use oxc_ast::ast::{FormalParameter, Statement};
use oxc_jsdoc::JSDoc;
use oxc_parser::Parser;
use oxc_semantic::NodeId;
use oxc_span::{SPAN, SourceType, Span};

use super::Lowerer;
use crate::syntax::{Expr, Subject, Type};

/// Short enough that no nesting within it can matter to the stack.
const MAX_TYPE_BYTES: usize = 1_000;

/// Comments in unchecked files name types that do not exist, so only these globals are trusted.
const PLAIN_GLOBALS: [&str; 4] = ["Date", "Error", "Function", "RegExp"];
const GENERIC_GLOBALS: [(&str, usize); 6] = [
    ("Array", 1),
    ("Map", 2),
    ("Partial", 1),
    ("Promise", 1),
    ("Record", 2),
    ("Set", 1),
];

/// `@kind {ty} name`
struct Tag<'a> {
    ty: &'a str,
    name: &'a str,
    is_optional: bool,
}

impl<'a> Lowerer<'_, 'a> {
    /// Where the `/** */` comment is that stands right before `offset`.
    pub(super) fn docs_before(&self, offset: u32) -> Option<Span> {
        if self.comment.is_some() {
            return None;
        }
        let comments = self.semantic.comments();
        let last = comments[..comments.partition_point(|it| it.span.end <= offset)].last()?;
        let source = self.semantic.source_text();
        let is_adjacent = || {
            let gap = &source[last.span.end as usize..offset as usize];
            gap.trim_start().is_empty()
        };
        (last.span.source_text(source).starts_with("/**") && is_adjacent()).then_some(last.span)
    }

    pub(super) fn docs_at(&self, offset: u32) -> Option<&'a str> {
        let span = self.docs_before(offset)?;
        Some(span.source_text(self.semantic.source_text()))
    }

    /// The tags of these kinds in the comment before `offset`. TypeScript files have none.
    fn tags_at(&self, offset: u32, kinds: &[&str]) -> Vec<Tag<'a>> {
        let docs = self.is_javascript().then(|| self.docs_at(offset));
        docs.flatten().map_or_else(Vec::new, |it| tags(it, kinds))
    }

    /// Whether the comment of a function or class has a tag of one of these kinds.
    pub(super) fn has_tag(&self, node: NodeId, kinds: &[&str]) -> bool {
        !self.tags_at(self.docs_offset(node), kinds).is_empty()
    }

    pub(super) fn documented_type(&mut self, offset: u32, kinds: &[&str]) -> Option<Type> {
        let tags = self.tags_at(offset, kinds);
        let text = tags.iter().map(|tag| tag.ty).find(|ty| !ty.is_empty())?;
        let text = on_one_line(text);
        let written = self.parse_type(&text);
        let probe = self.probe(Span::empty(offset), Subject::Documented(text.into()));
        Some(Type::asked(written, probe))
    }

    /// The parameter's type, and whether it is marked as optional.
    pub(super) fn documented_parameter(
        &mut self,
        parameter: &FormalParameter,
    ) -> Option<(Type, bool)> {
        if let Some(inline) = self.documented_type(parameter.span.start, &["type"]) {
            return Some((inline, false));
        }
        if !self.is_javascript() || self.comment.is_some() {
            return None;
        }
        let nodes = self.semantic.nodes();
        let list = nodes.parent_node(parameter.node_id.get());
        let all = self.tags_at(self.docs_offset(nodes.parent_id(list.id())), PARAMETER);
        let mut whole = all.iter().filter(|tag| !tag.name.contains('.'));
        let tag = match parameter.pattern.get_identifier_name() {
            Some(own) => whole.find(|tag| own == tag.name)?,
            None => {
                let siblings = &list.kind().as_formal_parameters()?.items;
                whole.nth(siblings.iter().position(|it| it.span == parameter.span)?)?
            }
        };
        if tag.ty.is_empty() {
            return None;
        }
        let written = spelled_out(tag, &all).and_then(|text| self.parse_type(&on_one_line(&text)));
        let probe = self.probe(parameter.span, Subject::Node);
        Some((Type::asked(written, probe), tag.is_optional))
    }

    /// What a name in a comment means when the code does not declare it.
    pub(super) fn documented_name(&self, name: &str, type_arguments: usize) -> Expr {
        let source = self.semantic.source_text();
        let mut comments = self.semantic.comments().iter();
        let is_typedef = comments.any(|comment| {
            let typedefs = tags(comment.span.source_text(source), &["typedef"]);
            typedefs.iter().any(|tag| tag.name == name)
        });
        if is_typedef {
            Expr::Exports(self.file).member(name.into())
        } else if PLAIN_GLOBALS.contains(&name) || GENERIC_GLOBALS.contains(&(name, type_arguments))
        {
            Expr::Global(name.into())
        } else {
            Expr::Unknown
        }
    }

    fn parse_type(&mut self, text: &str) -> Option<Type> {
        if text.len() > MAX_TYPE_BYTES {
            return None;
        }
        let statement = format!("type T = {}", text.replace(".<", "<"));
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

pub const PARAMETER: &[&str] = &["param", "arg", "argument"];

fn tags<'a>(comment: &'a str, kinds: &[&str]) -> Vec<Tag<'a>> {
    let content = comment
        .strip_prefix("/**")
        .and_then(|it| it.strip_suffix("*/"));
    let parts = split_at_tags(content.unwrap_or_default());
    parts.flat_map(|part| leading_tags(part, kinds)).collect()
}

/// The compiler starts a tag at any `@` after a space, but oxc only at the start of a line. So
/// each tag is made the start of a text. An `@` in braces or backticks starts none.
fn split_at_tags(content: &str) -> impl Iterator<Item = &str> {
    let mut bounds = vec![0];
    let (mut braces, mut is_code, mut previous) = (0_usize, false, ' ');
    for (offset, character) in content.char_indices() {
        match character {
            '\n' => (braces, is_code) = (0, false),
            '`' => is_code = !is_code,
            _ if is_code => {}
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            '@' if braces == 0 && previous.is_whitespace() => bounds.push(offset),
            _ => {}
        }
        previous = character;
    }
    bounds.push(content.len());
    (1..bounds.len()).map(move |index| &content[bounds[index - 1]..bounds[index]])
}

/// The tags of these kinds that start a line of `text`.
fn leading_tags<'a>(text: &'a str, kinds: &[&str]) -> Vec<Tag<'a>> {
    let docs = JSDoc::new(text, SPAN);
    let wanted = (docs.tags().iter()).filter(|tag| kinds.contains(&tag.kind.parsed()));
    wanted
        .map(|tag| {
            let (ty, name, _) = tag.type_name_comment();
            let ty = ty.map_or("", |ty| ty.parsed());
            Tag {
                ty: ty.trim_end_matches('='),
                name: name.map_or("", |name| name.parsed()),
                is_optional: ty.ends_with('=') || name.is_some_and(|name| name.optional),
            }
        })
        .collect()
}

/// Builds the object type of `@param {object} data` from the tags that follow it, such as
/// `@param {string} data.id`. Returns `None` if those nest deeper.
fn spelled_out(whole: &Tag, all: &[Tag]) -> Option<String> {
    let mut fields = Vec::new();
    for Tag {
        ty,
        name,
        is_optional,
    } in all
    {
        let Some(path) = name.strip_prefix(whole.name) else {
            continue;
        };
        if path.starts_with(['.', '[']) {
            let key = path.strip_prefix('.').filter(|key| !key.contains('.'))?;
            let mark = if *is_optional { "?" } else { "" };
            fields.push(format!("{key}{mark}: {ty}"));
        }
    }
    Some(if fields.is_empty() {
        whole.ty.to_owned()
    } else {
        format!("{{ {} }}", fields.join("; "))
    })
}

/// Without the stars that start a comment's lines.
fn on_one_line(text: &str) -> String {
    let mut lines = text.lines();
    let first = lines.next().into_iter();
    let rest = lines.map(|line| line.trim_start().trim_start_matches('*'));
    first.chain(rest).collect::<Vec<_>>().join(" ")
}
