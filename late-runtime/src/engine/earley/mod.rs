//! Earley's algorithm as the textbooks give it, with Aycock and Horspool's step for empty rules.

mod parallel;
mod view;

use super::recognizer::{Recognizer, Stoppable};
use super::{Job, Purpose, predict};
use crate::base::{Expected, Limited, Meter, Position};
use late_grammar::tables::{Class, DottedRule, Flags, Symbol, Tables};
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
    /// The set after those. Until it is filled, it holds only what the last token advanced.
    last: Vec<Item>,
    is_filled: bool,
    seen: FxHashSet<Item>,
}

impl Earley {
    fn fill(
        &mut self,
        tables: &Tables,
        shared: Option<&mut SharedSet>,
        meter: &mut Meter,
    ) -> Limited<()> {
        if std::mem::replace(&mut self.is_filled, true) {
            return Ok(());
        }
        match shared {
            Some(shared) => shared.fill(tables, &self.sets, &mut self.last, meter)?,
            None => fill(tables, &self.sets, &mut self.last, &mut self.seen, meter)?,
        }
        if self.job.purpose == Purpose::Forest {
            self.last.sort_unstable();
        }
        self.last.shrink_to_fit();
        meter.spend(self.last.len(), size_of_val(&self.last[..]) + size_of::<Vec<Item>>())
    }

    /// The scanner: begins the next set, unless that would be empty.
    fn scan(&mut self, tables: &Tables, class: Class) -> bool {
        let terminals = tables.classes.get(class.index()).iter();
        let next: Vec<_> =
            terminals.flat_map(|&terminal| advance(tables, &self.last, terminal)).collect();
        if next.is_empty() {
            return false;
        }
        self.sets.push(std::mem::replace(&mut self.last, next));
        self.is_filled = false;
        true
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
        debug_assert_ne!(job.purpose, Purpose::Search);
        (self.job, self.is_filled) = (job, false);
        self.sets.clear();
        self.last = predictions(tables, job.start, Position::FIRST).collect();
    }

    fn position(&self) -> Position {
        Position::new(self.sets.len())
    }

    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool> {
        self.fill(tables, None, meter)?;
        Ok(self.scan(tables, class))
    }

    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        let mut shared = (threads > 1).then(|| SharedSet::new(threads, self.job.tuning));
        loop {
            self.fill(tables, shared.as_mut(), meter)?;
            if !classes.get(self.sets.len()).is_some_and(|&class| self.scan(tables, class)) {
                return Ok(());
            }
        }
    }

    fn expected(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<Expected> {
        self.fill(tables, None, meter)?;
        let items = self.last.iter().map(|item| item.dotted);
        Ok(Expected::new(predict::terminals(tables, items), self.is_complete(tables)))
    }

    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool> {
        self.fill(tables, None, meter)?;
        Ok(self.is_complete(tables))
    }

    fn take_chart(&mut self) -> Sets {
        let mut sets = std::mem::take(&mut self.sets);
        sets.extend((!self.last.is_empty()).then(|| std::mem::take(&mut self.last)));
        Sets(sets)
    }
}

/// Predicts and completes until `set`, which follows `sets`, grows no more.
fn fill(
    tables: &Tables,
    sets: &[Vec<Item>],
    set: &mut Vec<Item>,
    seen: &mut FxHashSet<Item>,
    meter: &mut Meter,
) -> Limited<()> {
    seen.clear();
    seen.extend(set.iter().copied());
    let mut next = 0;
    while let Some(&item) = set.get(next) {
        next += 1;
        meter.work(step(tables, sets, item, |new| set.extend(seen.insert(new).then_some(new))))?;
    }
    Ok(())
}

/// The predictor and the completer: offers what `item` leads to at its own position. Returns the
/// steps taken.
#[inline]
fn step(tables: &Tables, sets: &[Vec<Item>], item: Item, mut offer: impl FnMut(Item)) -> usize {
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
    if tables.is(dotted.symbol, Flags::NULLABLE) {
        offer(Item { dotted: dotted.advanced, ..item });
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
