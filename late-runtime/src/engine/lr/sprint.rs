//! Tokens in the common case, in registers: no conflict is open, and none is in the way.

use super::Lr;
use super::stack::Top;
use crate::base::Position;
use crate::engine::{Purpose, Reduction};
use late_grammar::tables::{Action, Cell, Class, LrCells, Reduce};

/// The engine while it takes a run of tokens. It cannot fail, and tells no meter, so whoever began it
/// keeps it short.
pub(crate) struct Sprint<'a> {
    lr: &'a mut Lr,
    cells: LrCells<'a>,
    logs: bool,
    /// These two are the engine's, which has them back when the sprint is dropped.
    top: Top,
    position: Position,
    /// What the budget allowed when the sprint began, less what it has taken. The engine is charged for
    /// all of that, and repaid at the end.
    steps_left: usize,
}

impl<'a> Sprint<'a> {
    /// The most tokens that one should take.
    pub const TOKENS: usize = 1024;

    #[inline(always)]
    pub(super) fn new(lr: &'a mut Lr, cells: LrCells<'a>) -> Self {
        debug_assert!(lr.branches.is_empty());
        let (logs, steps_left) =
            (lr.job.purpose == Purpose::Parse, lr.budget().saturating_sub(lr.steps));
        lr.steps += steps_left;
        Self { cells, logs, top: lr.top, position: lr.position, steps_left, lr }
    }

    /// Takes a token of `class`, if that is plain. Otherwise nothing changes.
    #[inline(always)]
    pub fn push(&mut self, class: Class) -> bool {
        self.try_push(class).is_ok()
    }

    /// The same. The error is the action that was in the way, or a reduction that passed the budget.
    #[inline(always)]
    pub(super) fn try_push(&mut self, class: Class) -> Result<(), Cell> {
        let logged = self.lr.log.len();
        let (top, cell) = self.reduce(class, self.logs);
        if let Some(target) = cell.shift() {
            self.top = self.lr.stack.shift(top, target);
            self.position = self.position.next();
            return Ok(());
        }
        self.lr.stack.restore();
        self.lr.log.truncate(logged);
        Err(cell)
    }

    /// The action that comes after the reductions that `class` calls for. They leave the stack as it is.
    pub(super) fn look(&mut self, class: Class, logs: bool) -> Action {
        let (_, cell) = self.reduce(class, logs && self.logs);
        self.lr.stack.restore();
        cell.action()
    }

    #[inline(always)]
    fn reduce(&mut self, class: Class, logs: bool) -> (Top, Cell) {
        let (cells, mut top) = (self.cells, self.top);
        let mut cell = cells.get(top.state, class);
        while let Some(Reduce { rule, lhs, len }) = cell.reduce()
            && self.steps_left > 0
        {
            self.steps_left -= 1;
            if logs && let Some(rule) = rule {
                self.lr.log.push(Reduction { rule, end: self.position });
            }
            top = self.lr.stack.reduce(top, len, self.top.depth, |base| cells.goto(base, lhs));
            cell = cells.get(top.state, class);
        }
        (top, cell)
    }
}

impl Drop for Sprint<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.lr.top, self.lr.position) = (self.top, self.position);
        self.lr.steps -= self.steps_left;
    }
}
