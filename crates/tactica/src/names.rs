//! Type names: which are valid, what generated code calls them, and how text is quoted there.

use std::fmt::Write;

use mnemonica_names::Name;
use mnemonica_names::path::{Path, check_name};
use oxc_syntax::identifier::{is_identifier_name, is_identifier_part, is_identifier_start};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::helpers::Helper;

pub fn is_type_name(name: &Name) -> bool {
    check_name(name).is_ok()
}

pub fn split_path(path: &Name) -> Vec<Name> {
    Path::new(path).segments().map(Name::from).collect()
}

pub fn join_path<'n>(names: impl IntoIterator<Item = &'n Name>) -> Name {
    let names: Vec<&[u16]> = names.into_iter().map(Name::units).collect();
    Name::from(&names.join(&u16::from(b'.'))[..])
}

/// A string literal. Nothing in `text` can end it, or the line.
pub fn quote(text: &Name) -> String {
    let mut quoted = String::from("'");
    for character in text.chars() {
        match character {
            Ok(special @ ('\'' | '\\')) => quoted.extend(['\\', special]),
            Ok(plain)
                if !plain.is_control()
                    && !matches!(plain, '\u{2028}' | '\u{2029}' | '\u{fffd}') =>
            {
                quoted.push(plain);
            }
            Ok(unseen) => _ = write!(quoted, "\\u{:04x}", u32::from(unseen)),
            Err(unit) => _ = write!(quoted, "\\u{unit:04x}"),
        }
    }
    quoted + "'"
}

/// A property key or export name: bare where that is allowed, and otherwise quoted.
pub fn key(name: &Name) -> String {
    let text = name.to_string();
    if is_identifier_name(&text) {
        text
    } else {
        quote(name)
    }
}

/// A member of an object type, without its separator.
pub fn property(name: &Name, ty: &str, optional: bool, readonly: bool) -> String {
    let (lead, mark) = (
        if readonly { "readonly " } else { "" },
        if optional { "?" } else { "" },
    );
    let key = array_index(name).unwrap_or_else(|| key(name));
    format!("{lead}{key}{mark}: {ty}")
}

/// The digits of a key such as `0`, which `keyof` takes for a number unless it is quoted.
pub fn array_index(name: &Name) -> Option<String> {
    let digits = name.to_string().parse::<u32>().ok()?.to_string();
    name.is(&digits).then_some(digits)
}

/// `text` with an underscore for whatever an identifier cannot hold.
pub fn identifier(text: &str) -> String {
    let lead = if text.starts_with(is_identifier_start) {
        ""
    } else {
        "_"
    };
    let rest = text.chars().map(|found| {
        if is_identifier_part(found) {
            found
        } else {
            '_'
        }
    });
    lead.chars().chain(rest).collect()
}

/// Where generated code keeps the constructor of the type at `path`.
pub fn constructor_type(collection: Option<&str>, path: &Name) -> String {
    match collection {
        None => format!("$Constructors[{}]", quote(path)),
        Some(label) => format!("$Collections[{}][{}]", quote(&label.into()), quote(path)),
    }
}

/// Hands out names that differ from one another.
#[derive(Default)]
pub struct Scope {
    taken: FxHashSet<String>,
    /// The last number tried for each name, so that many namesakes stay linear.
    numbers: FxHashMap<String, usize>,
}

impl Scope {
    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes exactly this name, and tells whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        !self.has(name) && self.taken.insert(name.to_owned())
    }

    /// Takes `wanted`, or failing that `wanted$2`, `wanted$3` and so on.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.reserve(&name) {
            let number = self.numbers.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}${number}");
        }
        name
    }
}

/// What a type is known by when names are given out.
pub struct Candidate<'g> {
    pub name: &'g Name,
    pub parent: Option<usize>,
    pub collection: Option<&'g str>,
    /// The name of its collection's own registry.
    pub registry: Option<&'g str>,
}

/// What generated code calls one type.
pub struct TypeNames {
    /// `A_B`
    pub main: String,
    /// `BInstance`, or `A_BInstance` if there are several `B`.
    pub instance: String,
    /// `Zoo_A_B`, in a collection that has the registry `Zoo`.
    pub qualified: Option<String>,
    /// Private: the fields and subtypes, without the instance methods.
    pub members: String,
    /// Private: the promise that an async construction gives.
    pub pending: String,
}

