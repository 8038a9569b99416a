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

/// The states below a [`Top`], and some that have been popped.
#[derive(Clone, Default)]
pub(super) struct Stack {
    states: Vec<LrState>,
    /// What has been overwritten since the last shift, and where.
    saved: Vec<(usize, LrState)>,
}

impl Stack {
    pub fn reset(&mut self) {
        self.states.clear();
        self.states.resize(32, LrState::default());
        self.saved.clear();
    }

    /// The states below `top`.
    pub fn below(&self, top: Top) -> &[LrState] {
        &self.states[..top.depth]
    }

    /// The top once `len` states have been popped from `top`, and the `goto` of the next one pushed.
    /// The last shift left the first `kept` states.
    #[inline(always)]
    pub fn reduce(
        &mut self,
        top: Top,
        len: u32,
        kept: usize,
        goto: impl FnOnce(LrState) -> LrState,
    ) -> Top {
        if len == 0 {
            if top.depth < kept {
                self.saved.push((top.depth, self.states[top.depth]));
            }
            self.bury(top);
        }
        let depth = top.depth + 1 - len as usize;
        Top { state: goto(self.states[depth - 1]), depth }
    }

    /// Keeps the reductions that led to `top`, and pushes `state`.
    #[inline(always)]
    pub fn shift(&mut self, top: Top, state: LrState) -> Top {
        self.bury(top);
        self.saved.clear();
        Top { state, depth: top.depth + 1 }
    }

    /// Takes back the reductions since the last shift.
    pub fn restore(&mut self) {
        while let Some((depth, state)) = self.saved.pop() {
            self.states[depth] = state;
        }
    }

    /// Replaces all but the first `kept` states by `states`, of which there is at least one.
    pub fn graft(&mut self, kept: usize, states: &[LrState]) -> Top {
        self.states.truncate(kept);
        self.states.extend(states);
        Top { state: states[states.len() - 1], depth: self.states.len() - 1 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.states[..])
    }

    #[inline(always)]
    fn bury(&mut self, top: Top) {
        match self.states.get_mut(top.depth) {
            Some(place) => *place = top.state,
            None => self.states.push(top.state),
        }
    }
}
