//! The *states* engine: Earley's algorithm on sets of dotted rules. `docs/engines.md` traces a parse,
//! and lists the invariants.
//!
//! The dotted rules that share an origin are one number, and what becomes of that number is cached,
//! like a lazily built LR automaton. A token then costs a few look-ups, whatever the size of the
//! grammar. That pays when states recur and origins are few; otherwise the engine passes its budget,
//! and stops.
//!
//! Start at [`fill`], which takes one token. [`deterministic`] does the same for the common case.

mod blocks;
mod chains;
mod chart;
mod deterministic;
mod fill;
mod jump;
mod merge;
mod signatures;
mod stack;

pub(super) use chart::Loan;
pub(super) use signatures::{Signature, Signatures};

use super::acceptable::Awaited;
use super::cache::{self, Cache, Contents, NonterminalsId};
use super::recognizer::{Recognizer, Stop, Stoppable};
use super::tuning::Spent;
use super::{Job, Purpose};
use crate::base::{Limited, Meter, Position, meter};
use chains::Chains;
use chart::{EarleySets, Shelf};
use jump::Reply;
use late_grammar::tables::{Class, Flags, Outlook, Tables};
use stack::{Group, Stack};

/// The engine. Its cache lasts from one input to the next.
#[derive(Clone, Default)]
pub(super) struct States {
    job: Job,
    cache: Cache,
    stack: Stack,
    chains: Chains,
    /// The chart, for [`Purpose::Forest`].
    chart: EarleySets,
    shelf: Shelf,
    /// What a speculative block has found, for [`Purpose::Replies`].
    replies: Vec<Reply>,
    /// Whether blocks have found the whole input accepted, which leaves nothing to do.
    is_accepted: bool,

    /// The position of the set being filled.
    position: Position,
    /// The groups that the last token advanced, by ascending origin.
    scanned: Vec<Group>,
    /// The groups that have arrived in this set and await their transition, by ascending origin.
    pending: Vec<Group>,
    /// Its groups that wait for a nonterminal, and those that scan, by descending origin.
    waiting: Vec<Group>,
    scanning: Vec<Group>,
    predicted: NonterminalsId,
    /// Its items from position 0, which hold the verdict.
    from_first: Option<Contents>,

    /// The look-ups made for this input.
    lookups: usize,
    audit: Audit,
}

/// What it takes to tell the meter and the budget what has been spent on this input.
#[derive(Clone, Default)]
struct Audit {
    /// The effort at which the next audit is due.
    due: usize,
    /// The cache's misses before this input.
    earlier_misses: usize,
    /// The look-ups and bytes that the meter has been told of.
    lookups: usize,
    bytes: usize,
    /// Between blocks the engine moves without taking tokens. These are where it last moved to, and
    /// the tokens that it had taken by then.
    moved_to: Position,
    taken_before: usize,
}

impl States {
    /// Whether the grammar is small enough for the cache's keys.
    pub fn can_run(tables: &Tables) -> bool {
        Cache::fits(tables)
    }

    /// Whether the cache is small enough to be kept for another input.
    pub fn will_keep_cache(&self) -> bool {
        self.cache.bytes <= self.job.tuning.cache_bytes / 2
    }

    /// Takes a token. `purpose` is the job's, as a constant, so that a loop is compiled for each and
    /// none pays for another.
    #[inline(always)]
    fn push_for(
        &mut self,
        purpose: Purpose,
        tables: &Tables,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        debug_assert_eq!(purpose, self.job.purpose);
        if !self.push_deterministic(purpose, tables, class) {
            return self.push_general(tables, class, meter);
        }
        self.audit_if_due(meter)?;
        Ok(true)
    }

    /// Takes tokens from `classes`, the input from its start. Returns whether none was refused.
    #[inline(never)]
    fn push_up_to(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        let rest = &classes[self.position.index()..];
        match self.job.purpose {
            Purpose::Forest => self.push_each(Purpose::Forest, tables, rest, meter),
            Purpose::Replies => self.push_each(Purpose::Replies, tables, rest, meter),
            Purpose::Block => self.push_each(Purpose::Block, tables, rest, meter),
            _ => self.push_each(Purpose::Verdict, tables, rest, meter),
        }
    }

