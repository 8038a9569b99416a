//! All the items whose origins lie in one stretch of the input.
//!
//! Within that stretch a strip runs LATE as one thread does. Beyond it, its items wait for what later strips
//! find, so it visits only the positions where it has scanned, or where one of their replies ends.

use super::Run;
use super::outside::Outside;
use crate::base::meter::Peak;
use crate::base::{Limited, Meter, Position};
use crate::engine::late::open::{Context, Open};
use crate::engine::late::replies::{Exposed, Reply};
use crate::engine::late::requests::SealedRequests;
use crate::engine::late::storage::{Column, Columns, Entry, Origins, SparseColumns};
use crate::engine::late::unions::Unions;
use crate::engine::late::{Late, STEPS_BETWEEN_CHECKS, steps};
use crate::engine::{Job, Lookahead, Tuning};
use late_grammar::tables::Outlook;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

/// See the module.
#[derive(Default)]
pub(super) struct Strip {
    pub origins: Range<Position>,
    /// Its part of the columns within its stretch, and of those beyond where it has anything.
    pub columns: Columns,
    pub beyond: SparseColumns,
    /// Whether the start symbol derives the whole input from one of its origins, which must be the first.
    pub accepts: bool,
    pub steps: usize,
    /// Of the columns beyond.
    unions: Unions,
    open: Open,
    /// The items that the last token advanced.
    scanned: Vec<Entry>,
    /// The first strip has none. A later one's is made on the thread that begins it.
    before: Option<(Outside, Exposed)>,
    outside_bytes: Peak,
    /// If present, the completions of each column are taken in a random order.
    #[cfg(test)]
    pub shuffle: Option<crate::base::Random>,
}

impl Strip {
    /// The strip that takes over the columns of `engine`, and has the origins up to `end`.
    pub fn first(engine: &mut Late, end: Position) -> Self {
        let (columns, scanned) = (std::mem::take(&mut engine.columns), engine.scanned.clone());
        Self { columns, scanned, steps: engine.steps, ..Self::later(engine, Position::FIRST..end) }
    }

    /// A strip for the same job as `engine`.
    pub fn later(engine: &Late, origins: Range<Position>) -> Self {
        // Leo's shortcut would leave out replies that earlier strips need.
        let tuning = Tuning { leo_distance: usize::MAX, ..engine.open.job.tuning };
        let mut open = Open::default();
        open.reset(Job { tuning, ..engine.open.job }, engine.open.prunes);
        let (columns, beyond) = (Columns::from(origins.start), SparseColumns::from(origins.end));
        Self { origins, columns, beyond, open, ..Self::default() }
    }

    /// The columns within its stretch, each with whether items from before it were taken to wait there.
    pub fn into_columns(self) -> impl Iterator<Item = (Column, bool)> {
        let exposed = self.before.map(|(_, exposed)| exposed);
        self.columns.drain().map(move |(position, column)| {
            let waiting = exposed.as_ref().and_then(|it| it.at(Origins::single(position)).next());
            (column, waiting.is_some())
        })
    }

    /// Fills the tile with these `ends`, given the replies `heard` from each later strip. Returns its own.
    pub fn fill(
        &mut self,
        run: &Run<'_>,
        ends: Range<Position>,
        mut heard: Vec<&[Reply]>,
        meter: &mut Meter,
    ) -> Limited<Vec<Reply>> {
        if ends.start == self.origins.start && ends.start > Position::FIRST {
            let class = run.classes[ends.start.previous().index()];
            self.before = Some((Outside::new(run.tables, class), Exposed::new(ends.start)));
        }
        let (is_within, mut replies, mut position) =
            (ends.start < self.origins.end, Vec::new(), ends.start);
        loop {
            if !is_within && self.scanned.is_empty() {
                position = self.next_meeting(&mut heard, meter)?.unwrap_or(ends.end);
            }
            if position >= ends.end || position.index() >= run.horizon.load(Relaxed) {
                break;
            }
            self.fill_column(run, position, &mut heard, &mut replies, meter)?;
            if is_within {
                self.watch(run, position);
            }
            position = position.next();
        }
        if self.before.is_none() && ends.end == self.origins.end {
            run.usual_steps.store(self.steps, Relaxed);
        }
        let outside = self.before.as_ref().map_or(0, |(outside, _)| outside.bytes());
        meter.spend(
            0,
            size_of_val(&replies[..])
                + std::mem::take(&mut self.unions.bytes)
                + self.outside_bytes.rise_to(outside),
        )?;
        Ok(replies)
    }

