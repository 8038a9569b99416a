//! A position that is still being filled: its share of the paper's tables, from beginning to
//! seal.

use super::STEPS_BETWEEN_CHECKS;
use super::completed::Completed;
use super::requests::{Requests, SealedRequests};
use super::shortcuts::Shortcuts;
use super::storage::{Column, Columns, Entry, Mask, Origins};
use super::thinning::Thinning;
use super::unions::Unions;
use crate::base::{Limited, Meter, Position};
use crate::engine::{Job, Lookahead, Purpose};
use late_grammar::tables::{Class, Dotted, Flags, Outlook, Symbol, Tables};

/// What the steps read.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub tables: &'a Tables,
    pub dotted: &'a [Dotted],
    pub sealed: &'a Columns,
    pub lookahead: Lookahead<'a>,
}

impl<'a> Context<'a> {
    #[inline]
    pub fn new(tables: &'a Tables, sealed: &'a Columns, lookahead: Lookahead<'a>) -> Self {
        Self { tables, dotted: &tables.dotted, sealed, lookahead }
    }

    /// The requests at the sealed `position`.
    #[inline(always)]
    pub fn requests(&self, position: Position) -> SealedRequests<'a> {
        SealedRequests { column: self.sealed.at(position), position }
    }
}

/// See the module.
#[derive(Clone, Default)]
pub(super) struct Open {
    pub job: Job,
    /// Whether lookahead on nonterminals and Leo's shortcut may leave out items.
    pub prunes: bool,
    /// Whether the job's purpose reads the chart.
    pub keeps_finished: bool,

    pub position: Position,
    pub requests: Requests,
    pub completed: Completed,

    pub unions: Unions,
    pub shortcuts: Shortcuts,
    /// Whether one has been taken at this position.
    abridged: bool,
    /// Present in a pruned run that needs no derivations, but not on its threads.
    pub thinning: Option<Thinning>,
    /// Steps that the meter has not been told of.
    pub steps: usize,
    /// Scratch.
    entries: Vec<Entry>,
}

impl Open {
    /// Starts on an input.
    pub fn reset(&mut self, job: Job, prunes: bool) {
        (self.job, self.prunes, self.keeps_finished) = (job, prunes, job.purpose.reads_chart());
        self.requests.items.reset(job.memory);
        self.completed.nonterminals.reset(job.memory);
        self.completed.items.reset(job.memory);
        self.unions = Unions::default();
        self.shortcuts.reset((job.purpose.is_search()).then_some(job.start));
    }