    #[inline(always)]
    fn push_each(
        &mut self,
        purpose: Purpose,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        for &class in classes {
            if !self.push_for(purpose, tables, class, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The work done so far. Misses count by what they add to the cache, 64 bytes for a look-up.
    #[inline(always)]
    fn effort(&self) -> usize {
        self.lookups + self.cache.bytes / 64
    }

    #[inline(always)]
    fn audit_if_due(&mut self, meter: &mut Meter) -> Stoppable<()> {
        if self.effort() < self.audit.due { Ok(()) } else { self.audit(meter) }
    }

    /// Tells the meter what has been spent since it was last told.
    fn settle(&mut self, meter: &mut Meter) -> Limited<()> {
        let chart = self.stack.bytes() + self.chart.bytes();
        // No list has more elements than this, and each is indexed with 32 bits.
        meter::index(chart / size_of::<u32>())?;
        let bytes = self.cache.bytes + chart + size_of_val(&self.replies[..]);
        meter.spend(self.lookups - self.audit.lookups, bytes.saturating_sub(self.audit.bytes))?;
        (self.audit.lookups, self.audit.bytes) = (self.lookups, bytes.max(self.audit.bytes));
        Ok(())
    }

    /// Settles with the meter, and stops if the budget is passed.
    #[cold]
    fn audit(&mut self, meter: &mut Meter) -> Stoppable<()> {
        const EFFORT_BETWEEN_AUDITS: usize = 1024;

        self.settle(meter)?;
        self.audit.due = self.effort() + EFFORT_BETWEEN_AUDITS;
        let spent = Spent {
            taken: self.taken(),
            tokens: self.job.tokens,
            lookups: self.lookups,
            misses: self.cache.misses - self.audit.earlier_misses,
            set_bytes: size_of_val(self.cache.nonterminals(NonterminalsId::EMPTY).0),
            cache_bytes: self.cache.bytes,
        };
        self.job.tuning.excess(spent).map_or(Ok(()), |excess| Err(Stop::OverBudget(excess)))
    }

    /// The tokens taken from this input, in all its blocks.
    fn taken(&self) -> usize {
        self.audit.taken_before + self.position.since(self.audit.moved_to)
    }

    /// Whether the set last filled accepts. It was filled for any token.
    fn is_complete(&self, tables: &Tables) -> bool {
        match self.from_first {
            Some(contents) => self.cache.completes(contents, self.job.start),
            None => self.position == Position::FIRST && tables.is(self.job.start, Flags::NULLABLE),
        }
    }
}

impl Recognizer for States {
    type Chart = Box<Loan>;

    fn begin(&mut self, tables: &Tables, job: Job) {
        debug_assert!(
            job.purpose == Purpose::Verdict
                || job.purpose.keeps_sets()
                || job.purpose.notes_replies()
        );
        // The cache is missing on the first input, and when it has left with a chart.
        if self.cache.is_placeholder()
            && let Some(returned) = self.shelf.take()
        {
            (self.cache, self.chart) = returned;
        }
        (self.job, self.position, self.lookups) = (job, Position::FIRST, 0);
        if self.cache.is_placeholder() || !self.will_keep_cache() {
            self.cache = Cache::new(tables);
        }
        self.is_accepted = false;
        self.stack.clear();
        self.scanned.clear();
        self.chart.reset(if job.purpose.keeps_sets() { job.tokens } else { 0 });
        self.chains = Chains::default();
        let (earlier_misses, bytes) = (self.cache.misses, self.cache.bytes);
        self.audit = Audit { earlier_misses, bytes, ..Audit::default() };
    }

    fn position(&self) -> Position {
        self.position
    }

    #[inline]
    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        match self.job.purpose {
            Purpose::Forest => self.push_for(Purpose::Forest, tables, class, meter),
            _ => self.push_for(Purpose::Verdict, tables, class, meter),
        }
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        if threads > 1 && self.accepts_in_blocks(tables, classes, threads, meter)? {
            (self.position, self.is_accepted) = (Position::new(classes.len()), true);
        }
        self.push_up_to(tables, classes, meter).map(drop)
    }

    fn expected(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Stoppable<Awaited> {
        debug_assert!(!self.is_accepted);
        self.fill(tables, cache::any(tables, outlook), meter)?;
        self.chart.abandon();
        let stored = self.scanning.iter().flat_map(|group| self.cache.items(group.state)).copied();
        let predicted = self.cache.nonterminals(self.predicted);
        Ok(Awaited::new(tables, stored, predicted, self.is_complete(tables), meter)?)
    }

    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        if self.is_accepted {
            return Ok(true);
        }
        self.fill(tables, cache::any(tables, Outlook::PLAIN), meter)?;
        if self.job.purpose == Purpose::Forest {
            self.chart.commit(self.predicted);
            self.cache.index_finished(tables);
        }
        self.settle(meter)?;
        Ok(self.is_complete(tables))
    }

    fn take_chart(&mut self) -> Box<Loan> {
        self.shelf.lend(std::mem::take(&mut self.cache), std::mem::take(&mut self.chart))
    }
}
