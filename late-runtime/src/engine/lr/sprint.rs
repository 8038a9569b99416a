//! Tokens in the common case, in registers: no conflict is open, and none is in the way.

use super::stack::{Room, Top};
use super::{Listed, Log, Lr, Progress};
use late_grammar::tables::{Action, Cell, Class, LrCells, LrState, Reduce, Symbol, Tables};

/// The engine while it takes a run of tokens. It cannot fail, and tells no meter, so whoever began it
/// keeps it short.
pub(crate) struct Sprint<'a> {
    cells: LrCells<'a>,
    stack: Room<'a>,
    /// A copy of the engine's, which goes `home` when the sprint is dropped.
    progress: Progress,
    home: &'a mut Progress,
    /// What the budget allowed when the sprint began, less what it has taken. The engine is charged for
    /// all of that, and repaid at the end.
    steps_left: usize,
}

impl<'a> Sprint<'a> {
    /// The most tokens that one should take.
    pub const TOKENS: usize = 4096;

    #[inline(always)]
    pub(super) fn new(
        cells: LrCells<'a>,
        stack: Room<'a>,
        home: &'a mut Progress,
        budget: usize,
    ) -> Self {
        let steps_left = budget.saturating_sub(home.steps);
        home.steps += steps_left;
        Self { cells, stack, progress: *home, home, steps_left }
    }

    /// Lets `run` begin on an input of `start` with a small stack and no engine, and so with nothing
    /// allocated. `None` if there is no table for that.
    #[inline(always)]
    pub fn alone<R>(
        tables: &Tables,
        start: Symbol,
        run: impl FnOnce(Sprint<'_>) -> Option<R>,
    ) -> Option<R> {
        let top = Top { state: Lr::start(tables, start)?, depth: 0 };
        let home = &mut Progress { top, ..Progress::default() };
        let stack = Room { states: &mut [LrState::default(); 32], saved: &mut Vec::new() };
        run(Sprint::new(Lr::table(tables).cells(), stack, home, Self::TOKENS))
    }

    /// Takes a token of `class`, if that is plain. Otherwise nothing changes.
    #[inline(always)]
    pub fn push(&mut self, class: Class, log: &mut impl Log) -> bool {
        self.try_push(class, log).is_ok()
    }

    /// The same. The error is the action that was in the way, or found no room or budget.
    #[inline(always)]
    pub(super) fn try_push(&mut self, class: Class, log: &mut impl Log) -> Result<(), Cell> {
        let mark = log.mark();
        let (top, cell) = self.reduce(class, log);
        if let Some(state) = cell.shift()
            && self.stack.has_room(top)
            && log.shift(top.depth, self.progress.position)
        {
            self.stack.bury(top, false);
            self.stack.commit();
            self.progress.top = Top { state, depth: top.depth + 1 };
            self.progress.position = self.progress.position.next();
            return Ok(());
        }
        self.stack.restore();
        log.undo(mark);
        Err(cell)
    }

    /// Logs the last reductions, if the input is plainly whole. The stack stays as it is.
    #[inline(always)]
    pub fn finish(&mut self, log: &mut impl Log) -> bool {
        let mark = log.mark();
        let is_whole = self.reduce(self.cells.end(), log).1.action() == Action::Accept;
        self.stack.restore();
        if !is_whole {
            log.undo(mark);
        }
        is_whole
    }

    /// The action that comes after the reductions that `class` calls for. Nothing changes.
    pub(super) fn look(&mut self, class: Class) -> Action {
        let (_, cell) = self.reduce(class, &mut Listed::default());
        self.stack.restore();
        cell.action()
    }

    #[inline(always)]
    fn reduce(&mut self, class: Class, log: &mut impl Log) -> (Top, Cell) {
        let (cells, Progress { mut top, position, .. }) = (self.cells, self.progress);
        let kept = top.depth;
        let mut cell = cells.get(top.state, class);
        while let Some(Reduce { rule, lhs, len }) = cell.reduce()
            && self.steps_left > 0
        {
            self.steps_left -= 1;
            let (base, is_needed) = (top.depth - len as usize, top.depth < kept);
            if len == 0 && !(self.stack.bury(top, is_needed) && log.open(base, is_needed, position))
            {
                break;
            }
            if rule.is_some_and(|rule| !log.reduce(rule, base..top.depth, position)) {
                break;
            }
            top = Top { state: cells.goto(self.stack.states[base], lhs), depth: base + 1 };
            cell = cells.get(top.state, class);
        }
        (top, cell)
    }
}

impl Drop for Sprint<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.home.top, self.home.position) = (self.progress.top, self.progress.position);
        self.home.steps -= self.steps_left;
    }
}
