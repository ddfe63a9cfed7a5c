//! What kind of function a source is, and whether it has to be run with `new`.

use super::factory::split_function;
use super::own_this::keeps_this;
use super::private_state::uses_private_member;
use super::tokens::{own_tokens, tokenize};

/// How a function is written.
#[derive(Debug, PartialEq, Eq)]
pub enum Kind {
    /// With the word `class`.
    Class,
    /// As an arrow function that is not async.
    Arrow,
    /// A built-in function: its source shows a name and `[native code]`.
    BuiltIn,
    /// A bound function or a Proxy: its source shows `[native code]` and no name.
    Hidden,
    /// As any other function or method.
    Ordinary,
}

/// What the tokens of a function tell.
#[derive(Debug)]
pub struct Facts {
    /// How it is written.
    pub kind: Kind,
    /// It reads its own `new.target`.
    pub reads_new_target: bool,
    /// It calls `eval` directly, and so may read anything.
    pub calls_eval: bool,
    /// It has `delete this.name` or `delete this[key]`.
    pub deletes_field: bool,
    /// It is a class whose constructor cannot pass `this` to other code before using one of its
    /// properties.
    pub keeps_this: bool,
    /// It names a private member, or calls a helper that a compiler puts in place of one.
    pub uses_private_member: bool,
}

/// Reads the text that `Function.prototype.toString` gives.
pub fn facts(source: &str) -> Facts {
    let tokens = tokenize(source);
    let (parameters, body) = split_function(&tokens).unwrap_or_default();
    let own = [own_tokens(parameters), own_tokens(body)].concat();
    Facts {
        kind: kind_of(&tokens),
        reads_new_target: has_bare(&own, &["new", ".", "target"]),
        calls_eval: has_bare(&own, &["eval", "("]),
        deletes_field: [".", "[", "?"]
            .iter()
            .any(|sign| has_bare(&tokens, &["delete", "this", sign])),
        keeps_this: keeps_this(&tokens),
        uses_private_member: uses_private_member(&tokens),
    }
}

fn kind_of(tokens: &[&str]) -> Kind {
    match tokens {
        // `[native code]` is a syntax error, so no user's function can end in it.
        ["function", "(", .., "[", "native", "code", "]", "}"] => Kind::Hidden,
        [.., "[", "native", "code", "]", "}"] => Kind::BuiltIn,
        ["(", ..] | [_, "=", ">", ..] => Kind::Arrow,
        // A method may be called `class`.
        ["class", next, ..] if *next != "(" => Kind::Class,
        _ => Kind::Ordinary,
    }
}

/// Whether the tokens contain `run`, other than after a dot: `eval(` counts, `a.eval(` does not.
fn has_bare(tokens: &[&str], run: &[&str]) -> bool {
    (0..tokens.len()).any(|at| {
        let is_property = matches!(tokens[..at], [.., before, "."] if before != ".");
        !is_property && tokens[at..].starts_with(run)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn tells_the_kinds_apart() {
        for (source, kind) in [
            ("class{}", Kind::Class),
            ("class/**/A extends B {}", Kind::Class),
            ("class () {}", Kind::Ordinary),
            ("a /* b */ => a", Kind::Arrow),
            ("() => class {}", Kind::Arrow),
            ("async () => {}", Kind::Ordinary),
            ("function get size() { [native code] }", Kind::BuiltIn),
            ("function() {\n [native code]\n}", Kind::Hidden),
            ("function () { // { [native code]\n }", Kind::Ordinary),
        ] {
            assert_eq!(facts(source).kind, kind, "{source}");
        }
    }

    #[test]
    fn only_a_function_s_own_new_target_counts() {
        for (source, is_read) in [
            ("function () { if (!new /**/ .target) throw 1 }", true),
            ("function A(a = new.target) {}", true),
            ("function () { run(() => `${new.target.name}`) }", true),
            ("function () { this.a = 'new.target'; a.new.target }", false),
            ("function () { function B() { new.target } }", false),
            ("function () { class B { a = new.target } }", false),
        ] {
            assert_eq!(facts(source).reads_new_target, is_read, "{source}");
        }
    }

    #[test]
    fn words_alone_are_no_call_and_no_deletion() {
        let found = facts("function () { eval(a); delete this['b'] }");
        assert!(found.calls_eval && found.deletes_field);
        let found = facts("function () { a.eval(1); this.eval = 'delete this.b'; delete a.b }");
        assert!(!found.calls_eval && !found.deletes_field);
    }

    proptest! {
        #[test]
        fn any_text_can_be_read(rest in "[(){}`$/*'\\\\\\[\\]. aЖ\n]{0,30}") {
            let source = format!("function () {{ delete this.a; {rest}");
            prop_assert!(facts(&source).deletes_field);
        }
    }
}
