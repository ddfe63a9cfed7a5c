//! Draws a forest of instances or types as Mermaid or DOT text.
//!
//! Every name is written through [`Label`], which escapes each character not known to be safe.

use std::fmt::{self, Display, Formatter, Write};

use super::Fault;
use crate::name::Name;

const DOT_STYLE: &str = r##"style="rounded,filled", fillcolor="#eef2ff", color="#6366f1""##;

/// A DOT label gets a line break after this many characters. Graphviz rejects 16,384 bytes without
/// a break, and does not show the breaks.
const DOT_RUN: usize = 1_000;

/// Mermaid interprets `\n`, `$$`, `fa:` and its own entity markers even when they are escaped. So
/// each of these characters is followed by an empty `<wbr>`, which breaks up the sequence.
const MERMAID_TRIGGERS: [char; 5] = ['\\', '$', ':', '\u{fb02}', '¶'];

/// What a graph is written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// A Mermaid flowchart.
    Mermaid,
    /// Graphviz's language.
    Dot,
}

impl Language {
    /// The language that users call `name`.
    pub fn named(name: &Name) -> Result<Self, Fault> {
        [("mermaid", Self::Mermaid), ("dot", Self::Dot)]
            .into_iter()
            .find_map(|(text, language)| name.is(text).then_some(language))
            .ok_or_else(|| Fault::UnknownLanguage(name.clone()))
    }
}

/// One box.
pub struct Node {
    /// The path of its type.
    pub title: Name,
    /// The names listed under the title.
    pub fields: Vec<Name>,
    /// The names listed after those, struck out.
    pub removed: Vec<Name>,
    /// The position of the box that points to this one.
    pub parent: Option<usize>,
}

/// A graph, whose text is its [`Display`].
pub struct Graph<'a>(pub Language, pub &'a [Node]);

impl Display for Graph<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Language::Mermaid => write_mermaid(out, self.1),
            Language::Dot => write_dot(out, self.1),
        }
    }
}

fn write_mermaid(out: &mut Formatter<'_>, nodes: &[Node]) -> fmt::Result {
    let label = |name| Label(Language::Mermaid, name);
    writeln!(out, "flowchart LR")?;
    for (id, node) in nodes.iter().enumerate() {
        write!(out, "  n{id}(\"<b>{}</b>", label(&node.title))?;
        for field in &node.fields {
            write!(out, "<br>{}", label(field))?;
        }
        for field in &node.removed {
            write!(out, "<br><s>{}</s>", label(field))?;
        }
        writeln!(out, "\")")?;
    }
    edges(nodes).try_for_each(|(parent, id)| writeln!(out, "  n{parent} --> n{id}"))
}

fn write_dot(out: &mut Formatter<'_>, nodes: &[Node]) -> fmt::Result {
    let label = |name| Label(Language::Dot, name);
    writeln!(out, "digraph lineage {{\n  rankdir=LR")?;
    writeln!(out, "  node [shape=box, fontname=Helvetica, {DOT_STYLE}]")?;
    for (id, node) in nodes.iter().enumerate() {
        write!(
            out,
            "  n{id} [label=<<table border=\"0\" cellspacing=\"0\">"
        )?;
        let title = label(&node.title);
        write!(out, "<tr><td align=\"left\"><b>{title}</b></td></tr>")?;
        for field in &node.fields {
            write!(out, "<tr><td align=\"left\">{}</td></tr>", label(field))?;
        }
        for field in node.removed.iter().map(label) {
            write!(out, "<tr><td align=\"left\"><s>{field}</s></td></tr>")?;
        }
        writeln!(out, "</table>>]")?;
    }
    edges(nodes).try_for_each(|(parent, id)| writeln!(out, "  n{parent} -> n{id}"))?;
    writeln!(out, "}}")
}

fn edges(nodes: &[Node]) -> impl Iterator<Item = (usize, usize)> {
    let numbered = nodes.iter().enumerate();
    numbered.filter_map(|(id, node)| Some((node.parent?, id)))
}

/// A name as text that the language shows and does not interpret.
struct Label<'a>(Language, &'a Name);

