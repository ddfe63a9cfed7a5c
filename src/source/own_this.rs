//! Whether other code can get hold of a class's `this` before the class has used it.

use super::tokens::before_parentheses;

/// Whether `tokens` are a class whose constructor and fields do nothing with `this` but read,
/// assign and delete its properties. A base class, `eval` or a call on `this` could do anything.
pub fn keeps_this(tokens: &[&str]) -> bool {
    let code = without_public_methods(tokens);
    code.first() == Some(&"class")
        && (0..code.len()).all(|at| match &code[at..] {
            ["extends" | "super" | "eval" | "\\", ..] | ["new", ".", "target", ..] => false,
            ["this", ".", "#", _, after @ ..] | ["this", ".", _, after @ ..] => !is_call(after),
            ["this", ..] => is_assigned_to(&code[..at]),
            _ => true,
        })
}

/// Whether the tokens before `this` begin the statement `Object.assign(this, …)`.
fn is_assigned_to(before: &[&str]) -> bool {
    matches!(before, [.., "{" | "}" | ";", "Object", ".", "assign", "("])
}

/// Whether the tokens after a property call it. `(this.f)()` counts, since it also passes `this`.
fn is_call(after: &[&str]) -> bool {
    let closing = after.iter().take_while(|&&token| token == ")").count();
    // `0` stands for any literal. Straight after a property, that is a tagged template.
    matches!(after[closing..], ["(" | "0", ..] | ["?", ".", "(", ..])
}

/// Drops the bodies of public methods and accessors. They cannot run until a property of `this` has
/// been used, because they are on the prototype.
fn without_public_methods<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let mut code = Vec::new();
    let (mut depth, mut is_in_method) = (0, false);
    for (at, &token) in tokens.iter().enumerate() {
        if depth == 1 && token == "{" {
            is_in_method = ends_in_head_of_public_method(&tokens[..at]);
        }
        depth += i32::from(matches!(token, "{" | "(" | "["));
        depth -= i32::from(matches!(token, "}" | ")" | "]"));
        is_in_method &= depth > 1;
        if !is_in_method {
            code.push(token);
        }
    }
    code
}

fn ends_in_head_of_public_method(tokens: &[&str]) -> bool {
    let [before @ .., ")"] = tokens else {
        return false;
    };
    // `0` stands for any literal, which might be `'constructor'`.
    !matches!(
        before_parentheses(before),
        [.., "constructor" | "0"] | [.., "#", _]
    )
}

#[cfg(test)]
mod tests {
    use super::super::tokens::tokenize;
    use super::*;

    #[test]
    fn properties_and_public_methods_give_nothing_away() {
        for source in [
            "class {}",
            "class A { b = this.a + 1; #c = 2; constructor() { this.d = f(this.#c, this.a.g()) } }",
            "class { constructor() { delete this.a } b(c = 1) { f(this) } get d() { return this } }",
            "class { constructor(fields) { Object.assign(this, fields) } }",
            "class { constructor() { this.a = 'f(this)' /* this */ } }",
        ] {
            assert!(keeps_this(&tokenize(source)), "{source}");
        }
    }

    #[test]
    fn anything_else_may() {
        for source in [
            "function () { this.a = 1 }",
            "class extends B {}",
            "class { a() {} constructor() { f(this) } }",
            "class { 'constructor'() { f(this) } }",
            "class { constr\\u0075ctor() { f(this) } }",
            "class { a = () => { f(this) } }",
            "class { a = { b: this } }",
            "class { get #a() { return f(this) } }",
            "class { a = f; b = this.a() }",
            "class { a = f; b = (this.a)() }",
            "class { #a = f; b = this.#a?.() }",
            "class { a = f; b = this.a`` }",
            "class { a = eval('f(this)') }",
            "class { constructor() { f(new.target) } }",
            "class { constructor() { f(Object.assign(this, {})) } }",
            "class { constructor() { Object.assign(other, this) } }",
            "class { a = super.valueOf() }",
        ] {
            assert!(!keeps_this(&tokenize(source)), "{source}");
        }
    }
}
