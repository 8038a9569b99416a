//! The paper's *requests*: `requests[N, k]` is the items that wait for the nonterminal N at k.
//!
//! The table is cut up by position. Each part is indexed by a bit for each N, set if anything waits
//! for N there. That bit is the paper's test for the first request, and it also stands for N's rules
//! with the dot at their start, which are not stored. Items that wait for a terminal are kept here
//! too, for the scanner.

use super::predictions::Predictions;
use super::storage::{Cells, Column, Entry, Inserted, Origins};
use crate::base::{Limited, Meter, Position};
use crate::engine::nonterminals::{Nonterminals, NonterminalsRef};
use crate::engine::predict;
use late_grammar::tables::{DottedRule, Outlook, Symbol, Tables};

/// The requests of a position that is still open.
#[derive(Clone, Default)]
pub(super) struct Requests {
    /// The nonterminals that something waits for.
    requested: Nonterminals,
    /// Present if the grammar is too large for a table of closures. `requested` then
    /// has only the seeds.
    predictions: Option<Box<Predictions>>,
    /// By dotted rule: the origins of the waiting items that began earlier.
    pub items: Cells,
}

impl Requests {
    /// Starts on `position`, with nothing requested.
    #[inline]
    pub fn begin(&mut self, tables: &Tables, position: Position, outlook: Outlook) {
        self.items.prepare(tables.first_finished() as usize, position);
        if tables.closures.is_empty() {
            self.forget_seeds(tables, outlook);
        } else {
            self.requested.reset(tables);
        }
    }

    #[inline(never)]
    fn forget_seeds(&mut self, tables: &Tables, outlook: Outlook) {
        if self.predictions.is_none() {
            self.requested.reset(tables);
        }
        let predictions = self.predictions.get_or_insert_default();
        predictions.seeds.drain(..).for_each(|seed| self.requested.as_mut().remove(seed));
        predictions.outlook = outlook;
    }

    /// Adds waiting items, and says whether any is new.
    #[inline(always)]
    pub fn insert(&mut self, item: DottedRule, origins: Origins) -> bool {
        !matches!(self.items.insert(item.into(), origins), Inserted::Nothing)
    }

    /// If `nonterminal` is new here, marks it as requested, with all that its rules request in turn.
    #[inline(always)]
    pub fn predict(&mut self, tables: &Tables, nonterminal: Symbol, outlook: Outlook) {
        let requested = &mut self.requested.as_mut();
        if requested.as_ref().contains(nonterminal) {
            return;
        }
        if let Some(predictions) = &mut self.predictions {
            predictions.seeds.push(nonterminal);
            requested.insert(nonterminal);
            return;
        }
        predict::predict(tables, requested, nonterminal, outlook);
    }

    /// The column with what is requested here, the waiting and finished `items`, and the `completed`.
    #[inline(always)]
    pub fn seal(
        &mut self,
        tables: &Tables,
        items: &mut [Entry],
        completed: &mut [Entry],
        meter: &mut Meter,
    ) -> Limited<Column> {
        let Some(predictions) = &mut self.predictions else {
            return Ok(Column::new(tables, self.requested.as_ref(), items, completed));
        };
        let (requested, is_first) = predictions.get(tables, meter)?;
        Ok(Column::sharing(tables, requested, is_first, items, completed))
    }
}

/// The requests of a sealed column.
#[derive(Clone, Copy)]
pub(super) struct SealedRequests<'a> {
    pub column: &'a Column,
    pub position: Position,
}

impl<'a> SealedRequests<'a> {
    /// `requests[nonterminal, position]`, less the items that begin here.
    #[inline(always)]
    pub fn get(self, tables: &Tables, nonterminal: Symbol) -> &'a [Entry] {
        self.column.requests(tables, nonterminal)
    }

    #[inline(always)]
    pub fn requested(self, tables: &Tables) -> NonterminalsRef<'a> {
        self.column.requested(tables)
    }

    /// Passes to `emit` every item that waits for `symbol`, stored or implied, moved past it.
    #[inline]
    pub fn advance(self, tables: &Tables, symbol: Symbol, mut emit: impl FnMut(Entry)) {
        for entry in Entry::within(self.column.items(), tables.waiting_for(symbol)) {
            emit(Entry::new(tables.dotted[entry.key.item().index()].advanced, entry.origins()));
        }
        let requested = self.requested(tables);
        for corner in tables.corners.get(symbol.index()) {
            if requested.contains(corner.premise) {
                emit(Entry::new(corner.advanced, Origins::single(self.position)));
            }
        }
    }
}
