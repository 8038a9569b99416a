//! A stack of states whose reductions can be taken back, since a refused token must change nothing.
//!
//! The top state is held apart, so a reduction only reads the others. An empty rule is the exception,
//! and what it overwrites is saved.

use late_grammar::tables::LrState;

/// The top of a stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Top {
    pub state: LrState,
    /// How many states lie below it.
    pub depth: usize,
}

#[derive(Clone, Default)]
pub(super) struct Stack {
    /// As it was after the last shift.
    top: Top,
    /// The first `top.depth` are in use.
    below: Vec<LrState>,
    /// What has been overwritten among those since the last shift, and where.
    saved: Vec<(usize, LrState)>,
}

impl Stack {
    pub fn reset(&mut self, start: LrState) {
        self.top = Top { state: start, depth: 0 };
        self.below.clear();
        self.below.reserve(32);
        self.saved.clear();
    }

    #[inline(always)]
    pub fn top(&self) -> Top {
        self.top
    }

    /// The states below the top.
    pub fn below(&self) -> &[LrState] {
        &self.below[..self.top.depth]
    }

    /// The top once `len` states have been popped from `top`, and the `goto` of the next one pushed.
    #[inline(always)]
    pub fn reduce(&mut self, top: Top, len: u32, goto: impl FnOnce(LrState) -> LrState) -> Top {
        if len == 0 {
            if top.depth < self.top.depth {
                self.saved.push((top.depth, self.below[top.depth]));
            }
            self.bury(top);
        }
        let depth = top.depth + 1 - len as usize;
        Top { state: goto(self.below[depth - 1]), depth }
    }

    /// Keeps the reductions that led to `top`, and pushes `state`.
    #[inline(always)]
    pub fn shift(&mut self, top: Top, state: LrState) {
        self.bury(top);
        self.top = Top { state, depth: top.depth + 1 };
        self.saved.clear();
    }

    /// Takes back the reductions since the last shift.
    pub fn restore(&mut self) {
        while let Some((depth, state)) = self.saved.pop() {
            self.below[depth] = state;
        }
    }

    /// Replaces all but the first `kept` states by `states`, of which there is at least one.
    pub fn graft(&mut self, kept: usize, states: &[LrState]) {
        self.below.truncate(kept);
        self.below.extend(states);
        self.top = Top { state: states[states.len() - 1], depth: self.below.len() - 1 };
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.below[..])
    }

    #[inline(always)]
    fn bury(&mut self, top: Top) {
        match self.below.get_mut(top.depth) {
            Some(place) => *place = top.state,
            None => self.below.push(top.state),
        }
    }
}
