//! Leo's shortcut for states: the rest of a long chain of completions, remembered.
//!
//! A position is filled from the latest origin to the earliest, so what remains to be done depends
//! only on the items that have arrived and on the next token. When that situation has been seen
//! before, the transitions that mattered then are repeated, and those that only completed are skipped.
//!
//! The skipped completions are real, and a tree needs them. So such a set is marked `abridged`, and
//! `forest/replay.rs` runs the completer again there. It can, because a transition with any item that
//! waits or scans is never left out.

use super::stack::{FrameId, Group, Stack};
use crate::base::Position;
use crate::engine::Tuning;
use crate::engine::cache::{State, Transition};
use late_grammar::tables::Class;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The next token and the pending groups. Origins are given by position, since frames are reused.
type Situation = (Class, [(Position, State); Tuning::CHAIN_GROUPS]);

/// See the module.
#[derive(Clone, Default)]
pub(super) struct Chains {
    known: FxHashMap<Situation, Range<usize>>,
    /// The transitions that mattered, with their origins. Those are frames below the pending ones, so
    /// while a situation can recur they are live, and keep their ids.
    transitions: Vec<(FrameId, Transition)>,
    /// The situations met in this position, and where their transitions begin.
    marks: Vec<(Situation, usize)>,
}

impl Chains {
    /// The transitions that followed from `pending` before, if it is known. If not, it may be remembered.
    #[inline]
    pub fn recall(
        &mut self,
        class: Class,
        pending: &[Group],
        stack: &Stack,
        depth: u32,
    ) -> Option<Range<usize>> {
        let is_marked = Tuning::remembers_chain_at(depth);
        if pending.len() > Tuning::CHAIN_GROUPS || (self.known.is_empty() && !is_marked) {
            return None;
        }
        let mut situation = (class, [(Position::FIRST, State::EMPTY); Tuning::CHAIN_GROUPS]);
        for (slot, group) in situation.1.iter_mut().zip(pending) {
            *slot = (stack.frame(group.origin).position, group.state);
        }
        let known = self.known.get(&situation).cloned();
        if known.is_none() && is_marked {
            self.marks.push((situation, self.transitions.len()));
        }
        known
    }

    pub fn transition(&self, index: usize) -> (FrameId, Transition) {
        self.transitions[index]
    }

    /// Notes a transition of the chain. Those from position 0 always matter, for the verdict.
    pub fn note(&mut self, origin: FrameId, transition: Transition) {
        if (origin == FrameId::FIRST || transition.lives()) && !self.marks.is_empty() {
            self.transitions.push((origin, transition));
        }
    }

    /// Ends the position. Returns the bytes that it added.
    pub fn finish(&mut self) -> usize {
        let (end, marks) = (self.transitions.len(), self.marks.len());
        let transitions = self.marks.first().map_or(0, |mark| end - mark.1);
        self.known.extend(self.marks.drain(..).map(|(situation, start)| (situation, start..end)));
        transitions * size_of::<(FrameId, Transition)>()
            + marks * 2 * size_of::<(Situation, Range<usize>)>()
    }
}
