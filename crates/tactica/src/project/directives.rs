//! Reads the `/// <reference path="..." />` lines that a source may start with.

/// The files that they name, as written.
pub fn referenced_paths(text: &str) -> Vec<&str> {
    let mut paths = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start();
        let end = match rest.get(..2) {
            Some("//" | "#!") => "\n",
            Some("/*") => "*/",
            _ => return paths,
        };
        let (comment, after) = rest[2..].split_once(end).unwrap_or((&rest[2..], ""));
        paths.extend(
            rest.starts_with("///")
                .then(|| path_in(&comment[1..]))
                .flatten(),
        );
        rest = after;
    }
}

fn path_in(comment: &str) -> Option<&str> {
    let attributes = comment.trim_start().strip_prefix("<reference")?;
    let (_, value) = attributes.split_once(" path")?;
    let value = value.trim_start().strip_prefix('=')?.trim_start();
    let quote = value.chars().next().filter(|it| matches!(it, '"' | '\''))?;
    value[1..].split(quote).next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_those_above_the_first_statement_count() {
        let text = "#!/bin/node\n/* é */ /// <reference path=\"a.ts\" />\n// <reference path='no' />\n\
            /// <reference types='path' />\n///<reference path = 'b' />\nlet é;\n/// <reference path='c' />";
        assert_eq!(referenced_paths(text), ["a.ts", "b"]);
    }
}
