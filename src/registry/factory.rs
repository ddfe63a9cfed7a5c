//! Tells a factory from a handler by its source, so that a handler is never run to find out.
//!
//! This is a scanner, not a parser: a parser would be most of the addon's size, for a question
//! that comes up only when a definition's name is taken or missing.

/// Words that may stand before `( … ) {` without that being a function's body.
const STATEMENTS: [&str; 7] = ["if", "for", "await", "while", "switch", "catch", "with"];
/// Words after which a `/` starts a regular expression.
const OPERATORS: [&str; 8] = [
    "return", "typeof", "case", "in", "of", "void", "else", "throw",
];

/// Whether `source`, the text of a function, is synchronous, has no use for its own `this` and
/// returns something.
///
/// A factory gets no arguments. So one that has parameters, and stands where it `may_be_handler`
/// too, has to show that what it returns is a class or a function.
pub fn can_be_factory(source: &str, may_be_handler: bool) -> bool {
    let tokens = tokenize(source);
    let Some((parameters, body)) = split_function(&tokens) else {
        return false;
    };
    let body = match body {
        ["=", ">", block @ ..] if block.first() == Some(&"{") => own_tokens(block),
        ["=", ">", expression @ ..] => [vec!["return"], own_tokens(expression)].concat(),
        block => own_tokens(block),
    };
    let is_in_doubt = may_be_handler && !parameters.is_empty();
    let mut results = body.split(|&token| token == "return").skip(1);
    !body.contains(&"this")
        && !parameters.contains(&"this")
        && results.any(|result| !is_in_doubt || is_definition(result, parameters))
}

/// The tokens of the parameters and those that follow them, for a plain or an arrow function.
fn split_function<'t, 'a>(tokens: &'t [&'a str]) -> Option<(&'t [&'a str], &'t [&'a str])> {
    let list = match tokens {
        ["async" | "class", ..] | ["function", "*", ..] => return None,
        [_, "=", ">", ..] => return Some(tokens.split_at(1)),
        ["(", list @ ..] | [_, "(", list @ ..] | ["function", _, "(", list @ ..] => list,
        _ => return None,
    };
    let mut depth = 1;
    let end = list.iter().position(|&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth == 0
    })?;
    Some((&list[..end], &list[end + 1..]))
}

/// Whether `result`, which follows a `return`, is a class, a function or a name that a type may have.
fn is_definition(result: &[&str], parameters: &[&str]) -> bool {
    let start = result.iter().take_while(|&&token| token == "(").count();
    match &result[start..] {
        ["class" | "function", ..] | ["async", "function", ..] => true,
        [name] | [name, ";" | "}" | ")", ..] => {
            name.starts_with(char::is_uppercase) && !parameters.contains(name)
        }
        _ => false,
    }
}

/// The tokens outside nested functions and classes, which have a `this` of their own.
fn own_tokens<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let mut own = Vec::new();
    // The token before each open parenthesis, and whether each open brace began a nested body.
    let (mut parentheses, mut braces) = (Vec::new(), Vec::new());
    let (mut previous, mut before_list) = ("", "");
    let mut class_depth = None;
    for &token in tokens {
        if braces.last() != Some(&true) {
            own.push(token);
        }
        match token {
            "class" if previous != "." => class_depth = Some(parentheses.len()),
            "(" => parentheses.push(previous),
            ")" => before_list = parentheses.pop().unwrap_or_default(),
            "{" => {
                let is_class = class_depth
                    .take_if(|depth| *depth == parentheses.len())
                    .is_some();
                let is_function = previous == ")" && !STATEMENTS.contains(&before_list);
                braces.push(is_class || is_function || braces.last() == Some(&true));
            }
            "}" => _ = braces.pop(),
            _ => {}
        }
        previous = token;
    }
    own
}

