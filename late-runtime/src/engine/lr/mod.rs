//! The *lr* engine: a shift-reduce parser on the grammar's LR(1) table. `docs/engines.md` traces a parse.
//!
//! It keeps no chart, but writes down its reductions as it goes. At a conflict it follows each action
//! in a [`Branch`] of its own, until one is left. If that takes too long or two of them meet, it passes
//! its budget, and stops. So an input that it accepts has exactly one tree.

mod branches;
mod stack;

use super::acceptable::Awaited;
use super::recognizer::{Recognizer, Stop, Stoppable};
use super::tuning::Excess;
use super::{Job, Purpose, Reduction};
use crate::base::{Expected, Limited, Meter, Position, meter};
use branches::Branch;
use late_grammar::tables::{Action, Class, LrCells, LrState, LrTable, Outlook, Symbol, Tables};
use stack::{Stack, Top};

/// The engine.
#[derive(Clone, Default)]
pub(super) struct Lr {
    job: Job,
    position: Position,
    stack: Stack,
    /// For [`Purpose::Parse`]: the reductions so far, the first first.
    log: Vec<Reduction>,
    /// While a conflict is open: the two or more ways in which `stack` and `log` may go on.
    branches: Vec<Branch>,

    /// The steps taken on this input, and at how many the next audit is due.
    steps: usize,
    audit_at: usize,
    /// The steps and the bytes that the meter has been told of.
    settled: (usize, usize),
}

impl Lr {
    /// The state in which a parse of `start` begins, if the grammar has a table with one.
    pub fn start(tables: &Tables, start: Symbol) -> Option<LrState> {
        let table = tables.lr.get()?;
        Some(table.starts[tables.starts.iter().position(|&other| other == start)?])
    }

    fn table(tables: &Tables) -> &LrTable {
        tables.lr.get().expect("this engine is chosen only if there is a table")
    }

    /// Takes a token of `class`, if no conflict is open or in the way. Otherwise nothing changes.
    /// `logs` is a constant, so that a verdict's loop has no log in it.
    #[inline(always)]
    fn push_plainly(
        &mut self,
        logs: bool,
        cells: LrCells<'_>,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        let logged = self.log.len();
        let (top, action) = self.reduce(logs, cells, class, meter)?;
        let Action::Shift(target) = action else {
            self.stack.restore();
            self.log.truncate(logged);
            return Ok(false);
        };
        self.stack.shift(top, LrState(target));
        self.position = self.position.next();
        Ok(true)
    }

    /// Makes the reductions that `class` calls for, and returns the action after them. The caller
    /// then shifts, or restores the stack.
    #[inline(always)]
    fn reduce(
        &mut self,
        logs: bool,
        cells: LrCells<'_>,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<(Top, Action)> {
        let mut top = self.stack.top();
        loop {
            self.spend(1, meter)?;
            let action = cells.action(top.state, class);
            let Action::Reduce { rule, lhs, len } = action else { return Ok((top, action)) };
            if logs && let Some(rule) = rule {
                self.log.push(Reduction { rule, end: self.position });
            }
            top = self.stack.reduce(top, len, |base| cells.goto(base, lhs));
        }
    }

    /// Whether a token of `class` could be taken, or the input could end. Nothing changes.
    fn allows(&mut self, table: &LrTable, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        if self.branches.is_empty() {
            let (_, action) = self.reduce(false, table.cells(), class, meter)?;
            self.stack.restore();
            match action {
                Action::Refuse => return Ok(false),
                Action::Shift(_) | Action::Accept => return Ok(true),
                _ => {}
            }
        }
        Ok(!self.follow(table, class, meter)?.is_empty())
    }

    /// Takes a token that [`Self::push_plainly`] did not, if anything can.
    #[inline(never)]
    fn push_in_branches(
        &mut self,
        table: &LrTable,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        if self.branches.is_empty() && !self.allows(table, class, meter)? {
            return Ok(false);
        }
        let mut branches = self.follow(table, class, meter)?;
        match &mut branches[..] {
            [] => return Ok(false),
            [only] => {
                self.stack.graft(only.shared, &only.states);
                self.log.append(&mut only.log);
                self.branches.clear();
            }
            _ => self.branches = branches,
        }
        self.position = self.position.next();
        Ok(true)
    }

