//! Finds `#private` members in source text. Only a constructor can give them to an object, so a
//! type that has any cannot be restored, and a method that uses one works on no other object.

use super::tokens::tokenize;

/// The functions that stand in for a private member in the output of TypeScript, esbuild, Babel
/// and SWC, in that order.
const HELPERS: [&[&str]; 4] = [
    &[
        "__classPrivateFieldGet",
        "__classPrivateFieldSet",
        "__classPrivateFieldIn",
    ],
    &[
        "__privateGet",
        "__privateSet",
        "__privateIn",
        "__privateMethod",
        "__privateWrapper",
    ],
    &[
        "_assertClassBrand",
        "_classPrivateFieldGet",
        "_classPrivateFieldSet",
        "_classPrivateFieldDestructureSet",
        "_classPrivateFieldLooseBase",
        "_classPrivateGetter",
        "_classPrivateSetter",
        "_classPrivateMethodGet",
    ],
    &[
        "_class_private_field_get",
        "_class_private_field_set",
        "_class_private_field_update",
        "_class_private_field_destructure",
        "_class_private_field_loose_base",
        "_class_private_method_get",
    ],
];

/// Whether the tokens name a private member, or call a compiler's helper for one.
pub(super) fn uses_private_member(tokens: &[&str]) -> bool {
    let is_helper_call = |at: usize| {
        is_helper(tokens[at])
            && !tokens[..at].ends_with(&["this", "."])
            && is_called(&tokens[at + 1..])
    };
    tokens.contains(&"#") || (0..tokens.len()).any(is_helper_call)
}

/// Bundlers add a number to keep two copies of a helper apart.
fn is_helper(word: &str) -> bool {
    let name = word.trim_end_matches(|it: char| it.is_ascii_digit() || it == '$');
    HELPERS.iter().any(|names| names.contains(&name))
}

/// An imported helper is called as `(0, helper.default)(…)` or `helper._(…)`.
fn is_called(after: &[&str]) -> bool {
    let rest = match after {
        [".", "default" | "_" | "call" | "bind", rest @ ..] | ["[", "0", "]", rest @ ..] => rest,
        rest => rest,
    };
    matches!(rest, ["(", ..] | [")", "(", ..])
}

/// The name, without `#`, of the first private member that the class gives its instances.
pub fn first_private_member(source: &str) -> Option<&str> {
    let tokens = tokenize(source);
    let mut depth = 0_usize;
    let mut found = None;
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            "{" | "(" | "[" => {
                // The body is the last of the outermost groups; `extends` may have some before it.
                found = found.filter(|_| depth > 0);
                depth += 1;
            }
            "}" | ")" | "]" => depth = depth.saturating_sub(1),
            "#" if depth == 1 && found.is_none() => {
                found = declared_name(&tokens[..at], &tokens[at + 1..]);
            }
            _ => {}
        }
    }
    found
}

/// The name after a `#` in a class body, unless it is static or is only being used there.
fn declared_name<'a>(before: &[&str], after: &[&'a str]) -> Option<&'a str> {
    let is_modifier = |token: &&&str| matches!(**token, "get" | "set" | "async" | "*");
    let is_static = before.iter().rev().find(|token| !is_modifier(token)) == Some(&"static");
    let is_use = before.last() == Some(&".") || after.get(1) == Some(&"in");
    after.first().copied().filter(|_| !is_static && !is_use)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_use_is_told_from_text() {
        for (source, is_used) in [
            ("return `${this.#pin}`", true),
            ("return #pin in this", true),
            ("return __privateGet(this, _pin)", true),
            ("tslib_1.__classPrivateFieldSet(this, _pin, 1)", true),
            ("(0, _classPrivateFieldGet2.default)(_pin, this)", true),
            ("_class_private_field_get._(this, _pin)", true),
            ("/* See a.#b */ return `c.#${this.d}`", false),
            ("this._privateSettings = 1; _privateGetter(this)", false),
            (
                "this.__privateGet(1); a.__privateSet = '__privateGet(a)'",
                false,
            ),
        ] {
            assert_eq!(uses_private_member(&tokenize(source)), is_used, "{source}");
        }
    }

    #[test]
    fn finds_what_instances_get() {
        for source in [
            "class A { #pin = 1; #other }",
            "class{#pin}",
            "class A { static #count = 0; get #pin() { return 1 } }",
            "class A extends mix({ a: [1] }) { m() { return /[}]'/ }\n async *#pin() {} }",
            "class A { shown = this.#pin\n #pin }",
        ] {
            assert_eq!(first_private_member(source), Some("pin"), "{source}");
        }
    }

    #[test]
    fn passes_over_everything_else() {
        for source in [
            "class A { colour = '#fff'; tag = `#${1} #a`; /* #b */ // #c\n pattern = /#d/ }",
            "class A { static #count = 0; static async *#all() {} id = A.#count++ }",
            "class A { static #key; has = (it) => #key in it }",
            "class A { make() { return class { #inner } } }",
            "class A extends class { #base } {}",
            "",
        ] {
            assert_eq!(first_private_member(source), None, "{source}");
        }
    }
}