/// Words and single signs. Comments are dropped, and a literal is reduced to `0`.
pub fn tokenize(source: &str) -> Vec<&str> {
    let mut tokens: Vec<&str> = Vec::new();
    // For each open brace, whether it is the `${` of a template.
    let mut in_template = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let (sign, tail) = rest.split_at(first.len_utf8());
        rest = if rest.starts_with("//") {
            rest.split_once('\n').map_or("", |(_, after)| after)
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.split_once("*/").map_or("", |(_, after)| after)
        } else if first == '`' || (first == '}' && in_template.pop() == Some(true)) {
            let (end, after) = skip_literal(tail, &["`", "${"]);
            in_template.extend((end == "${").then_some(true));
            tokens.push("0");
            after
        } else if matches!(first, '"' | '\'') || (first == '/' && expects_operand(&tokens)) {
            tokens.push("0");
            skip_literal(tail, &[sign]).1
        } else {
            in_template.extend((first == '{').then_some(false));
            let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(sign.len()));
            tokens.push(token);
            after
        }
        .trim_start();
    }
    tokens
}

/// The first of `ends` that is not escaped, and the text after it.
fn skip_literal<'a>(text: &'a str, ends: &[&'a str]) -> (&'a str, &'a str) {
    let is_pattern = ends == ["/"];
    let mut in_class = false;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '[' | ']' if is_pattern => in_class = character == '[',
            _ if in_class => {}
            _ => {
                if let Some(end) = ends.iter().find(|end| text[at..].starts_with(**end)) {
                    return (end, &text[at + end.len()..]);
                }
            }
        }
    }
    ("", "")
}

fn expects_operand(tokens: &[&str]) -> bool {
    tokens.last().is_none_or(|last| {
        OPERATORS.contains(last) || !(last.starts_with(is_word) || matches!(*last, ")" | "]"))
    })
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn accepts_functions_whose_this_belongs_to_what_they_return() {
        for source in [
            "() => class A { x = this.y }",
            "() => { return Known }",
            "function () { const A = function (x) { this.x = x }; return A }",
            "function make() { return class A extends mix({ a: 1 }) { y = this.x } }",
            "make() { /* this */ return pick('this', `this ${1}`, /[/]this'/) // this\n }",
            "function () { const o = { m() { return this } }; return o.m }",
        ] {
            assert!(can_be_factory(source, true), "{source}");
        }
    }

    #[test]
    fn refuses_whatever_may_be_a_handler() {
        for source in [
            "function () {}",
            "function () { count() }",
            "function (a = this.b) { return A }",
            "async () => A",
            "class A {}",
            "function* () { return A }",
            "function () { if (a) { this.x = 1 } return A }",
            "function () { run(() => { this.x = 1 }); return A }",
            "function () { return `${{ a: 1 }.a} ${this.x}` }",
            "function () { const half = a / 2; this.x = half / 2; return A }",
            "function () { function inner() { return 1 } }",
        ] {
            assert!(!can_be_factory(source, false), "{source}");
        }
    }

    #[test]
    fn parameters_leave_no_doubt_where_a_definition_is_returned() {
        for source in [
            "_ => class A {}",
            "(...all) => A",
            "(Base = pick(1)) => (class A extends Base {})",
            "function (options = {}) { class A { x = this.y }; return A; }",
            "function (a) { if (a) { return A } return async function B() {} }",
        ] {
            assert!(can_be_factory(source, true), "{source}");
        }
    }

    #[test]
    fn other_functions_with_parameters_are_factories_only_where_no_handler_can_stand() {
        for source in [
            "a => a",
            "Made => Made",
            "(data) => Log.write(data)",
            "function (step = 1) { return (runs += step) }",
            "function (options = {}) { return mix(A, options) }",
        ] {
            assert!(!can_be_factory(source, true), "{source}");
            assert!(can_be_factory(source, false), "{source}");
        }
    }

    proptest! {
        #[test]
        fn a_use_of_this_is_seen_whatever_follows(rest in "[(){}`$/*'\\\\\\[\\] aЖ\n]{0,30}") {
            let source = format!("function () {{ return this.x; {rest}");
            prop_assert!(!can_be_factory(&source, false));
        }
    }
}
