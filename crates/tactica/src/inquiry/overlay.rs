//! Rewrites a source so that each question is the type of one node.
//!
//! The compiler does the widening, the spreading and the fitting by its own rules: a field's value
//! becomes `({ $: value }).$`, and a source of `Object.assign` becomes `({ ...source })`. It reads
//! TypeScript's syntax in a JavaScript file too, and its complaints about that are never asked for.

use std::cmp::Reverse;
use std::sync::Arc;

use oxc_span::Span;

use crate::names::quote;
use crate::syntax::{Probe, Subject};
use crate::typing::{Question, StandIn};

/// Declares what [`Subject::IsPromise`] is asked with.
pub const PROMISE_TEST: &str = "function $isPromise<T>(value: T): 0 extends 1 & T ? false : [Extract<T, Promise<unknown>>] extends [never] ? false : true;";

pub fn name_of(stand_in: StandIn) -> String {
    let role = if stand_in.is_parent { "parent" } else { "this" };
    format!("${role}_{}_{}", stand_in.file, stand_in.offset)
}

#[derive(Default)]
pub struct Overlay {
    edits: Vec<Edit>,
}

/// Text that goes around a span, or in its place.
#[derive(Default)]
struct Edit {
    /// Absent for text that is added at the end of the file.
    span: Option<Span>,
    is_replacement: bool,
    /// For [`Subject::Coverage`]: what to repeat in a `switch` that goes before `before`.
    switch_parts: Option<Arc<[Span]>>,
    before: String,
    /// The text after the span, in three parts. The second is a type, whose range `inner_range`
    /// records.
    after: [String; 3],
    range: [u32; 2],
    inner_range: [u32; 2],
}

/// The start or the end of an edit. Events at one offset are sorted so that the edits nest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The edit that started last closes first.
    Close(Reverse<u32>, Reverse<usize>),
    /// The edit that ends last opens first.
    Open(Reverse<u32>, usize),
}

impl Overlay {
    /// Gives the number by which [`Self::ranges`] knows the question.
    pub fn mark(&mut self, probe: &Probe, question: &Question) -> usize {
        let plain = |after: &str| [after.to_owned(), String::new(), String::new()];
        let (before, after) = match (&probe.subject, &question.inherited) {
            (Subject::Node | Subject::Target, _) => (String::new(), plain("")),
            (Subject::Spread, _) => ("({ ...(".into(), plain(") })")),
            (Subject::IsPromise, _) => ("($isPromise((".into(), plain(")))")),
            (Subject::Coverage(_), _) => ("($covered); ".into(), plain(" }")),
            (Subject::Documented(ty), _) => (format!("(/** @type {{{ty}}} */ (null))"), plain("")),
            (Subject::Value(path), None) => ("({ $: (".into(), plain(&format!("){path} }}).$"))),
            (Subject::Value(path), Some((parent, key))) => {
                let field = format!("Required<typeof {}>[{}]", name_of(*parent), quote(key));
                let after = [
                    format!("){path} }} satisfies {{ $: "),
                    field,
                    " }).$".into(),
                ];
                ("({ $: (".into(), after)
            }
        };
        let is_in_place = !matches!(probe.subject, Subject::Documented(_));
        self.edits.push(Edit {
            span: is_in_place.then_some(probe.span),
            switch_parts: match &probe.subject {
                Subject::Coverage(parts) => Some(Arc::clone(parts)),
                _ => None,
            },
            before,
            after,
            ..Edit::default()
        });
        self.edits.len() - 1
    }

    pub fn replace(&mut self, span: Span, stand_in: StandIn) {
        self.edits.push(Edit {
            span: Some(span),
            is_replacement: true,
            before: name_of(stand_in),
            ..Edit::default()
        });
    }

    /// The new text.
    pub fn apply(&mut self, source: &str) -> String {
        let mut events = Vec::new();
        for (index, edit) in self.edits.iter().enumerate() {
            if let Some(Span { start, end, .. }) = edit.span {
                events.push((start, Event::Open(Reverse(end), index)));
                events.push((end, Event::Close(Reverse(start), Reverse(index))));
            }
        }
        events.sort();
        let (mut text, mut copied) = (Text::default(), 0);
        for (offset, event) in events {
            let between = &source[copied..offset as usize];
            copied = offset as usize;
            match event {
                Event::Open(_, index) => {
                    text.push(between);
                    let parts = self.edits[index].switch_parts.as_deref();
                    let lead = parts.map(|parts| self.coverage_test(source, parts));
                    let edit = &mut self.edits[index];
                    edit.range[0] = text.push(&lead.unwrap_or_default());
                    text.push(&edit.before);
                }
                Event::Close(_, Reverse(index)) => {
                    let edit = &mut self.edits[index];
                    text.push(if edit.is_replacement { "" } else { between });
                    let [start, end, whole] = edit.after.each_ref().map(|part| text.push(part));
                    (edit.inner_range, edit.range[1]) = ([start, end], whole);
                }
            }
        }
        text.push(&source[copied..]);
        for edit in self.edits.iter_mut().filter(|edit| edit.span.is_none()) {
            edit.range = [text.push("\n;"), text.push(&edit.before)];
            text.push(";");
        }
        text.content
    }

    /// Opens a block with a `switch` like the source's, after which the compiler narrows `$covered`
    /// to `1` only if some case must have matched.
    fn coverage_test(&self, source: &str, parts: &[Span]) -> String {
        let texts: Vec<String> = parts.iter().map(|&it| self.replaced(source, it)).collect();
        let (value, cases) = (&texts[0], texts[1..].join(": case "));
        let body = match cases.is_empty() {
            true => String::new(),
            false => format!("case {cases}: $covered = 1;"),
        };
        format!("{{ let $covered: 0 | 1 = 0; switch ({value}) {{ {body} }} void ")
    }

    /// The text of a span, with the stand-ins for `this`.
    fn replaced(&self, source: &str, span: Span) -> String {
        let mut within: Vec<(Span, &str)> = (self.edits.iter())
            .filter(|edit| edit.is_replacement)
            .filter_map(|edit| Some((edit.span?, &*edit.before)))
            .filter(|&(it, _)| span.contains_inclusive(it))
            .collect();
        within.sort();
        let mut text = span.source_text(source).to_owned();
        for (Span { start, end, .. }, name) in within.into_iter().rev() {
            text.replace_range(
                (start - span.start) as usize..(end - span.start) as usize,
                name,
            );
        }
        text
    }

    /// Where a question's node is in the new text, and the type that its value may fit.
    pub fn ranges(&self, mark: usize) -> ([u32; 2], Option<[u32; 2]>) {
        let edit = &self.edits[mark];
        let inherited = Some(edit.inner_range).filter(|[start, end]| start < end);
        (edit.range, inherited)
    }
}

#[derive(Default)]
struct Text {
    content: String,
    units: u32,
}

impl Text {
    /// Appends `part`, and returns the new length in UTF-16 code units, as the compiler counts.
    fn push(&mut self, part: &str) -> u32 {
        self.content += part;
        self.units += part.encode_utf16().count() as u32;
        self.units
    }
}
