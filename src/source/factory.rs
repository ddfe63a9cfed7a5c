//! Tells a factory from a handler by its source, so that a handler is never run to find out.

use super::tokens::{own_tokens, tokenize};

/// Whether `source`, the text of a function, is synchronous, does not use its own `this`, and
/// returns something.
///
/// A factory is called without arguments, so parameters suggest a handler. If the caller accepts
/// either (`may_be_handler`), a function with parameters must visibly return a class or a function.
pub fn can_be_factory(source: &str, may_be_handler: bool) -> bool {
    let tokens = tokenize(source);
    parts_without_this(&tokens).is_some_and(|(parameters, body)| {
        let is_in_doubt = may_be_handler && !parameters.is_empty();
        results(&body).any(|result| !is_in_doubt || is_definition(result, parameters))
    })
}

/// Whether a function in a handler's place may be called at once to see if it is a factory.
///
/// Calling a real handler would run its side effects. So the source must visibly make a class or a
/// function, or only return a name, as `() => Order` does.
pub fn is_plainly_factory(source: &str) -> bool {
    let tokens = tokenize(source);
    parts_without_this(&tokens).is_some_and(|(parameters, body)| {
        let has_class = body.windows(3).any(|it| {
            matches!(it, [before, "class", after] if *before != "." && ![":", "("].contains(after))
        });
        (parameters.is_empty() && only_reads_name(&body))
            || results(&body).any(|result| has_class || is_own_function(result, &body))
    })
}

/// The parameters and the body's own tokens, unless the function is async or uses its `this`.
fn parts_without_this<'t, 'a>(tokens: &'t [&'a str]) -> Option<(&'t [&'a str], Vec<&'a str>)> {
    let (parameters, body) = split_function(tokens)?;
    let body = match body {
        ["=", ">", block @ ..] if block.first() == Some(&"{") => own_tokens(block),
        ["=", ">", expression @ ..] => [vec!["return"], own_tokens(expression)].concat(),
        block => own_tokens(block),
    };
    (!body.contains(&"this") && !parameters.contains(&"this")).then_some((parameters, body))
}

/// What follows each `return` of `body`.
fn results<'t, 'a>(body: &'t [&'a str]) -> impl Iterator<Item = &'t [&'a str]> {
    body.split(|&token| token == "return").skip(1)
}

/// Whether `body` is no more than `return name` or `return module.name`.
fn only_reads_name(body: &[&str]) -> bool {
    let mut tokens = body.to_vec();
    tokens.retain(|token| !["{", "}", ";"].contains(token));
    matches!(tokens[..], ["return", _] | ["return", _, ".", _])
}

/// Whether `result` is a function expression, or the name of a function that `body` declares.
fn is_own_function(result: &[&str], body: &[&str]) -> bool {
    // A minifier turns `setUp(f); return f` into `return setUp(f), f`.
    let statement = result.split(|&token| token == ";").next().unwrap_or(result);
    let last = statement.iter().rfind(|&&token| token != "}");
    let is_declared = |name: &&str| {
        body.windows(3).any(|it| match it {
            ["function", declared, "("] | [declared, "=", "function" | "async"] => declared == name,
            _ => false,
        })
    };
    matches!(result, ["function", ..] | ["async", "function", ..]) || last.is_some_and(is_declared)
}

/// The tokens of the parameters and those that follow them, for a plain or an arrow function.
pub(super) fn split_function<'t, 'a>(
    tokens: &'t [&'a str],
) -> Option<(&'t [&'a str], &'t [&'a str])> {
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

/// Whether `result`, which follows a `return`, is a class, a function, or a capitalised name that
/// is not a parameter.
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

    #[test]
    fn a_plain_factory_shows_its_handler_or_only_reads_a_name() {
        for source in [
            "() => class A { x = this.y }",
            "(Base = Object) => mix(class extends Base {})",
            "() => function (x) { this.x = x }",
            "() => { const make = function () {}; make.prototype.a = 1; return make; }",
            "function(){function e(){this.a=1}return e.prototype.b=2,e}",
            "() => Known",
            "function () { return handlers.Known; }",
        ] {
            assert!(is_plainly_factory(source), "{source}");
        }
    }

    #[test]
    fn a_handler_that_would_notice_a_call_is_no_plain_factory() {
        for source in [
            "() => void runs++",
            "() => next()",
            "(made) => made",
            "() => { runs++; return Known }",
            "() => list.forEach(function () {})",
            "(data) => log({ class: data.class, a: 1 })",
            "function () { this.Kind = class {}; return other }",
            "async () => class {}",
        ] {
            assert!(!is_plainly_factory(source), "{source}");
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