    /// The filter for a position before a token of `class`.
    #[inline]
    pub fn lookahead<'a>(&self, tables: &'a Tables, class: Class) -> Lookahead<'a> {
        let lookahead = Lookahead::of(tables, class);
        match self.job.purpose {
            Purpose::Items => Lookahead::any(lookahead.outlook),
            _ if !self.prunes => lookahead.unfiltered(),
            Purpose::Search | Purpose::Longest => lookahead.keeping_completions(),
            _ => lookahead,
        }
    }

    /// Starts on `position`.
    #[inline(always)]
    pub fn begin(&mut self, tables: &Tables, position: Position, outlook: Outlook) {
        (self.position, self.abridged) = (position, false);
        self.requests.begin(tables, position, outlook);
        self.completed.begin(tables, position, self.keeps_finished);
        if position == Position::FIRST || self.job.purpose.is_search() {
            self.requests.predict(tables, self.job.start, outlook);
        }
    }

    /// Handles new `items`.
    #[inline(never)]
    pub fn handle_all(&mut self, cx: &Context<'_>, items: &[Entry]) {
        self.steps += items.len();
        for items in items {
            self.handle(cx, items.key.item(), items.origins());
        }
    }

    pub fn has_work(&self) -> bool {
        !self.completed.agenda.is_empty()
    }

    /// Empties the agenda, with checks of the limits on the way. Returns the steps taken.
    #[inline(always)]
    pub fn work_off(&mut self, cx: &Context<'_>, meter: &mut Meter) -> Limited<usize> {
        let mut steps = self.work(cx, STEPS_BETWEEN_CHECKS, meter)?;
        while self.has_work() {
            steps += self.work(cx, STEPS_BETWEEN_CHECKS, meter)?;
        }
        Ok(steps)
    }

    /// Works on the agenda for about `quantum` steps, or until it is empty. Returns the steps taken.
    #[inline(never)]
    pub fn work(&mut self, cx: &Context<'_>, quantum: usize, meter: &mut Meter) -> Limited<usize> {
        // The oldest first, so that the origins of one nonterminal gather before it replies.
        let mut done = 0;
        while self.steps < quantum
            && let Some(&place) = self.completed.agenda.get(done)
        {
            done += 1;
            let (completed, _) = self.completed.nonterminals.take(place, Mask::ALL);
            self.reply(cx, completed);
        }
        self.completed.agenda.drain(..done);
        let steps = std::mem::take(&mut self.steps);
        self.requests.items.charge(meter)?;
        self.completed.nonterminals.charge(meter)?;
        self.completed.items.charge(meter)?;
        if self.unions.bytes > 0 {
            meter.spend(0, std::mem::take(&mut self.unions.bytes))?;
        }
        self.shortcuts.charge(steps, meter)?;
        Ok(steps)
    }

    /// Takes Leo's shortcut for the completion of a right-recursive nonterminal, if there is one worth taking.
    #[inline(always)]
    pub fn take_shortcut(
        &mut self,
        cx: &Context<'_>,
        nonterminal: Symbol,
        origin: Position,
        requests: &[Entry],
    ) -> bool {
        self.position.since(origin) >= self.job.tuning.leo_distance
            && Shortcuts::may_apply(requests)
            && self.follow_shortcut(cx, nonterminal, origin)
    }

    #[inline(never)]
    fn follow_shortcut(&mut self, cx: &Context<'_>, nonterminal: Symbol, origin: Position) -> bool {
        let mut search = self.thinning.as_mut().filter(|_| self.job.purpose == Purpose::Longest);
        search.iter_mut().for_each(|search| search.catch_up(cx, &self.job, self.position));
        let shortcut = self.shortcuts.find(cx, nonterminal, origin, search);
        if shortcut.depth < self.job.tuning.leo_depth {
            return false;
        }
        self.abridged = true;
        if let Some(start) = shortcut.best_start {
            self.complete(cx, self.job.start, None, Origins::single(start));
        }
        shortcut.items().for_each(|index| self.handle_all(cx, &[self.shortcuts.item(index)]));
        true
    }

    /// Whether the start symbol derives all the tokens so far, if they are the whole input.
    pub fn is_complete(&self, tables: &Tables) -> bool {
        match self.position {
            Position::FIRST => tables.is(self.job.start, Flags::NULLABLE),
            _ => self.completed.contains(self.job.start, Position::FIRST),
        }
    }

    /// Packs the finished position, and leaves its tables empty.
    #[inline(always)]
    pub fn seal(&mut self, tables: &Tables, meter: &mut Meter) -> Limited<Column> {
        debug_assert!(!self.has_work(), "sealed last");
        let entries = &mut self.entries;
        entries.clear();
        self.requests.items.drain(|entry| entries.push(entry));
        let mut items = entries.len();
        if self.keeps_finished {
            self.completed.items.drain(|entry| entries.push(entry));
            items = entries.len();
            self.completed.nonterminals.drain(|entry| entries.push(entry));
        } else {
            self.completed.nonterminals.drain(|_| {});
        }
        let (items, completed) = entries.split_at_mut(items);
        let mut column = self.requests.seal(tables, items, completed, meter)?;
        column.abridged = self.abridged;
        Ok(column)
    }
}
