//! The paper's *completed* set: `(N, i, k)` is in it if N derives the tokens from i to k.
//!
//! The set is cut up by k. Each part has, for each N, a bit for each i. Its use is that a nonterminal
//! which is finished in many ways replies only once.

use super::storage::{Cells, Column, Entry, Inserted, Origins, Place};
use crate::base::Position;
use late_grammar::tables::{DottedRule, Symbol, Tables};

/// The completions that end at a position that is still open.
#[derive(Clone, Default)]
pub(super) struct Completed {
    /// By nonterminal: its origins.
    pub nonterminals: Cells,
    /// The cells of those that have not replied yet. This is the paper's work queue.
    pub agenda: Vec<Place>,
    /// By finished dotted rule: its origins. They are kept only if the chart will be read.
    pub items: Cells,
}

impl Completed {
    /// Starts on `position`, with nothing completed.
    #[inline(always)]
    pub fn begin(&mut self, tables: &Tables, position: Position, keeps_items: bool) {
        self.nonterminals.prepare(tables.nonterminals as usize, position);
        self.agenda.clear();
        if keeps_items {
            self.items.prepare(tables.dotted.len(), position);
        }
    }

    /// Adds completions of `nonterminal`. Those that are new go on the agenda.
    #[inline(always)]
    pub fn insert(&mut self, nonterminal: Symbol, origins: Origins) {
        if let Inserted::Fresh(place) = self.nonterminals.insert(nonterminal.into(), origins) {
            self.agenda.push(place);
        }
    }

    /// Notes the finished `item` by which they came about.
    #[inline(always)]
    pub fn insert_item(&mut self, item: DottedRule, origins: Origins) {
        self.items.insert(item.into(), origins);
    }

    #[inline]
    pub fn contains(&self, nonterminal: Symbol, origin: Position) -> bool {
        self.nonterminals.contains(nonterminal.into(), origin)
    }
}

/// The completions that end at a sealed column of a chart that is read.
#[derive(Clone, Copy)]
pub(super) struct SealedCompleted<'a>(pub &'a Column);

impl<'a> SealedCompleted<'a> {
    /// The origins of `nonterminal`, a band at a time, ascending.
    #[inline]
    pub fn get(self, nonterminal: Symbol) -> &'a [Entry] {
        Entry::within(self.0.completed(), nonterminal.0..nonterminal.0 + 1)
    }

    #[inline]
    pub fn contains(self, nonterminal: Symbol, origin: Position) -> bool {
        Entry::is_among(self.0.completed(), nonterminal, origin)
    }

    /// The finished items of `nonterminal`, less its unit rules.
    #[inline]
    pub fn items(self, tables: &Tables, nonterminal: Symbol) -> &'a [Entry] {
        Entry::within(self.0.items(), tables.finished_for(nonterminal))
    }
}
