//! The questions about a function's source.

use napi_derive::napi;

use crate::source::function::{self, Kind};
use crate::source::{factory, private_state};

/// What the tokens of a function tell.
#[napi(object, object_from_js = false)]
pub struct SourceFacts {
    /// How it is written. A bound function and a Proxy are `hidden`.
    #[napi(ts_type = "'class' | 'arrow' | 'builtIn' | 'hidden' | 'ordinary'")]
    pub kind: &'static str,
    /// It reads its own `new.target`.
    pub reads_new_target: bool,
    /// It calls `eval` directly.
    pub calls_eval: bool,
    /// It has `delete this.name` or `delete this[key]`.
    pub deletes_field: bool,
    /// It is a class that lets no other code have `this` before it has used a property of it.
    pub keeps_this: bool,
    /// It names a private member, or calls a compiler's helper for one.
    pub uses_private_member: bool,
    /// Given as a handler, it may be called at once to see if it is a factory.
    pub is_plainly_factory: bool,
}

/// Reads the source of a function.
#[napi(catch_unwind)]
pub fn read_source(source: String) -> SourceFacts {
    let facts = function::facts(&source);
    SourceFacts {
        kind: match facts.kind {
            Kind::Class => "class",
            Kind::Arrow => "arrow",
            Kind::BuiltIn => "builtIn",
            Kind::Hidden => "hidden",
            Kind::Ordinary => "ordinary",
        },
        reads_new_target: facts.reads_new_target,
        calls_eval: facts.calls_eval,
        deletes_field: facts.deletes_field,
        keeps_this: facts.keeps_this,
        uses_private_member: facts.uses_private_member,
        is_plainly_factory: factory::is_plainly_factory(&source),
    }
}

/// Whether the function with this source may be called to see if it gives a handler.
#[napi(catch_unwind)]
pub fn can_be_factory(source: String, may_be_handler: bool) -> bool {
    factory::can_be_factory(&source, may_be_handler)
}

/// The name of a private member that the class with this source gives its instances.
#[napi(catch_unwind)]
pub fn first_private_member(source: String) -> Option<String> {
    private_state::first_private_member(&source).map(str::to_owned)
}
