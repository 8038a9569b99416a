//! Leo's shortcut for states: the rest of a long chain of completions, remembered.
//!
//! A position is filled from the latest origin to the earliest, so what remains to be done depends
//! only on the items that have arrived and on the next token. When that situation has been seen
//! before, the steps that mattered then are repeated, and those that only completed are skipped.
//!
//! The skipped completions are real, and a tree needs them. So such a set is marked `skipped`, and
//! `forest/replay.rs` runs the completer again there. It can, because a step with any item that waits
//! or scans is never left out.

use super::cache::{State, Step};
use super::stack::{FrameId, Group, Stack};
use crate::base::Position;
use crate::engine::Tuning;
use late_grammar::tables::Class;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The next token and the pending groups. Origins are given by position, since frames are reused.
type Situation = (Class, [(Position, State); Tuning::CHAIN_GROUPS]);

/// See the module.
#[derive(Clone, Default)]
pub(super) struct Chains {
    known: FxHashMap<Situation, Range<usize>>,
    /// The steps that mattered, with their origins.
    steps: Vec<(FrameId, Step)>,
    /// The situations met in this position, and where their steps begin.
    marks: Vec<(Situation, usize)>,
}

impl Chains {
    /// The steps that followed from `pending` before, if it is known. If not, it may be remembered:
    /// near the top of a chain, where the next one will join it, and now and then further down.
    #[inline]
    pub fn recall(
        &mut self,
        class: Class,
        pending: &[Group],
        stack: &Stack,
        depth: u32,
    ) -> Option<Range<usize>> {
        let is_marked = depth < 4 || depth.is_power_of_two();
        if pending.len() > Tuning::CHAIN_GROUPS || (self.known.is_empty() && !is_marked) {
            return None;
        }
        let mut situation = (class, [(Position::FIRST, State::EMPTY); Tuning::CHAIN_GROUPS]);
        for (slot, group) in situation.1.iter_mut().zip(pending) {
            *slot = (stack.frame(group.origin).position, group.state);
        }
        let known = self.known.get(&situation).cloned();
        if known.is_none() && is_marked {
            self.marks.push((situation, self.steps.len()));
        }
        known
    }

    pub fn step(&self, index: usize) -> (FrameId, Step) {
        self.steps[index]
    }

    /// Notes a step of the chain. Those from position 0 always matter, for the verdict.
    pub fn note(&mut self, origin: FrameId, step: Step) {
        if (origin == FrameId::FIRST || step.lives()) && !self.marks.is_empty() {
            self.steps.push((origin, step));
        }
    }

    /// Ends the position. Returns the bytes that it added.
    pub fn finish(&mut self) -> usize {
        let (end, marks) = (self.steps.len(), self.marks.len());
        let steps = self.marks.first().map_or(0, |mark| end - mark.1);
        self.known.extend(self.marks.drain(..).map(|(situation, start)| (situation, start..end)));
        steps * size_of::<(FrameId, Step)>() + marks * 2 * size_of::<(Situation, Range<usize>)>()
    }
}
