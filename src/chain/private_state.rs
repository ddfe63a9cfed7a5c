//! Finds `#private` members in source text. Only a constructor can give them to an object, so a
//! type that has any cannot be restored, and a method that uses one works on no other object.

use crate::registry::factory::tokenize;

/// Whether the code of a function, as opposed to its comments and literals, names a private member.
pub fn uses_private_member(source: &str) -> bool {
    tokenize(source).contains(&"#")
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
        for source in [
            "m() { return `${this.#pin}` }",
            "m() { return #pin in this }",
        ] {
            assert!(uses_private_member(source), "{source}");
        }
        assert!(!uses_private_member(
            "m() { /* See a.#b */ return `c.#${this.d}` }"
        ));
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
