//! LATE (Ahrens, Feser and Hui, arXiv:1807.05642). `docs/engines.md` leads from the paper's terms to
//! the code, traces a parse, and lists the invariants.
//!
//! Start at [`steps`]. The paper's tables are [`requests`], [`replies`] and [`completed`], which meet
//! in [`join`]. This file runs the steps on one thread, a position after another; [`schedule`] shares
//! the chart out among several. *Pruned* LATE is the same code with lookahead, [`shortcuts`] and
//! [`thinning`] on.

mod completed;
mod futures;
mod join;
mod matches;
mod open;
mod predictions;
mod replies;
mod requests;
mod schedule;
mod shortcuts;
mod steps;
mod storage;
mod thinning;
mod unions;
mod view;

pub(super) use storage::Columns;

use super::acceptable::Awaited;
use super::recognizer::{Recognizer, Stoppable};
use super::{Job, Lookahead};
use crate::base::{Limited, Meter, Position};
use late_grammar::tables::{Class, Outlook, Tables};
use open::{Context, Open};
use requests::SealedRequests;
use storage::{Column, Entry};
use thinning::Thinning;

/// The steps that a position takes between looks at the limits.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// The engine.
#[derive(Clone, Default)]
pub(super) struct Late {
    /// Whether the next run may leave out items that are in no parse, or that a forest can restore.
    pub prunes: bool,
    position: Position,
    /// A sealed column for each token taken, and one more once the run is finished.
    columns: Columns,
    open: Open,
    /// The items that the last token advanced, which begin the next column.
    scanned: Vec<Entry>,
    /// Where a token's items are gathered until it is known to be taken.
    spare: Vec<Entry>,
    /// Whether the last column that was filled with every guard holding accepts.
    is_complete: bool,
    /// Whether threads have found the whole input accepted, which leaves nothing to do.
    is_accepted: bool,
    /// The steps that the last column took, and all that were filled on this thread.
    last_steps: usize,
    steps: usize,
    /// Whether Leo's shortcut has been taken in any of those.
    pub has_abridged: bool,
    /// The bytes of the columns that were filled on this thread.
    bytes: usize,
}

impl Late {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The columns of the tokens taken.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// Goes back to where only `classes` had been taken, in a run on one thread.
    pub fn rewind(&mut self, tables: &Tables, classes: &[Class]) {
        let dropped = Position::new(classes.len()).up_to(self.position);
        self.bytes -= dropped.map(|position| self.columns.at(position).bytes()).sum::<usize>();
        self.resume_after(tables, classes);
    }

    /// Goes on from the sealed columns of `classes`, and drops any others.
    fn resume_after(&mut self, tables: &Tables, classes: &[Class]) {
        self.position = Position::new(classes.len());
        self.columns.truncate(self.position);
        self.open.unions.truncate(self.position);
        self.open.shortcuts.truncate(self.position);
        self.open.thinning.iter_mut().for_each(|thinning| thinning.truncate(self.position));
        self.scanned.clear();
        if let Some(&class) = classes.last() {
            let position = self.position.previous();
            let requests = SealedRequests { column: self.columns.at(position), position };
            steps::scan(tables, requests, class, &mut self.scanned);
        }
    }

    /// Takes tokens from `classes`, the whole input, until one is refused or `pause` says so, given
    /// the position reached and the steps of its last column. Returns whether it paused.
    pub fn push_until(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
        mut pause: impl FnMut(Position, usize) -> bool,
    ) -> Stoppable<bool> {
        while let Some(&class) = classes.get(self.position.index()) {
            if !self.take(tables, class, self.open.job.purpose.is_search(), meter)? {
                break;
            }
            if pause(self.position, self.last_steps) {
                return Ok(self.position.index() < classes.len());
            }
        }
        Ok(false)
    }