/// Names that generated code needs for itself.
const RESERVED: [&str; 7] = [
    "InstanceResult",
    "BareInstance",
    "Lacking",
    "GeneratedRegistry",
    "$Collections",
    "$Constructors",
    "globalThis",
];

/// Names every type. Those of the default collection, which come first, choose first.
pub fn name_types(types: &[Candidate]) -> (Vec<TypeNames>, Scope) {
    let mut scope = Scope::default();
    for name in RESERVED
        .into_iter()
        .chain(Helper::ALL.map(|helper| helper.name()))
    {
        scope.reserve(name);
    }
    let leaves: Vec<String> = types
        .iter()
        .map(|it| identifier(&it.name.to_string()))
        .collect();
    let mut mains: Vec<String> = Vec::new();
    let mut namesakes: FxHashMap<&str, usize> = FxHashMap::default();
    for (candidate, leaf) in types.iter().zip(&leaves) {
        *namesakes.entry(leaf).or_default() += 1;
        let wanted = match (candidate.parent, candidate.collection) {
            (Some(parent), _) => format!("{}_{leaf}", mains[parent]),
            (None, Some(collection)) if scope.has(leaf) => {
                format!("{}_{leaf}", identifier(collection))
            }
            (None, _) => leaf.clone(),
        };
        mains.push(scope.claim(&wanted));
    }
    let mut paths: Vec<String> = Vec::new();
    for (candidate, leaf) in types.iter().zip(&leaves) {
        let above = candidate.parent.map(|parent| &*paths[parent]);
        paths.push(format!(
            "{}_{leaf}",
            above.or(candidate.registry).unwrap_or_default()
        ));
    }
    let name = |(index, main): (usize, String)| {
        let leaf = &leaves[index];
        let path = types[index].registry.map(|_| &paths[index]);
        let stem = if namesakes[leaf.as_str()] == 1 {
            leaf
        } else {
            &main
        };
        TypeNames {
            instance: scope.claim(&format!("{stem}Instance")),
            qualified: path
                .filter(|path| **path != main)
                .map(|path| scope.claim(path)),
            members: scope.claim(&format!("{main}$Members")),
            pending: scope.claim(&format!("{main}$Pending")),
            main,
        }
    };
    (mains.into_iter().enumerate().map(name).collect(), scope)
}

#[cfg(test)]
mod tests {
    use oxc_allocator::Allocator;
    use oxc_parser::Parser;
    use oxc_span::SourceType;
    use proptest::prelude::*;

    use super::*;

    fn awkward_names() -> impl Strategy<Value = Name> {
        let unit = prop_oneof![
            any::<u16>(),
            0..128_u16,
            Just(0x2028),
            Just(0xd800),
            Just(0xfffd)
        ];
        prop::collection::vec(unit, 0..8).prop_map(|units| Name::from(&units[..]))
    }

    proptest! {
        #[test]
        fn quoted_text_parses_back_to_itself(name in awkward_names()) {
            let (allocator, quoted) = (Allocator::default(), quote(&name));
            let parsed = Parser::new(&allocator, &quoted, SourceType::ts()).parse_expression();
            let Ok(oxc_ast::ast::Expression::StringLiteral(literal)) = parsed else { panic!("{quoted}") };
            prop_assert_eq!(crate::lower::string(&literal), name);
        }

        #[test]
        fn types_get_distinct_identifiers(names in prop::collection::vec(awkward_names(), 1..8)) {
            let types: Vec<_> = (names.iter().chain(&names).enumerate())
                .map(|(index, name)| Candidate { name, parent: (index % 3 == 1).then_some(0), collection: None, registry: None })
                .collect();
            let (given, _) = name_types(&types);
            let all: FxHashSet<_> = given.iter().flat_map(|it| [&it.main, &it.instance]).collect();
            prop_assert_eq!(all.len(), 2 * types.len());
            prop_assert!(all.iter().all(|name| is_identifier_name(name)));
        }
    }
}
