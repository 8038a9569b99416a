//! The chart that the states engine keeps for a forest, and how it is read.
//!
//! An Earley set is a short list of origins, each with the number of its items. What a number means
//! is in the cache, so the cache goes with the chart, and both return to the engine once the chart is
//! dropped.

use super::cache::{Cache, Contents, SetId, within};
use crate::base::{Position, meter};
use crate::engine::{View, predict};
use bitvec::vec::BitVec;
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The Earley sets.
///
/// ```text
/// ends:    | 0 | 0 | 1 | 3 |       position k has groups[ends[k]..ends[k + 1]]
/// groups:  | (origin 0, contents) | (origin 1, contents) (origin 0, contents) |
/// ```
#[derive(Clone, Default)]
pub(super) struct Sets {
    /// By descending origin within each set.
    groups: Vec<(Position, Contents)>,
    /// A first 0, and then for each position where its groups end; beside that, what it predicts.
    ends: Vec<(u32, SetId)>,
    /// The positions where a remembered chain left completions out.
    skipped: BitVec,
}

impl Sets {
    /// Starts again, with room for about `tokens`.
    pub fn reset(&mut self, tokens: usize) {
        self.groups.clear();
        self.ends.clear();
        self.skipped.clear();
        meter::reserve(&mut self.groups, 2 * tokens);
        meter::reserve(&mut self.ends, tokens + 2);
        self.ends.push((0, SetId::EMPTY));
    }

    /// Adds items to the set being filled.
    #[inline(always)]
    pub fn add(&mut self, origin: Position, contents: Contents) {
        self.groups.push((origin, contents));
    }

    /// Marks the set being filled as lacking completions.
    pub fn mark_skipped(&mut self) {
        self.skipped.resize(self.ends.len(), false);
        self.skipped.set(self.ends.len() - 1, true);
    }

    /// Ends the set being filled.
    #[inline(always)]
    pub fn commit(&mut self, predicted: SetId) {
        self.ends.push((self.groups.len() as u32, predicted));
    }

    /// Forgets the items of the set being filled.
    #[inline(always)]
    pub fn forget_items(&mut self) {
        self.groups.truncate(self.ends.last().map_or(0, |end| end.0 as usize));
    }

    /// Forgets all about it.
    pub fn abandon(&mut self) {
        self.forget_items();
        self.skipped.truncate(self.ends.len() - 1);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.groups[..]) + size_of_val(&self.ends[..])
    }
}

/// Where a chart's memory waits for the engine's next input.
#[derive(Clone, Default)]
pub(super) struct Shelf(Option<Arc<Place>>);

type Place = Mutex<Option<(Cache, Sets)>>;

impl Shelf {
    pub fn lend(&mut self, cache: Cache, sets: Sets) -> Box<Loan> {
        Box::new(Loan { cache, sets, home: Arc::downgrade(self.0.get_or_insert_default()) })
    }

    /// What has come back, if anything has.
    pub fn take(&self) -> Option<(Cache, Sets)> {
        self.0.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// A finished chart, on loan from a [`Shelf`].
pub(in crate::engine) struct Loan {
    cache: Cache,
    sets: Sets,
    home: Weak<Place>,
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some(home) = self.home.upgrade() {
            let memory = (std::mem::take(&mut self.cache), std::mem::take(&mut self.sets));
            *home.lock().unwrap_or_else(PoisonError::into_inner) = Some(memory);
        }
    }
}

impl Loan {
    #[inline]
    fn groups(&self, position: Position) -> &[(Position, Contents)] {
        let ends = &self.sets.ends[position.index()..];
        &self.sets.groups[ends[0].0 as usize..ends[1].0 as usize]
    }

    fn predicted(&self, position: Position) -> SetId {
        self.sets.ends[position.index() + 1].1
    }

    /// The items at `position` that have `origin`.
    #[inline(always)]
    fn items_from(&self, origin: Position, position: Position) -> Option<Contents> {
        let groups = self.groups(position);
        let skipped =
            if groups.len() > 4 { groups.partition_point(|group| group.0 > origin) } else { 0 };
        groups[skipped..].iter().take(4).find(|group| group.0 == origin).map(|group| group.1)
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
        for &(origin, contents) in self.groups(end).iter().take_while(|group| group.0 >= floor) {
            searched += 1;
            if self.cache.finished(contents, symbol).next().is_some() {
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
    fn skipped(&self, position: Position) -> bool {
        position.index() < self.sets.skipped.len() && self.sets.skipped[position.index()]
    }

    #[inline(always)]
    fn advance(
        &self,
        tables: &Tables,
        symbol: Symbol,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        for &(origin, contents) in self.groups(position) {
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
        for &(origin, contents) in self.groups(position) {
            let mut items = self.cache.contents(contents).concat();
            let finished = self.cache.all_finished(contents);
            items.extend(finished.map(|rule| DottedRule(tables.first_finished() + rule.0)));
            items.sort_unstable();
            items.dedup();
            items.into_iter().for_each(|item| emit(item, origin));
        }
    }
}
