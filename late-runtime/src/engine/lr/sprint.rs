//! Tokens in the common case, in registers: no conflict is open, and none is in the way.

use super::Lr;
use super::stack::Top;
use crate::base::Position;
use crate::engine::{Purpose, Reduction};
use late_grammar::tables::{Action, Class, LrCells, LrState};

/// The engine while it takes a run of tokens. It cannot fail, and tells no meter, so whoever began it
/// keeps it short.
pub(crate) struct Sprint<'a> {
    lr: &'a mut Lr,
    cells: LrCells<'a>,
    logs: bool,
    /// These three are the engine's, which has them back when the sprint is dropped.
    top: Top,
    position: Position,
    steps: usize,
    /// The steps that the budget allowed when the sprint began.
    most_steps: usize,
}

impl<'a> Sprint<'a> {
    /// The most tokens that one should take.
    pub const TOKENS: usize = 1024;

    #[inline(always)]
    pub(super) fn new(lr: &'a mut Lr, cells: LrCells<'a>) -> Self {
        debug_assert!(lr.branches.is_empty());
        let (logs, most_steps) = (lr.job.purpose == Purpose::Parse, lr.budget());
        Self { cells, logs, top: lr.top, position: lr.position, steps: lr.steps, most_steps, lr }
    }

    /// Takes a token of `class`, if that is plain. Otherwise nothing changes.
    #[inline(always)]
    pub fn push(&mut self, class: Class) -> bool {
        self.try_push(class).is_ok()
    }

    /// The same. The error is the action that was in the way, or a reduction that passed the budget.
    #[inline(always)]
    pub(super) fn try_push(&mut self, class: Class) -> Result<(), Action> {
        let logged = self.lr.log.len();
        match self.reduce(class, self.logs) {
            (top, Action::Shift(target)) => {
                self.top = self.lr.stack.shift(top, LrState(target));
                self.position = self.position.next();
                Ok(())
            }
            (_, other) => {
                self.lr.stack.restore();
                self.lr.log.truncate(logged);
                Err(other)
            }
        }
    }

    /// The action that comes after the reductions that `class` calls for. They leave the stack as it is.
    pub(super) fn look(&mut self, class: Class, logs: bool) -> Action {
        let (_, action) = self.reduce(class, logs && self.logs);
        self.lr.stack.restore();
        action
    }

    #[inline(always)]
    fn reduce(&mut self, class: Class, logs: bool) -> (Top, Action) {
        let (cells, mut top) = (self.cells, self.top);
        loop {
            let action = cells.action(top.state, class);
            let Action::Reduce { rule, lhs, len } = action else { return (top, action) };
            if self.steps >= self.most_steps {
                return (top, action);
            }
            self.steps += 1;
            if logs && let Some(rule) = rule {
                self.lr.log.push(Reduction { rule, end: self.position });
            }
            top = self.lr.stack.reduce(top, len, self.top.depth, |base| cells.goto(base, lhs));
        }
    }
}

impl Drop for Sprint<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.lr.top, self.lr.position, self.lr.steps) = (self.top, self.position, self.steps);
    }
}
