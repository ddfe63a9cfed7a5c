//! One failure, reduced to what decides its group.

use std::borrow::Cow;
use std::fmt::Write;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::causes::cause::Chain;
use crate::causes::pattern::{Filling, Pattern};
use crate::causes::quotes::{Scalar, Scalars};
use crate::rows::history::Row;
use crate::rows::leaves::Leaf;
use crate::rows::value::clip;

const MAX_PATH_BYTES: usize = 1000;
pub const MAX_STEP_BYTES: usize = 100;

/// All that tells causes apart, besides their messages.
#[derive(Clone, Default)]
pub struct Kind {
    /// The path of the type that failed.
    pub path: String,
    pub name: String,
    /// The name of the innermost cause, if the error has one.
    pub cause_name: Option<String>,
    pub status: Option<u16>,
    pub code: Option<String>,
    subject: Option<String>,
    pub is_final: bool,
    /// For a child: the step of the journal's pipeline that it is under.
    pub each_step: Option<String>,
}

pub struct Failure<'a> {
    pub kind: Kind,
    /// The pattern of the innermost cause's message.
    pub pattern: Pattern,
    /// The pattern of the error that wraps that cause, if there is one.
    pub outer: Option<Pattern>,
    pub leaves: &'a [Leaf<'a>],
    /// The values that `pattern` quotes, at most one of each field.
    pub quoted: Vec<(&'a Scalar<'a>, Filling)>,
}

impl Kind {
    /// A map key for this kind together with `pattern`.
    pub fn key_with(&self, pattern: &Pattern) -> String {
        let mut key = String::with_capacity(128);
        let optional = [&self.cause_name, &self.code, &self.subject].map(Option::as_deref);
        // The lengths keep the parts from running into one another.
        for part in [Some(&*self.path), Some(&*self.name)]
            .into_iter()
            .chain(optional)
        {
            if let Some(part) = part {
                let _ = write!(key, "{} {part}", part.len());
            }
            key.push(',');
        }
        let _ = write!(key, "{},{},", self.status.unwrap_or(0), self.is_final);
        key + pattern.key()
    }
}

impl<'a> Failure<'a> {
    pub fn of(
        row: &Row,
        chain: &Chain,
        each_step: Option<&str>,
        leaves: &'a [Leaf<'a>],
        scalars: &'a Scalars<'a>,
    ) -> Self {
        let (outermost, cause) = (chain.outermost(), chain.causes().last());
        let mut quoted: Vec<(&Scalar, _)> = Vec::new();
        let pattern = cause
            .unwrap_or(outermost)
            .pattern(scalars, &mut |scalar, filling| {
                if quoted.iter().all(|(known, _)| known.field != scalar.field) {
                    quoted.push((scalar, filling));
                }
            });
        Self {
            kind: Kind {
                path: bounded(&row.path).into_owned(),
                name: outermost.name.clone(),
                cause_name: cause.map(|cause| cause.name.clone()),
                status: chain.status(),
                code: chain.code(),
                subject: chain.subject(),
                is_final: row.is_final(),
                each_step: each_step.map(|step| clip(step, MAX_STEP_BYTES).into_owned()),
            },
            pattern,
            outer: cause.map(|_| outermost.pattern(scalars, &mut |_, _| {})),
            leaves,
            quoted,
        }
    }
}

/// Shortens a very long path by replacing its start with a hash.
pub fn bounded(path: &str) -> Cow<'_, str> {
    if path.len() <= MAX_PATH_BYTES {
        return path.into();
    }
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(path);
    let end = &path[path.ceil_char_boundary(path.len() - MAX_PATH_BYTES)..];
    format!("{hash:x}…{end}").into()
}
