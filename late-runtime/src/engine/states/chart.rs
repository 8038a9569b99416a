//! The chart that the states engine keeps for a forest, and how it is read.
//!
//! An Earley set is a short list of origins, each with the number of its items. What a number means
//! is in the cache, so the cache goes with the chart, and both return to the engine once the chart is
//! dropped.

use crate::base::relay::lock;
use crate::base::{Position, meter};
use crate::engine::cache::{Cache, Contents, NonterminalsId, within};
use crate::engine::{View, predict};
use bitvec::vec::BitVec;
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};
use std::sync::{Arc, Mutex, Weak};

/// The Earley sets.
///
/// ```text
/// ends:    | 0, _ | 0, predicted | 1, predicted | 3, predicted |
///                   position 0     position 1     position 2
/// origins: | (origin 0, contents) | (origin 1, contents) (origin 0, contents) |
/// ```
#[derive(Clone, Default)]
pub(super) struct EarleySets {
    /// By descending origin within each set.
    origins: Vec<(Position, Contents)>,
    /// A first 0, and then for each position where its origins end; beside that, what it predicts.
    ends: Vec<(u32, NonterminalsId)>,
    /// The positions where a remembered chain left completions out.
    abridged: BitVec,
}

/// What one block has at the positions that it jumps to.
#[derive(Default)]
pub(super) struct Visits {
    /// By ascending position, and then descending origin: a position, an origin, and their items.
    pub items: Vec<(Position, Position, Contents)>,
    pub abridged: Vec<Position>,
}

impl EarleySets {
    /// Starts again, with room for about `tokens`.
    pub fn reset(&mut self, tokens: usize) {
        self.origins.clear();
        self.ends.clear();
        self.abridged.clear();
        meter::reserve(&mut self.origins, 2 * tokens);
        meter::reserve(&mut self.ends, tokens + 2);
        self.ends.push((0, NonterminalsId::EMPTY));
    }

    /// How many sets have been ended.
    pub fn sets(&self) -> usize {
        self.ends.len() - 1
    }

    /// The items of the `set`-th, by descending origin.
    #[inline(always)]
    pub fn origins(&self, set: usize) -> &[(Position, Contents)] {
        let ends = &self.ends[set..];
        &self.origins[ends[0].0 as usize..ends[1].0 as usize]
    }

    /// What the `set`-th predicts.
    #[inline]
    pub fn predicted(&self, set: usize) -> NonterminalsId {
        self.ends[set + 1].1
    }

    /// Adds items to the set being filled.
    #[inline(always)]
    pub fn add(&mut self, origin: Position, contents: Contents) {
        self.origins.push((origin, contents));
    }

    /// Marks the set being filled as lacking completions.
    pub fn mark_abridged(&mut self) {
        self.abridged.resize(self.ends.len(), false);
        let set = self.sets();
        self.abridged.set(set, true);
    }

    /// Ends the set being filled.
    #[inline(always)]
    pub fn commit(&mut self, predicted: NonterminalsId) {
        self.ends.push((self.origins.len() as u32, predicted));
    }

    /// Forgets the items of the set being filled.
    #[inline(always)]
    pub fn forget_items(&mut self) {
        self.origins.truncate(self.ends.last().map_or(0, |end| end.0 as usize));
    }

    /// Forgets all about it.
    pub fn abandon(&mut self) {
        self.forget_items();
        self.abridged.truncate(self.sets());
    }

    /// Moves the set being filled to `visits`, as a part of that at `position`.
    pub fn move_set(&mut self, position: Position, visits: &mut Visits) {
        let first = self.ends.last().map_or(0, |end| end.0 as usize);
        visits
            .items
            .extend(self.origins[first..].iter().map(|&(origin, it)| (position, origin, it)));
        visits.abridged.extend((self.abridged.len() == self.ends.len()).then_some(position));
        self.abandon();
    }

    /// Forgets all but the first `sets`.
    pub fn truncate(&mut self, sets: usize) {
        self.ends.truncate(sets + 1);
        self.abandon();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.origins[..]) + size_of_val(&self.ends[..])
    }
}

