//! Notes what only the compiler can tell, and looks up what it has told so far.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use mnemonica_names::Name;
use oxc_span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Typer;
use super::infer::Literals;
use super::ty::Ty;
use crate::link::NodeId;
use crate::syntax::{Declaration, Expr, FileId, Function, Operand, Probe};

/// The compiler's answers. They are type aliases, in a module that is read like any other.
#[derive(Default)]
pub struct Answers {
    pub file: Option<FileId>,
    /// The name under which that module exports each.
    pub names: FxHashMap<Probe, Name>,
}

/// All that the compiler is to be asked.
#[derive(Default)]
pub struct Doubts {
    pub questions: IndexMap<Probe, Question>,
    /// The functions that are to be taken out of their context.
    pub detached: FxHashSet<Probe>,
    /// What takes the place of each `this`.
    pub replacements: FxHashMap<(FileId, Span), StandIn>,
    /// The types that each stands for: a handler may serve several.
    pub stand_ins: BTreeMap<StandIn, BTreeSet<String>>,
}

#[derive(Default)]
pub struct Question {
    /// The type parameters that the answer may leave open, after one for `this`.
    pub generics: Vec<String>,
    /// The field that the value is written over.
    pub inherited: Option<(StandIn, Name)>,
}

/// A constant that has the generated type of an instance, or of its parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StandIn {
    pub file: FileId,
    pub offset: u32,
    pub is_parent: bool,
}

impl<'m> Typer<'_, 'm> {
    /// The type of an operand: from its syntax, from the compiler, or [`Ty::Open`].
    pub(super) fn typed(&mut self, operand: &'m Operand, literals: Literals) -> Ty {
        match self.infer(&operand.expr, literals) {
            Some(ty) => ty,
            None => self.ask_about(operand, None),
        }
    }

    pub(super) fn ask_about(&mut self, operand: &Operand, inherited: Option<&Name>) -> Ty {
        let probe = operand.probe.as_ref();
        probe.map_or(Ty::Open, |probe| self.ask(probe, inherited))
    }

    /// With `inherited`, the answer is the type of the parent's field if the value fits that.
    pub(super) fn ask(&mut self, probe: &Probe, inherited: Option<&Name>) -> Ty {
        if Some(probe.file) == self.answers.file {
            return Ty::Open;
        }
        let inherited = inherited.zip(self.this.parent).map(|(name, parent)| {
            let stand_in = self.stand_in(probe.file, probe.span.start, parent, true);
            (stand_in, name.clone())
        });
        let generics = self.this.generics;
        let question = self.doubts.questions.entry(probe.clone()).or_default();
        question.inherited = inherited.or(question.inherited.take());
        question.generics = (generics.iter())
            .map(|&generic| self.linker.binding(generic).name.clone())
            .collect();
        self.answer(probe).unwrap_or(Ty::Open)
    }

    fn answer(&mut self, probe: &Probe) -> Option<Ty> {
        let name = self.answers.names.get(probe)?;
        let Expr::Symbol(alias) = self.linker.export(self.answers.file?, name)? else {
            return None;
        };
        let [Declaration::Alias { generics, body }] = &self.linker.binding(*alias).declarations[..]
        else {
            return None;
        };
        let mut arguments = vec![self.this.ty.clone()];
        arguments.extend(self.this.generics.iter().map(|&it| self.argument(it)));
        let arguments = generics.iter().copied().zip(arguments);
        Some(self.with_arguments(arguments, |typer| typer.resolve(body)))
    }

    /// Lets the compiler see the instance at hand as the `this` of a method.
    pub(super) fn bind_method(&mut self, value: &Expr) {
        match value {
            Expr::Function(function) if !function.is_arrow && function.this.is_none() => {
                self.bind_this(function, true, |_, _| false);
            }
            Expr::Doubtful(inner) => self.bind_method(inner),
            _ => {}
        }
    }

    /// Chooses a stand-in for each `this` in `function`. Where it reads a field that still has the
    /// parent's value, it is the parent: `is_parents` decides, from the field's name and the number
    /// of effects before the read. Elsewhere it is the current instance, if `is_untyped`.
    pub(super) fn bind_this(
        &mut self,
        function: &Function,
        is_untyped: bool,
        is_parents: impl Fn(&Name, usize) -> bool,
    ) {
        self.doubts
            .detached
            .extend(function.misleading_place.clone());
        let (&Ty::Instance(node), Some(first)) = (&self.this.ty, function.mentions.first()) else {
            return;
        };
        for mention in &function.mentions {
            let place = (mention.file, mention.span);
            let parent = self.this.parent.filter(|&parent| {
                matches!(&mention.reads, Some((name, effects))
                    if is_parents(name, *effects) && self.field_of(Some(parent), name).is_possible())
            });
            if let Some(parent) = parent {
                let stand_in = self.stand_in(first.file, first.span.start, parent, true);
                self.doubts.replacements.insert(place, stand_in);
            } else if is_untyped && mention.is_keyword {
                let stand_in = self.stand_in(first.file, first.span.start, node, false);
                self.doubts.replacements.entry(place).or_insert(stand_in);
            }
        }
    }

    fn stand_in(&mut self, file: FileId, offset: u32, node: NodeId, is_parent: bool) -> StandIn {
        let stand_in = StandIn {
            file,
            offset,
            is_parent,
        };
        let types = self.doubts.stand_ins.entry(stand_in).or_default();
        types.insert(self.names[&node].main.clone());
        stand_in
    }
}
