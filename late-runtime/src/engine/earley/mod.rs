//! Earley's algorithm as the textbooks give it, with Aycock and Horspool's step for empty rules.

mod parallel;
mod view;

use super::acceptable::Awaited;
use super::recognizer::{Recognizer, Stoppable};
use super::{Job, Purpose};
use crate::base::{Limited, Meter, Position};
use late_grammar::tables::{Class, DottedRule, Outlook, Symbol, Tables};
use parallel::SharedSet;
use rustc_hash::FxHashSet;

/// A dotted rule, and the position where it began.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    dotted: DottedRule,
    origin: Position,
}

/// The chart: an Earley set for each position. For a forest, each is sorted.
pub(super) struct Sets(Vec<Vec<Item>>);

/// The engine.
#[derive(Clone, Default)]
pub(super) struct Earley {
    job: Job,
    /// A set for each token taken.
    sets: Vec<Vec<Item>>,
    /// What the last token advanced.
    scanned: Vec<Item>,
    /// The set that comes of those items, and the outlook that it has been filled for, if any.
    last: Vec<Item>,
    filled_for: Option<Outlook>,
    /// The last set of a finished run, which `expected` may since have filled for another outlook.
    finished: Vec<Item>,
    seen: FxHashSet<Item>,
}

impl Earley {
    fn fill(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        shared: Option<&mut SharedSet>,
        meter: &mut Meter,
    ) -> Limited<()> {
        if self.filled_for.replace(outlook) == Some(outlook) {
            return Ok(());
        }
        self.last.clear();
        self.last.reserve(2 * self.scanned.len().max(4));
        self.last.extend_from_slice(&self.scanned);
        let at = At { tables, sets: &self.sets, outlook };
        match shared {
            Some(shared) => shared.fill(at, &mut self.last, meter)?,
            None => fill(at, &mut self.last, &mut self.seen, meter)?,
        }
        if outlook.is_after_gap() {
            self.last.retain(|&item| !at.is_barred(item));
        }
        if self.job.purpose == Purpose::Forest {
            self.last.sort_unstable();
        }
        self.last.shrink_to_fit();
        meter.spend(self.last.len(), size_of_val(&self.last[..]) + size_of::<Vec<Item>>())
    }

    /// Fills the last set and scans it. That begins the next, unless it would be empty.
    fn take(
        &mut self,
        tables: &Tables,
        class: Class,
        shared: Option<&mut SharedSet>,
        meter: &mut Meter,
    ) -> Limited<bool> {
        self.fill(tables, tables.outlook(class), shared, meter)?;
        let known = self.scanned.len();
        for &terminal in tables.classes.get(class.index()) {
            advance(tables, &self.last, terminal).for_each(|item| self.scanned.push(item));
        }
        if self.scanned.len() == known {
            return Ok(false);
        }
        self.scanned.drain(..known);
        self.sets.push(std::mem::take(&mut self.last));
        self.filled_for = None;
        Ok(true)
    }

    fn is_complete(&self, tables: &Tables) -> bool {
        let finished = tables.finished_for(self.job.start);
        let accepts =
            |item: &Item| item.origin == Position::FIRST && finished.contains(&item.dotted.0);
        self.last.iter().any(accepts)
    }
}

impl Recognizer for Earley {
    type Chart = Sets;

    fn begin(&mut self, tables: &Tables, job: Job) {
        debug_assert!(!job.purpose.is_search());
        (self.job, self.filled_for) = (job, None);
        self.sets.clear();
        self.scanned = predictions(tables, job.start, Position::FIRST).collect();
    }

    fn position(&self) -> Position {
        Position::new(self.sets.len())
    }

    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        Ok(self.take(tables, class, None, meter)?)
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        let mut shared = (threads > 1).then(|| SharedSet::new(threads, self.job.tuning));
        while let Some(&class) = classes.get(self.sets.len()) {
            if !self.take(tables, class, shared.as_mut(), meter)? {
                break;
            }
        }
        // While there are threads to do it, fill the set that `finish` will want.
        Ok(self.fill(tables, Outlook::PLAIN, shared.as_mut(), meter)?)
    }

    fn expected(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Stoppable<Awaited> {
        self.fill(tables, outlook, None, meter)?;
        let items = self.last.iter().map(|item| item.dotted);
        Ok(Awaited::new(tables, items, Default::default(), self.is_complete(tables), meter)?)
    }

    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        self.fill(tables, Outlook::PLAIN, None, meter)?;
        self.finished.clone_from(&self.last);
        Ok(self.is_complete(tables))
    }

    fn take_chart(&mut self) -> Sets {
        let mut sets = std::mem::take(&mut self.sets);
        sets.extend((!self.finished.is_empty()).then(|| std::mem::take(&mut self.finished)));
        Sets(sets)
    }
}

/// The position being filled.
#[derive(Clone, Copy)]
struct At<'a> {
    tables: &'a Tables,
    /// The sets before it.
    sets: &'a [Vec<Item>],
    outlook: Outlook,
}

impl At<'_> {
    /// Whether `item` waits in a gap of a tight rule.
    #[inline]
    fn is_barred(self, item: Item) -> bool {
        !self.tables.can_go_on(item.dotted, self.outlook)
            && item.origin.index() < self.sets.len()
            && !self.tables.is_finished(item.dotted)
    }
}

/// Predicts and completes until `set` grows no more.
fn fill(
    at: At<'_>,
    set: &mut Vec<Item>,
    seen: &mut FxHashSet<Item>,
    meter: &mut Meter,
) -> Limited<()> {
    seen.clear();
    seen.extend(set.iter().copied());
    let mut next = 0;
    while let Some(&item) = set.get(next) {
        next += 1;
        meter.work(process(at, item, |new| set.extend(seen.insert(new).then_some(new))))?;
    }
    Ok(())
}

/// The predictor and the completer: offers what `item` leads to at its own position. Returns the
/// steps taken.
#[inline]
fn process(at: At<'_>, item: Item, mut offer: impl FnMut(Item)) -> usize {
    let At { tables, sets, outlook } = at;
    let dotted = tables.dotted[item.dotted.index()];
    if dotted.advanced == DottedRule::NONE {
        // An empty completion has no earlier set, and the predictor has allowed for it.
        let origin = sets.get(item.origin.index()).map_or(&[][..], Vec::as_slice);
        advance(tables, origin, dotted.symbol).for_each(offer);
        return 1 + origin.len();
    }
    if tables.is_terminal(dotted.symbol) {
        return 1;
    }
    if tables.can_be_empty(dotted.symbol, outlook) {
        offer(Item { dotted: dotted.advanced, ..item });
    }
    if at.is_barred(item) {
        return 1;
    }
    1 + predictions(tables, dotted.symbol, Position::new(sets.len())).map(offer).count()
}

fn predictions(tables: &Tables, symbol: Symbol, origin: Position) -> impl Iterator<Item = Item> {
    tables
        .rules_of(symbol)
        .map(move |rule| Item { dotted: tables.rules[rule.index()].first, origin })
}

/// The items of `set` that wait for `symbol`, moved past it.
#[inline]
fn advance(tables: &Tables, set: &[Item], symbol: Symbol) -> impl Iterator<Item = Item> {
    let waiting = tables.waiting_for(symbol);
    set.iter()
        .filter(move |item| waiting.contains(&item.dotted.0))
        .map(|&item| Item { dotted: tables.dotted[item.dotted.index()].advanced, ..item })
}
