//! The *lr* engine: a shift-reduce parser on the grammar's LR(1) table. `docs/engines.md` traces a parse.
//!
//! It keeps no chart, but writes down its reductions as it goes. At a conflict it follows each action
//! in a [`Branch`] of its own, until one is left. If that takes too long or two of them meet, it passes
//! its budget, and stops. So an input that it accepts has exactly one tree.
//!
//! Start at [`sprint`], which takes a token where there is no conflict.

mod branches;
mod log;
mod sprint;
mod stack;

pub(crate) use log::{Listed, Log};
pub(crate) use sprint::Sprint;

use super::acceptable::Awaited;
use super::recognizer::{Recognizer, Stop, Stoppable};
use super::tuning::Excess;
use super::{Job, Purpose, Reduction};
use crate::base::{Expected, Limited, Meter, Position, meter};
use branches::Branch;
use late_grammar::tables::{Action, Class, LrState, LrTable, Outlook, Symbol, Tables};
use stack::{Stack, Top};

/// The engine.
#[derive(Clone, Default)]
pub(super) struct Lr {
    job: Job,
    progress: Progress,
    stack: Stack,
    log: Listed,
    /// While a conflict is open: the two or more ways in which `stack` and `log` may go on.
    branches: Vec<Branch>,
    /// The steps, with the shifts, and the bytes that the meter has been told of.
    settled: (usize, usize),
}

/// What changes with every token, and so is kept in registers by a sprint.
#[derive(Clone, Copy, Default)]
struct Progress {
    position: Position,
    top: Top,
    /// The steps taken on this input. One is a reduction, and the budget counts shifts as free.
    steps: usize,
}

impl Lr {
    /// The state in which a parse of `start` begins, if the grammar has a table with one.
    #[inline]
    pub fn start(tables: &Tables, start: Symbol) -> Option<LrState> {
        let table = tables.lr.get()?;
        Some(table.starts[tables.starts.iter().position(|&other| other == start)?])
    }

    #[inline]
    fn table(tables: &Tables) -> &LrTable {
        tables.lr.get().expect("this engine is chosen only if there is a table")
    }

    /// A way to take tokens quickly, unless a conflict is open, and the log so far. [`Self::settle`]
    /// comes after it.
    #[inline(always)]
    pub fn sprint<'a>(&'a mut self, tables: &'a Tables) -> Option<(Sprint<'a>, &'a mut Listed)> {
        let (cells, budget) = (Self::table(tables).cells(), self.budget());
        let Self { progress, stack, log, branches, .. } = self;
        branches
            .is_empty()
            .then(|| (Sprint::new(cells, stack.lend(progress.top), progress, budget), log))
    }

    /// The position, and how many symbols await their parent there, unless a conflict is open.
    #[inline]
    pub fn place(&self) -> (Position, usize) {
        (self.progress.position, self.progress.top.depth)
    }

    /// Tells the meter what has been spent since it was last told.
    #[inline]
    pub fn settle(&mut self, meter: &mut Meter) -> Limited<()> {
        let bytes =
            (self.stack.bytes() + size_of_val(&self.log.reductions[..])).max(self.settled.1);
        let steps = self.progress.steps + self.progress.position.index();
        let (earlier_steps, earlier_bytes) = std::mem::replace(&mut self.settled, (steps, bytes));
        meter.spend(steps - earlier_steps, bytes - earlier_bytes)
    }

    #[inline]
    fn budget(&self) -> usize {
        self.job.tuning.lr_budget(self.job.purpose, self.progress.position.index())
    }

    /// Whether a token of `class` could be taken, or the input could end. Nothing changes.
    fn allows(&mut self, tables: &Tables, class: Class) -> Stoppable<bool> {
        match self.sprint(tables).map(|(mut sprint, _)| sprint.look(class)) {
            Some(Action::Refuse) => Ok(false),
            Some(Action::Shift(_) | Action::Accept) => Ok(true),
            _ => Ok(!self.follow(Self::table(tables), class)?.is_empty()),
        }
    }

    #[inline(never)]
    fn push_in_branches(&mut self, tables: &Tables, class: Class) -> Stoppable<bool> {
        let mut branches = self.follow(Self::table(tables), class)?;
        match &mut branches[..] {
            [] => return Ok(false),
            [only] => {
                self.progress.top = self.stack.graft(only.shared, &only.states);
                self.log.reductions.append(&mut only.log);
                self.branches.clear();
            }
            _ => self.branches = branches,
        }
        self.progress.position = self.progress.position.next();
        Ok(true)
    }
}

impl Recognizer for Lr {
    /// The one derivation, as the reductions in the order that they were made.
    type Chart = Vec<Reduction>;

    fn begin(&mut self, tables: &Tables, job: Job) {
        debug_assert!(matches!(job.purpose, Purpose::Verdict | Purpose::Parse | Purpose::Values));
        (self.job, self.settled) = (job, (0, 0));
        let state = Self::start(tables, job.start).expect("the chooser has checked this");
        self.progress = Progress { top: Top { state, depth: 0 }, ..Progress::default() };
        self.stack.reset();
        self.branches.clear();
        self.log.reductions.clear();
        self.log.is_kept = job.purpose != Purpose::Verdict;
        if job.purpose == Purpose::Parse {
            meter::reserve(&mut self.log.reductions, 2 * job.tokens + 32);
        }
    }

    fn position(&self) -> Position {
        self.progress.position
    }

    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        let is_taken =
            match self.sprint(tables).map(|(mut sprint, log)| sprint.try_push(class, log)) {
                Some(Ok(())) => true,
                Some(Err(cell)) if cell.action() == Action::Refuse => false,
                _ => self.push_in_branches(tables, class)?,
            };
        self.settle(meter)?;
        Ok(is_taken)
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        _threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        loop {
            let rest = &classes[self.progress.position.index()..];
            if let Some((mut sprint, log)) = self.sprint(tables) {
                rest.iter().take(Sprint::TOKENS).all(|&class| sprint.push(class, log));
            }
            match classes.get(self.progress.position.index()) {
                Some(&class) if self.push(tables, class, meter)? => {}
                _ => return Ok(self.settle(meter)?),
            }
        }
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
                && table.cells().get(self.progress.top.state, class).action() == Action::Refuse;
            if is_asked && !is_hopeless && self.allows(tables, class)? {
                terminals.push(terminal);
            }
        }
        let end = self.allows(tables, table.end)?;
        // A lexer that asks at every token, among many terminals, is better served by a chart.
        self.progress.steps += (tables.symbols() - tables.nonterminals).div_ceil(4) as usize;
        self.settle(meter)?;
        if self.progress.steps > self.budget() {
            return Err(Stop::OverBudget(Excess::Actions));
        }
        Ok(Expected { terminals, end }.into())
    }

    /// Leaves the stack as it is, since an expected set may still be asked for.
    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        let table = Self::table(tables);
        let mut is_whole = self.sprint(tables).is_some_and(|(mut sprint, log)| sprint.finish(log));
        if !is_whole {
            match &mut self.follow(table, table.end)?[..] {
                [] => {}
                [only] => {
                    self.log.reductions.append(&mut only.log);
                    is_whole = true;
                }
                _ => return Err(Stop::OverBudget(Excess::Readings)),
            }
        }
        self.settle(meter)?;
        Ok(is_whole)
    }

    fn take_chart(&mut self) -> Vec<Reduction> {
        std::mem::take(&mut self.log.reductions)
    }
}