/// Where a chart's memory waits for the engine's next input.
#[derive(Clone, Default)]
pub(super) struct Shelf(Option<Arc<Slot>>);

type Slot = Mutex<Option<(Cache, EarleySets)>>;

impl Shelf {
    pub fn lend(&mut self, cache: Cache, chart: EarleySets) -> Box<Loan> {
        Box::new(Loan { cache, chart, home: Arc::downgrade(self.0.get_or_insert_default()) })
    }

    /// What has come back, if anything has.
    pub fn take(&self) -> Option<(Cache, EarleySets)> {
        lock(self.0.as_ref()?).take()
    }
}

/// A finished chart, on loan from a [`Shelf`].
pub(in crate::engine) struct Loan {
    cache: Cache,
    chart: EarleySets,
    home: Weak<Slot>,
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some(home) = self.home.upgrade() {
            let memory = (std::mem::take(&mut self.cache), std::mem::take(&mut self.chart));
            *lock(&home) = Some(memory);
        }
    }
}

impl Loan {
    #[inline(always)]
    fn origins_at(&self, position: Position) -> &[(Position, Contents)] {
        self.chart.origins(position.index())
    }

    fn predicted(&self, position: Position) -> NonterminalsId {
        self.chart.predicted(position.index())
    }

    /// The items at `position` that have `origin`.
    #[inline(always)]
    fn items_from(&self, origin: Position, position: Position) -> Option<Contents> {
        let origins = self.origins_at(position);
        let passed =
            if origins.len() > 4 { origins.partition_point(|from| from.0 > origin) } else { 0 };
        origins[passed..].iter().take(4).find(|from| from.0 == origin).map(|from| from.1)
    }
}

impl View for Box<Loan> {
    #[inline(always)]
    fn waits(&self, _: &Tables, item: DottedRule, origin: Position, position: Position) -> bool {
        let Some(contents) = self.items_from(origin, position) else { return false };
        let [arrived, corners] = self.cache.contents(contents);
        arrived.binary_search(&item).is_ok() || corners.binary_search(&item).is_ok()
    }

    #[inline(always)]
    fn origins(
        &self,
        _: &Tables,
        symbol: Symbol,
        floor: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> usize {
        let mut searched = 0;
        for &(origin, contents) in self.origins_at(end).iter().take_while(|from| from.0 >= floor) {
            searched += 1;
            if self.cache.completes(contents, symbol) {
                out.push(origin);
            }
        }
        searched
    }

    #[inline(always)]
    fn rules(
        &self,
        _: &Tables,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    ) {
        if let Some(contents) = self.items_from(origin, end) {
            self.cache.finished(contents, symbol).for_each(|rule| out.push(rule));
        }
    }

    #[inline(always)]
    fn signature(&self, origin: Position, end: Position) -> Option<u32> {
        self.items_from(origin, end).map(|contents| contents.0)
    }

    #[inline(always)]
    fn abridged(&self, position: Position) -> bool {
        position.index() < self.chart.abridged.len() && self.chart.abridged[position.index()]
    }

    #[inline(always)]
    fn advance(
        &self,
        tables: &Tables,
        symbol: Symbol,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        for &(origin, contents) in self.origins_at(position) {
            for items in self.cache.contents(contents) {
                for item in within(items, tables.waiting_for(symbol)) {
                    emit(tables.dotted[item.index()].advanced, origin);
                }
            }
        }
        let predicted = self.cache.nonterminals(self.predicted(position));
        for corner in tables.corners.get(symbol.index()) {
            if predicted.contains(corner.premise) {
                emit(corner.advanced, position);
            }
        }
    }

    fn items(
        &self,
        tables: &Tables,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        let predicted = self.cache.nonterminals(self.predicted(position));
        predict::predicted_items(tables, predicted).for_each(|item| emit(item, position));
        for &(origin, contents) in self.origins_at(position) {
            let mut items = self.cache.contents(contents).concat();
            let finished = self.cache.all_finished(contents);
            items.extend(finished.map(|rule| tables.finished_item(rule)));
            items.sort_unstable();
            items.dedup();
            items.into_iter().for_each(|item| emit(item, origin));
        }
    }
}
