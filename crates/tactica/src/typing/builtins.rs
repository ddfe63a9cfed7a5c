//! What the standard library's commonest functions give.
//!
//! `$Returned<typeof f>` would do for most, but it reads badly, and it cannot see the arguments on
//! which the result of a generic function depends.

use super::Typer;
use super::infer::{Literals, awaited, element_of};
use super::ty::{ANY, BOOLEAN, NUMBER, STRING, Shape, Ty, UNDEFINED};
use crate::syntax::{Call, Expr};

impl<'m> Typer<'_, 'm> {
    pub(super) fn builtin(&mut self, name: &str, call: &'m Call) -> Option<Ty> {
        let mut first = |literals| {
            call.arguments
                .first()
                .map(|argument| self.infer(argument, literals))
        };
        Some(match name {
            "String" | "JSON.stringify" | "crypto.randomUUID" => STRING,
            "Number" | "parseInt" | "parseFloat" | "Date.now" | "Date.parse"
            | "performance.now" => NUMBER,
            "Boolean" | "Array.isArray" => BOOLEAN,
            "Symbol" | "Symbol.for" => Ty::Keyword("symbol"),
            "BigInt" => Ty::Keyword("bigint"),
            "JSON.parse" | "Object.create" => ANY,
            "Object.keys" => Ty::Array(Box::new(STRING)),
            "structuredClone" => first(Literals::Widen)?,
            "Object.freeze" => Ty::global("Readonly", vec![first(Literals::Widen)?]),
            "Promise.resolve" => Ty::global("Promise", vec![awaited(first(Literals::Widen)?)]),
            "Array.from" if call.arguments.len() == 1 => {
                Ty::Array(Box::new(element_of(first(Literals::Widen)?)))
            }
            "Object.assign" => {
                let mut merged = Shape::default();
                for source in &call.arguments {
                    let source = self.infer(source, Literals::Widen);
                    merged.overlay(self.copied_shape(source));
                }
                Ty::Object(Box::new(merged))
            }
            _ => name.starts_with("Math.").then_some(NUMBER)?,
        })
    }

    pub(super) fn builtin_method(
        &mut self,
        receiver: &Ty,
        method: &str,
        call: &'m Call,
    ) -> Option<Ty> {
        Some(match (receiver, method, &call.arguments[..]) {
            (Ty::Array(element), "map", [Expr::Function(callback)]) => Ty::Array(Box::new(
                self.apply(callback, vec![(**element).clone(), NUMBER], Vec::new()),
            )),
            (Ty::Array(_), "filter" | "slice" | "concat" | "sort" | "reverse", _) => {
                receiver.clone()
            }
            (Ty::Array(element), "find" | "at", _) => Ty::union([(**element).clone(), UNDEFINED]),
            (Ty::Array(_), "reduce", [_, initial]) => self.infer(initial, Literals::Widen),
            (Ty::Array(_), "join", _)
            | (&NUMBER, "toFixed" | "toString", _)
            | (&STRING, "slice" | "replace" | "trim" | "toLowerCase" | "toUpperCase", _) => STRING,
            (_, "toISOString", []) if receiver.arguments_of("Date").is_some() => STRING,
            _ => return None,
        })
    }
}
