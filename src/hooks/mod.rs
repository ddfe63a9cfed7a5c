//! Hooks: which callbacks a namespace, a collection or a type has registered.

pub mod pipeline;

use crate::error::{Error, Result};
use crate::name::Name;

/// The id of a callback. The function itself stays in JavaScript, with the owner of the hooks.
pub type CallbackId = u32;

/// A moment in a construction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Before the handler runs.
    PreCreation,
    /// Once the instance is complete.
    PostCreation,
    /// Instead of [`Self::PostCreation`], when the construction has failed.
    CreationError,
}

impl Phase {
    /// Every phase, with the name that users write.
    pub const ALL: [(Self, &str); 3] = [
        (Self::PreCreation, "preCreation"),
        (Self::PostCreation, "postCreation"),
        (Self::CreationError, "creationError"),
    ];

    /// The phase that users call `name`.
    pub fn named(name: &Name) -> Result<Self> {
        let found = Self::ALL.iter().find(|(_, known)| name.is(known));
        found.map(|&(phase, _)| phase).ok_or(Error::UnknownPhase)
    }
}

/// The callbacks of one namespace, collection or type.
#[derive(Default)]
pub struct Hooks {
    by_phase: [Vec<CallbackId>; 3],
    flow_checker: Option<CallbackId>,
}

impl Hooks {
    /// Appends a hook, unless the phase has it already.
    pub fn register(&mut self, phase: Phase, callback: CallbackId) {
        let callbacks = &mut self.by_phase[phase as usize];
        if !callbacks.contains(&callback) {
            callbacks.push(callback);
        }
    }

    /// Removes a hook, and says whether the phase had it.
    pub fn unregister(&mut self, phase: Phase, callback: CallbackId) -> bool {
        let callbacks = &mut self.by_phase[phase as usize];
        let position = callbacks.iter().position(|&known| known == callback);
        position.map(|index| callbacks.remove(index)).is_some()
    }

    /// Sets the flow checker, in place of any earlier one.
    pub fn set_flow_checker(&mut self, callback: CallbackId) {
        self.flow_checker = Some(callback);
    }

    /// Whether `callback` is the flow checker or a hook of any phase.
    pub fn uses(&self, callback: CallbackId) -> bool {
        self.by_phase
            .iter()
            .flatten()
            .chain(&self.flow_checker)
            .any(|&known| known == callback)
    }

    /// The hooks of a phase, in the order of their registration.
    pub fn of(&self, phase: Phase) -> &[CallbackId] {
        &self.by_phase[phase as usize]
    }

    /// A bit for each phase in which something would run, in the order of [`Phase::ALL`].
    pub fn active_phases(&self) -> u8 {
        let is_active = |phase| self.flow_checker.is_some() || !self.of(phase).is_empty();
        Phase::ALL
            .iter()
            .map(|&(phase, _)| u8::from(is_active(phase)) << phase as u8)
            .sum()
    }
}
