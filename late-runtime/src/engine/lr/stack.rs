//! A stack of states whose reductions can be taken back, since a refused token must change nothing.
//!
//! The top state is held apart, so a reduction only reads the others. An empty rule is the exception,
//! and what it overwrites is saved.

use late_grammar::tables::LrState;

/// The top of a stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Top {
    pub state: LrState,
    /// How many states lie below it, which is also the number of symbols that await their parent.
    pub depth: usize,
}

/// The states below a [`Top`], and room for more.
#[derive(Clone, Default)]
pub(super) struct Stack {
    states: Vec<LrState>,
    saved: Vec<(usize, LrState)>,
}

/// A stack on loan to a sprint. It cannot grow.
pub(super) struct Room<'a> {
    pub states: &'a mut [LrState],
    /// What has been overwritten since the last shift, and where.
    pub saved: &'a mut Vec<(usize, LrState)>,
}

impl Stack {
    pub fn reset(&mut self) {
        self.states.clear();
        self.saved.clear();
    }

    /// The states below `top`.
    pub fn below(&self, top: Top) -> &[LrState] {
        &self.states[..top.depth]
    }

    /// The stack, with some room above `top`.
    #[inline(always)]
    pub fn lend(&mut self, top: Top) -> Room<'_> {
        if self.states.len() < top.depth + 16 {
            self.states.resize(2 * top.depth + 64, LrState::default());
        }
        Room { states: &mut self.states, saved: &mut self.saved }
    }

    /// Replaces all but the first `kept` states by `states`, of which there is at least one.
    pub fn graft(&mut self, kept: usize, states: &[LrState]) -> Top {
        let end = kept + states.len();
        self.states.resize(self.states.len().max(end), LrState::default());
        self.states[kept..end].copy_from_slice(states);
        Top { state: states[states.len() - 1], depth: end - 1 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.states[..])
    }
}

impl Room<'_> {
    #[inline(always)]
    pub fn has_room(&self, top: Top) -> bool {
        top.depth < self.states.len()
    }

    /// Puts the state of `top` with those below it, if there is room. What was there is saved if it
    /// `is_needed` when the reductions are taken back.
    #[inline(always)]
    pub fn bury(&mut self, top: Top, is_needed: bool) -> bool {
        let Some(place) = self.states.get_mut(top.depth) else { return false };
        let old = std::mem::replace(place, top.state);
        if is_needed {
            self.saved.push((top.depth, old));
        }
        true
    }

    /// Keeps the reductions since the last shift.
    #[inline(always)]
    pub fn commit(&mut self) {
        self.saved.clear();
    }

    /// Takes them back.
    #[inline(always)]
    pub fn restore(&mut self) {
        while let Some((depth, state)) = self.saved.pop() {
            self.states[depth] = state;
        }
    }
}