    /// Drops the first of the replies `heard`, up to one that may meet a request. Returns where that ends.
    fn next_meeting(
        &mut self,
        heard: &mut Vec<&[Reply]>,
        meter: &mut Meter,
    ) -> Limited<Option<Position>> {
        loop {
            heard.retain(|replies| !replies.is_empty());
            let Some(earliest) = heard.iter_mut().min_by_key(|replies| replies[0].end) else {
                return Ok(None);
            };
            if self.beyond.has_any(earliest[0].completed.origins()) {
                return Ok(Some(earliest[0].end));
            }
            *earliest = &earliest[1..];
            self.steps += 1;
            meter.work(1)?;
        }
    }

    /// After the column at `position` within the stretch: stops what has become of no use.
    #[inline(always)]
    fn watch(&self, run: &Run<'_>, position: Position) {
        let outside = self.before.as_ref().map(|(outside, _)| outside);
        let has_scanned = !self.scanned.is_empty() || outside.is_some_and(Outside::has_scanned);
        if !has_scanned && !self.open.job.purpose.is_search() {
            run.horizon.fetch_min(position.index() + 1, Relaxed);
        }
        // What could be requested may be far costlier than what is.
        let is_too_large = |outside: &Outside| outside.bytes() > self.open.job.tuning.cache_bytes;
        let positions =
            (position.since(self.origins.start), self.origins.end.since(self.origins.start));
        let usual = run.usual_steps.load(Relaxed);
        if self.open.job.tuning.strip_is_costly(self.steps, positions, usual)
            || outside.is_some_and(is_too_large)
        {
            run.stop();
        }
    }

    #[inline(always)]
    fn fill_column(
        &mut self,
        run: &Run<'_>,
        position: Position,
        heard: &mut [&[Reply]],
        replies: &mut Vec<Reply>,
        meter: &mut Meter,
    ) -> Limited<()> {
        let (tables, next) = (run.tables, run.classes.get(position.index()).copied());
        let lookahead =
            next.map_or(Lookahead::any(Outlook::PLAIN), |it| self.open.lookahead(tables, it));
        let (cx, open) = (&Context::new(tables, &self.columns, lookahead), &mut self.open);
        open.begin(tables, position, lookahead.outlook);
        open.handle_all(cx, &self.scanned);
        for later in heard {
            while let Some(reply) = later.first().filter(|reply| reply.end == position) {
                open.reply_from_later(cx, (&self.beyond, &mut self.unions), reply.completed);
                if open.steps > STEPS_BETWEEN_CHECKS {
                    self.steps += open.work(cx, 0, meter)?;
                }
                *later = &later[1..];
            }
        }
        #[cfg(test)]
        self.shuffle.iter_mut().for_each(|random| open.work_shuffled(cx, random));
        self.steps += open.work_off(cx, meter)?;

        let is_within = position < self.origins.end;
        if let Some((outside, exposed)) = &mut self.before {
            for completed in open.completed.nonterminals.entries() {
                let (nonterminal, mut wanted) =
                    (completed.key.nonterminal(), completed.origins().none());
                for (waiting, origins) in exposed.at(completed.origins()) {
                    if outside.awaited(waiting).contains(nonterminal) {
                        wanted.mask = wanted.mask.or(origins.mask);
                        if is_within {
                            outside.hear(waiting, nonterminal);
                        }
                    }
                }
                let completed = Entry::new(nonterminal, wanted);
                replies.extend((!wanted.is_empty()).then_some(Reply { end: position, completed }));
            }
            if let Some(waiting) =
                next.filter(|_| is_within).and_then(|it| outside.take(tables, it))
            {
                exposed.add(position, waiting);
                for nonterminal in outside.awaited(waiting).iter() {
                    open.requests.predict(tables, nonterminal, lookahead.outlook);
                }
            }
        } else if next.is_none() {
            self.accepts = open.is_complete(tables);
        }
        let column = open.seal(tables, meter)?;
        self.keep(run, position, column, meter)
    }

    /// Scans the sealed `column`, and stores it.
    #[inline(always)]
    fn keep(
        &mut self,
        run: &Run<'_>,
        position: Position,
        column: Column,
        meter: &mut Meter,
    ) -> Limited<()> {
        self.scanned.clear();
        let Some(&class) = run.classes.get(position.index()) else { return Ok(()) };
        steps::scan(
            run.tables,
            SealedRequests { column: &column, position },
            class,
            &mut self.scanned,
        );
        let bytes = column.bytes();
        if position < self.origins.end {
            self.columns.push(column);
            return meter.spend(0, bytes);
        }
        // What begins here is a later strip's.
        self.scanned.retain(|items| !items.origins().has(position));
        if column.is_empty() {
            return Ok(());
        }
        self.beyond.push(position, column);
        meter.spend(0, bytes)
    }
}
