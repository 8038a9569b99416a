//! LATE's chart.

use super::{Column, Origins};
use crate::base::Position;
use late_grammar::tables::{Symbol, Tables};
use std::sync::OnceLock;

/// A column for each position. Threads seal theirs through a shared reference.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Columns(Vec<OnceLock<Column>>);

impl Columns {
    /// The bytes of a place for a column.
    pub(in crate::engine::late) const PLACE_BYTES: usize = size_of::<OnceLock<Column>>();

    #[inline]
    pub(in crate::engine::late) fn get(&self, position: Position) -> Option<&Column> {
        self.0.get(position.index())?.get()
    }

    /// The column at `position`, which is sealed.
    #[inline]
    pub(in crate::engine::late) fn at(&self, position: Position) -> &Column {
        self.0[position.index()].get().expect("a column is read only once it is sealed")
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
        self.0.push(column.into());
    }

    /// Makes places for the columns before `end`, and drops any others.
    pub(in crate::engine::late) fn resize(&mut self, end: Position) {
        self.0.resize_with(end.index(), OnceLock::new);
    }

    pub(in crate::engine::late) fn seal(&self, position: Position, column: Column) {
        self.0[position.index()].set(column).expect("a column is sealed once");
    }
}