impl Display for Label<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let shown = visible(self.1);
        for (at, &character) in shown.iter().enumerate() {
            let code = u32::from(character);
            match self.0 {
                Language::Mermaid if MERMAID_TRIGGERS.contains(&character) => {
                    write!(out, "#{code};<wbr>")?;
                }
                _ if is_inert(&shown, at) => out.write_char(character)?,
                Language::Mermaid => write!(out, "#{code};")?,
                // Graphviz expands `\N` and its like, and entities, once more after it has parsed.
                Language::Dot if character == '\\' => out.write_str("\\\\")?,
                Language::Dot => write!(out, "&#{code};")?,
            }
            if self.0 == Language::Dot && (at + 1) % DOT_RUN == 0 {
                out.write_char('\n')?;
            }
        }
        Ok(())
    }
}

/// The characters of `name`, with a JavaScript escape for each that cannot be shown.
fn visible(name: &Name) -> Vec<char> {
    let mut shown = Vec::with_capacity(name.units().len());
    for decoded in name.chars() {
        match decoded {
            Ok(character) if is_showable(character) => shown.push(character),
            _ => {
                let code = decoded.map_or_else(u32::from, u32::from);
                shown.extend(format!("\\u{code:04x}").chars());
            }
        }
    }
    if shown.iter().all(|&character| character == ' ') {
        shown.insert(0, '\'');
        shown.push('\'');
    }
    shown
}

/// XML forbids control characters and non-characters. The others here break or reverse a line.
fn is_showable(character: char) -> bool {
    !character.is_control()
        && !matches!(
            character,
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}'
        )
}

/// Whether the character at `at` needs no escape: a letter, a digit, or a `.` or `_` inside a word,
/// which keeps paths readable. The dot of `www.` does need one, or Mermaid would start a link.
fn is_inert(text: &[char], at: usize) -> bool {
    let (before, after) = (&text[..at], &text[at + 1..]);
    let is_letter = |it: Option<&char>| it.is_some_and(|it| it.is_alphanumeric());
    match text[at] {
        '.' if matches!(before, [.., 'w' | 'W', 'w' | 'W', 'w' | 'W']) => false,
        '.' | '_' => is_letter(before.last()) && is_letter(after.first()),
        other => other.is_alphanumeric(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn drawn(language: Language, field: Name) -> String {
        let node = |title: &str, fields, parent| Node {
            title: title.into(),
            fields,
            removed: Vec::new(),
            parent,
        };
        let nodes = [
            node("Form", vec![field], None),
            node("Form.Safe", vec![], Some(0)),
        ];
        Graph(language, &nodes).to_string()
    }

    #[test]
    fn draws_a_box_for_each_node_and_an_arrow_from_its_parent() {
        assert_eq!(
            drawn(Language::Mermaid, "first_name".into()),
            "flowchart LR\n  n0(\"<b>Form</b><br>first_name\")\n  n1(\"<b>Form.Safe</b>\")\n  n0 --> n1\n"
        );
        assert!(drawn(Language::Dot, "mail".into()).ends_with("  n0 -> n1\n}\n"));
    }

    #[test]
    fn strikes_out_what_was_removed() {
        let nodes = [Node {
            title: "Safe".into(),
            fields: vec![],
            removed: vec!["<pin".into()],
            parent: None,
        }];
        let text = |language| Graph(language, &nodes).to_string();
        assert!(text(Language::Mermaid).contains("<br><s>#60;pin</s>"));
        assert!(text(Language::Dot).contains("<s>&#60;pin</s>"));
    }

    #[test]
    fn spells_out_what_cannot_be_shown() {
        let label = |name: Name| Label(Language::Mermaid, &name).to_string();
        assert_eq!(label("_a\n".into()), "#95;a#92;<wbr>u000a");
        assert_eq!(label([0xd800][..].into()), "#92;<wbr>ud800");
        assert_eq!(label("".into()), "#39;#39;");
    }

    #[test]
    fn knows_two_languages() {
        assert_eq!(Language::named(&"dot".into()), Ok(Language::Dot));
        let refusal = Fault::UnknownLanguage("svg".into());
        assert_eq!(Language::named(&"svg".into()), Err(refusal));
    }

    proptest! {
        #[test]
        fn no_name_adds_syntax(units in vec(prop_oneof![0..128_u16, any::<u16>()], 0..20)) {
            let syntax = |text: String| {
                text.replace("<wbr>", "").matches(['"', '<', '>', '(', '[', '`', '\n']).count()
            };
            for language in [Language::Mermaid, Language::Dot] {
                let plain = syntax(drawn(language, "a".into()));
                prop_assert_eq!(syntax(drawn(language, units[..].into())), plain);
            }
        }
    }
}
