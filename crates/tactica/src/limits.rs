//! The limits on input, and the stacks that make them safe to check.
//!
//! The parser recurses without a limit of its own, and nesting cannot be measured exactly without
//! parsing. But every level consumes a token, so a file is parsed on a stack that would hold it if
//! all its tokens were nested. That only reserves addresses: pages are used as depth is reached.

use std::{io, panic, thread};

use oxc_ast::AstKind;
use oxc_ast::ast::Program;
use oxc_ast_visit::Visit;
use oxc_span::GetSpan;

/// The largest source file that is read.
pub const MAX_FILE_BYTES: usize = 2 << 20;
/// The deepest syntax tree that is analysed.
pub const MAX_NESTING: usize = 2_000;
/// The longest chain of subtypes. A type's name grows with its depth, so output is quadratic.
pub const MAX_TYPE_DEPTH: usize = 256;

/// The stack of every thread that tactica starts, unless a file needs more.
pub const STACK_BYTES: usize = 128 << 20;
/// Twice the most that was measured, which was 1.4 KiB for `(` in a release build on x64.
const STACK_BYTES_PER_TOKEN: usize = if cfg!(debug_assertions) {
    16 << 10
} else {
    3 << 10
};

/// Runs `job` on a thread that has a stack of `bytes` and ends before this returns.
pub fn on_stack<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(bytes)
            .spawn_scoped(scope, job)?;
        Ok(worker
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

/// A stack size on which `source` can be parsed and walked, whatever it holds.
pub fn stack_for(source: &str) -> usize {
    let mut tokens = 0_usize;
    let mut in_word = false;
    for byte in source.bytes() {
        let is_letter = byte.is_ascii_alphabetic();
        tokens += usize::from(byte.is_ascii_punctuation() || (is_letter && !in_word));
        in_word = is_letter;
    }
    tokens
        .saturating_mul(STACK_BYTES_PER_TOKEN)
        .saturating_add(STACK_BYTES / 4)
}

/// The offset at which brackets nest too deeply. Checking before the parse matters: the parser
/// would take much memory, and quadratic time on `(a = (a = ...` or `a < a < ...`.
///
/// This scan knows nothing of regular expressions or JSX. What it misses because of them is caught
/// by [`too_deep_in_tree`].
pub fn too_deep_in_text(source: &str) -> Option<u32> {
    let bytes = source.as_bytes();
    let (mut depth, mut angles, mut at) = (0_usize, 0, 0);
    while let Some(&byte) = bytes.get(at) {
        if depth.max(angles) > MAX_NESTING {
            return Some(at as u32 - 1);
        }
        at += 1;
        let rest = &bytes[at..];
        match (byte, rest.first()) {
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => (depth, angles) = (depth.saturating_sub(1), 0),
            (b'<', _) => angles += 1,
            (b'>' | b';' | b',' | b'=', _) => angles = 0,
            (b'\'' | b'"' | b'`', _) => at += past_quote(rest, byte).unwrap_or(0),
            (b'\\', _) => at += 1,
            (b'/', Some(b'/')) => at += source[at..].find('\n')?,
            (b'/', Some(b'*')) => at += source[at..].find("*/")? + 2,
            _ => {}
        }
    }
    None
}

/// The offset just past the closing quote. `None` if there is none, so this was not a string.
fn past_quote(text: &[u8], quote: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *text.get(at)? {
            b'\n' if quote != b'`' => return None,
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The offset of the first node that lies deeper than the limit.
pub fn too_deep_in_tree(program: &Program) -> Option<u32> {
    #[derive(Default)]
    struct Gauge {
        depth: usize,
        found: Option<u32>,
    }

    impl<'a> Visit<'a> for Gauge {
        fn enter_node(&mut self, kind: AstKind<'a>) {
            self.depth += 1;
            if self.depth > MAX_NESTING {
                self.found.get_or_insert(kind.span().start);
            }
        }

        fn leave_node(&mut self, _: AstKind<'a>) {
            self.depth -= 1;
        }
    }

    let mut gauge = Gauge::default();
    gauge.visit_program(program);
    gauge.found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_count_only_in_code() {
        let pile = "(".repeat(30_000);
        assert_eq!(too_deep_in_text(&pile), Some(2_000));
        for text in ["'\\'@'", "`\n@`", "// @\n", "/* \n@ */"] {
            assert_eq!(too_deep_in_text(&text.replace('@', &pile)), None, "{text}");
        }
    }
}
