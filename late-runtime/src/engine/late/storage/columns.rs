//! LATE's chart, or one strip's part of it.

use super::{Column, Mask, Origins};
use crate::base::Position;
use late_grammar::tables::{Symbol, Tables};

/// A sealed column for each position from some first one on.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Columns {
    first: Position,
    columns: Vec<Column>,
}

impl From<Position> for Columns {
    fn from(first: Position) -> Self {
        Self { first, columns: Vec::new() }
    }
}

impl Columns {
    /// The position after the last.
    pub(in crate::engine::late) fn end(&self) -> Position {
        Position::new(self.first.index() + self.columns.len())
    }

    #[inline]
    pub(in crate::engine::late) fn get(&self, position: Position) -> Option<&Column> {
        self.columns.get(position.since(self.first))
    }

    #[inline]
    pub(in crate::engine::late) fn at(&self, position: Position) -> &Column {
        &self.columns[position.since(self.first)]
    }

    /// The columns in the band of `origins`.
    pub(in crate::engine::late) fn band(
        &self,
        origins: Origins,
    ) -> impl Iterator<Item = (Position, &Column)> {
        let all = Origins { mask: Mask::ALL, ..origins }.iter().filter(|&it| it >= self.first);
        all.filter_map(|position| Some((position, self.get(position)?)))
    }

    /// Those of `origins` where `nonterminal` is requested.
    #[inline]
    pub(in crate::engine::late) fn requesting(
        &self,
        tables: &Tables,
        nonterminal: Symbol,
        origins: Origins,
    ) -> Origins {
        origins.filter(|origin| self.at(origin).requested(tables).contains(nonterminal))
    }

    #[inline(always)]
    pub(in crate::engine::late) fn push(&mut self, column: Column) {
        self.columns.push(column);
    }

    /// Drops the columns from `end` on.
    pub(in crate::engine::late) fn truncate(&mut self, end: Position) {
        self.columns.truncate(end.since(self.first));
    }

    pub(in crate::engine::late) fn drain(self) -> impl Iterator<Item = (Position, Column)> {
        self.first.up_to(self.end()).zip(self.columns)
    }
}

/// Columns at some of the positions from a first one on.
#[derive(Default)]
pub(in crate::engine::late) struct SparseColumns {
    first_band: u32,
    /// By band from the first: the positions that have a column, and the index of the earliest's.
    bands: Vec<(Mask, u32)>,
    columns: Vec<(Position, Column)>,
}

impl From<Position> for SparseColumns {
    fn from(first: Position) -> Self {
        Self { first_band: Origins::single(first).band, ..Self::default() }
    }
}

impl SparseColumns {
    /// Adds a column after all the others.
    pub fn push(&mut self, position: Position, column: Column) {
        let Origins { band, mask } = Origins::single(position);
        let index = (band - self.first_band) as usize;
        self.bands.resize(index + 1, (Mask::default(), self.columns.len() as u32));
        self.bands[index].0 = self.bands[index].0.or(mask);
        self.columns.push((position, column));
    }

    #[inline(always)]
    fn band(&self, origins: Origins) -> (Mask, u32) {
        self.bands.get((origins.band - self.first_band) as usize).copied().unwrap_or_default()
    }

    /// Whether there is a column at any of `positions`.
    #[inline]
    pub fn has_any(&self, positions: Origins) -> bool {
        !self.band(positions).0.and(positions.mask).is_empty()
    }

    /// The columns at `positions`, the latest first.
    #[inline(always)]
    pub fn at(&self, positions: Origins) -> impl Iterator<Item = (Position, &Column)> {
        let (present, first) = self.band(positions);
        let all = Origins { mask: present, ..positions };
        let found = Origins { mask: present.and(positions.mask), ..positions }.iter();
        found.map(move |at| (at, &self.columns[first as usize + all.count_before(at)].1))
    }

    /// Whether a later band than that of `positions` has a column, so that theirs will get no more.
    pub fn is_past(&self, positions: Origins) -> bool {
        (positions.band - self.first_band) as usize + 1 < self.bands.len()
    }

    pub fn drain(self) -> impl Iterator<Item = (Position, Column)> {
        self.columns.into_iter()
    }
}