    /// Takes a token of `class` if anything can scan it, or if it `must`.
    #[inline]
    fn take(
        &mut self,
        tables: &Tables,
        class: Class,
        must: bool,
        meter: &mut Meter,
    ) -> Limited<bool> {
        let lookahead = self.open.lookahead(tables, class);
        let mut column = self.fill(tables, lookahead, meter)?;
        if self.open.thinning.as_mut().is_some_and(|it| it.is_due(self.last_steps)) {
            column = self.thin(tables, lookahead, column, meter)?;
        }
        let requests = SealedRequests { column: &column, position: self.position };
        steps::scan(tables, requests, class, &mut self.spare);
        if self.spare.is_empty() && !must {
            return Ok(false);
        }
        self.keep(column, meter)?;
        std::mem::swap(&mut self.scanned, &mut self.spare);
        self.position = self.position.next();
        Ok(true)
    }

    /// `column`, with fewer origins if it can do with fewer.
    #[cold]
    fn thin(
        &mut self,
        tables: &Tables,
        lookahead: Lookahead<'_>,
        column: Column,
        meter: &mut Meter,
    ) -> Limited<Column> {
        let Some(thinning) = &mut self.open.thinning else { return Ok(column) };
        let cx = Context::new(tables, &self.columns, lookahead);
        let thinned = thinning.try_column(&cx, &self.open.job, self.position, &column);
        thinning.charge(meter)?;
        Ok(thinned.unwrap_or(column))
    }

    /// The column after the tokens taken.
    #[inline(always)]
    fn fill(
        &mut self,
        tables: &Tables,
        lookahead: Lookahead<'_>,
        meter: &mut Meter,
    ) -> Limited<Column> {
        let cx = Context::new(tables, &self.columns, lookahead);
        self.open.begin(tables, self.position, lookahead.outlook);
        self.open.handle_all(&cx, &self.scanned);
        self.last_steps = self.open.work_off(&cx, meter)?;
        if lookahead.outlook.case() == 0 {
            self.is_complete = self.open.is_complete(tables);
        }
        self.open.seal(tables, meter)
    }

    #[inline(always)]
    fn keep(&mut self, column: Column, meter: &mut Meter) -> Limited<()> {
        meter.spend(0, column.bytes())?;
        (self.bytes, self.steps) = (self.bytes + column.bytes(), self.steps + self.last_steps);
        self.has_abridged |= column.abridged;
        self.columns.push(column);
        Ok(())
    }
}

impl Recognizer for Late {
    type Chart = Columns;

    fn begin(&mut self, _: &Tables, job: Job) {
        (self.position, self.bytes, self.steps) = (Position::FIRST, 0, 0);
        (self.is_accepted, self.has_abridged) = (false, false);
        self.open.reset(job, self.prunes);
        self.open.thinning = Thinning::new(&job).filter(|_| self.prunes);
        self.columns.truncate(Position::FIRST);
        self.scanned.clear();
    }

    fn position(&self) -> Position {
        self.position
    }

    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        Ok(self.take(tables, class, false, meter)?)
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        if threads > 1 && self.position.index() < classes.len() {
            self.push_in_tiles(tables, classes, threads, meter)?;
        }
        self.push_until(tables, classes, meter, |_, _| false).map(drop)
    }

    fn expected(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Stoppable<Awaited> {
        debug_assert!(!self.is_accepted);
        let column = match self.columns.get(self.position).filter(|_| outlook == Outlook::PLAIN) {
            Some(last) => last,
            None => &self.fill(tables, Lookahead::any(outlook), meter)?,
        };
        let stored = column.items().iter().map(|entry| entry.key.item());
        Ok(Awaited::new(tables, stored, column.requested(tables), self.is_complete, meter)?)
    }

    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        if self.is_accepted {
            return Ok(true);
        }
        let column = self.fill(tables, Lookahead::any(Outlook::PLAIN), meter)?;
        self.keep(column, meter)?;
        Ok(self.is_complete)
    }

    fn take_chart(&mut self) -> Columns {
        std::mem::take(&mut self.columns)
    }
}