    #[inline(always)]
    fn push_for(
        &mut self,
        logs: bool,
        (table, cells): (&LrTable, LrCells<'_>),
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        Ok((self.branches.is_empty() && self.push_plainly(logs, cells, class, meter)?)
            || self.push_in_branches(table, class, meter)?)
    }

    #[inline(always)]
    fn logs(&self) -> bool {
        self.job.purpose == Purpose::Parse
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize, meter: &mut Meter) -> Stoppable<()> {
        self.steps += steps;
        if self.steps < self.audit_at { Ok(()) } else { self.audit(meter) }
    }

    /// Settles with the meter, and stops if the budget is passed.
    #[cold]
    fn audit(&mut self, meter: &mut Meter) -> Stoppable<()> {
        const STEPS_BETWEEN_AUDITS: usize = 4096;

        self.settle(meter)?;
        let budget = self.job.tuning.lr_budget(self.job.purpose, self.position.index());
        self.audit_at = budget.min(self.steps + STEPS_BETWEEN_AUDITS);
        if self.steps < budget { Ok(()) } else { Err(Stop::OverBudget(Excess::Actions)) }
    }

    /// Tells the meter what has been spent since it was last told.
    fn settle(&mut self, meter: &mut Meter) -> Limited<()> {
        let bytes = (self.stack.bytes() + size_of_val(&self.log[..])).max(self.settled.1);
        let (earlier_steps, earlier_bytes) =
            std::mem::replace(&mut self.settled, (self.steps, bytes));
        meter.spend(self.steps - earlier_steps, bytes - earlier_bytes)
    }
}

impl Recognizer for Lr {
    /// The one derivation, as the reductions in the order that they were made.
    type Chart = Vec<Reduction>;

    fn begin(&mut self, tables: &Tables, job: Job) {
        debug_assert!(matches!(job.purpose, Purpose::Verdict | Purpose::Parse));
        (self.job, self.position) = (job, Position::FIRST);
        (self.steps, self.audit_at, self.settled) = (0, 0, (0, 0));
        self.stack.reset(Self::start(tables, job.start).expect("the chooser has checked this"));
        self.branches.clear();
        self.log.clear();
        if self.logs() {
            meter::reserve(&mut self.log, 2 * job.tokens + 32);
        }
    }

    fn position(&self) -> Position {
        self.position
    }

    #[inline(always)]
    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        let table = Self::table(tables);
        self.push_for(self.logs(), (table, table.cells()), class, meter)
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        _threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        let (table, logs) = (Self::table(tables), self.logs());
        let cells = table.cells();
        for &class in &classes[self.position.index()..] {
            if !self.push_for(logs, (table, cells), class, meter)? {
                break;
            }
        }
        Ok(())
    }

    /// Each terminal is tried with its own outlook, so the answer for case 0 is already exact.
    fn expected(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Stoppable<Awaited> {
        let table = Self::table(tables);
        let mut terminals = Vec::new();
        for terminal in (tables.nonterminals..tables.symbols()).map(Symbol) {
            let class = tables.class_of(terminal);
            let class = if outlook.is_after_gap() { tables.after_gap(class) } else { class };
            let is_asked = [0, tables.outlook(class).case()].contains(&outlook.case());
            let is_hopeless = self.branches.is_empty()
                && table.cells().action(self.stack.top().state, class) == Action::Refuse;
            if is_asked && !is_hopeless && self.allows(table, class, meter)? {
                terminals.push(terminal);
            }
        }
        meter.work((tables.symbols() - tables.nonterminals) as usize)?;
        Ok(Expected { terminals, end: self.allows(table, table.end, meter)? }.into())
    }

    /// Leaves the stack as it is, since an expected set may still be asked for.
    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        let (table, logged) = (Self::table(tables), self.log.len());
        let mut is_whole = false;
        if self.branches.is_empty() {
            is_whole =
                self.reduce(self.logs(), table.cells(), table.end, meter)?.1 == Action::Accept;
            self.stack.restore();
        }
        if !is_whole {
            self.log.truncate(logged);
            match &mut self.follow(table, table.end, meter)?[..] {
                [] => {}
                [only] => {
                    self.log.append(&mut only.log);
                    is_whole = true;
                }
                _ => return Err(Stop::OverBudget(Excess::Readings)),
            }
        }
        self.settle(meter)?;
        Ok(is_whole)
    }

    fn take_chart(&mut self) -> Vec<Reduction> {
        std::mem::take(&mut self.log)
    }
}
