//! Splits JavaScript into tokens, so that no word in a comment or a literal is taken for code.

/// Keywords that look like the name of a method, as in `if (a) { … }`.
const STATEMENTS: [&str; 7] = ["if", "for", "await", "while", "switch", "catch", "with"];
/// Words after which a `/` starts a regular expression.
const OPERATORS: [&str; 14] = [
    "await",
    "case",
    "delete",
    "do",
    "else",
    "in",
    "instanceof",
    "new",
    "of",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];
const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// Splits `source` into words and single punctuation marks. Comments are dropped, and each string,
/// template or regular expression becomes the token `0`.
pub fn tokenize(source: &str) -> Vec<&str> {
    let mut tokens: Vec<&str> = Vec::new();
    // For each open brace, whether it is the `${` of a template.
    let mut in_template = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let (sign, tail) = rest.split_at(first.len_utf8());
        rest = if rest.starts_with("//") {
            rest.split_once(LINE_ENDS).map_or("", |(_, after)| after)
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.split_once("*/").map_or("", |(_, after)| after)
        } else if first == '`' || (first == '}' && in_template.pop() == Some(true)) {
            let (end, after) = skip_literal(tail, &["`", "${"]);
            tokens.push("0");
            if end == "${" {
                in_template.push(true);
                // An expression follows, as it would after a comma.
                tokens.push(",");
            }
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

/// The tokens outside nested functions and classes, which have a `this` of their own.
pub fn own_tokens<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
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

/// Whether a `/` after these tokens starts a regular expression, and does not divide.
fn expects_operand(tokens: &[&str]) -> bool {
    match tokens {
        [] => true,
        [.., "]"] | [.., "+", "+"] | [.., "-", "-"] => false,
        [before @ .., ")"] => ends_in_condition(before),
        [.., number, "."] => !number.starts_with(|it: char| it.is_ascii_digit()),
        [.., "." | "#", name] if name.starts_with(is_word) => false,
        [.., last] => OPERATORS.contains(last) || !last.starts_with(is_word),
    }
}

/// Whether a `)` after these tokens closes the head of a statement, as in `if (a) /b/.test(c)`.
fn ends_in_condition(tokens: &[&str]) -> bool {
    match before_parentheses(tokens) {
        [.., ".", _] => false,
        [.., "for", "await"] | [.., "if" | "for" | "while" | "with"] => true,
        _ => false,
    }
}

/// The tokens before the `(` that a `)` after `tokens` would close.
pub fn before_parentheses<'t, 'a>(tokens: &'t [&'a str]) -> &'t [&'a str] {
    let mut depth = 1;
    let start = tokens.iter().rposition(|&token| {
        depth += i32::from(token == ")") - i32::from(token == "(");
        depth == 0
    });
    &tokens[..start.unwrap_or(0)]
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_in_comments_and_literals_is_no_code() {
        for source in [
            "a /* word */ + 'word' + \"\\\"word\" + `word ${b} word` // word",
            "if (a(b)) /word/.test(c)",
            "for await (a of b) /word/.test(c)",
            "{} /word/.test(c)",
            "await /word/.test(`${/[/]word/}`)",
            "f(.../word/.exec(a))",
        ] {
            assert!(!tokenize(source).contains(&"word"), "{source}");
        }
    }

    #[test]
    fn a_division_hides_no_code() {
        for source in [
            "a++ / word / 2",
            "a[0] / word / 2",
            "f(a) / word / 2",
            "a.with(b) / word / 2",
            "a.in / word / 2",
            "1. / word / 2",
            "`${a}` / word / 2",
            "// a\rword",
        ] {
            assert!(tokenize(source).contains(&"word"), "{source}");
        }
    }
}
