//! The one way in which charts are read, whichever engine built them.

use crate::base::Position;
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};

/// A finished chart. It may lack items that are in no parse. The methods that a forest calls are
/// asked only about stretches that are not empty, since the grammar answers for the others.
pub(crate) trait View {
    /// Whether `item`, begun at `origin`, waits at the later `position`.
    fn waits(
        &self,
        tables: &Tables,
        item: DottedRule,
        origin: Position,
        position: Position,
    ) -> bool;

    /// Keeps those of `positions` where it does.
    fn retain_waiting(
        &self,
        tables: &Tables,
        item: DottedRule,
        origin: Position,
        positions: &mut Vec<Position>,
    ) {
        positions.retain(|&position| self.waits(tables, item, origin, position));
    }

    /// Fills the empty `out` with the origins, descending to `floor`, of the completions of `symbol`
    /// at `end`. Returns how many entries that meant looking at.
    fn origins(
        &self,
        tables: &Tables,
        symbol: Symbol,
        floor: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> usize;

    /// Fills the empty `out` with the rules, ascending, by which `symbol` is completed from `origin`
    /// to `end`.
    fn rules(
        &self,
        tables: &Tables,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    );

    /// A number that two stretches share only if [`Self::rules`] says the same of both, if the chart has
    /// such numbers at hand.
    fn signature(&self, _origin: Position, _end: Position) -> Option<u32> {
        None
    }

    /// Whether Leo's shortcut left out completions at `position`, so that [`Self::origins`] and
    /// [`Self::rules`] are incomplete there. [`Self::waits`] and [`Self::advance`] never are, and
    /// from those `forest/replay.rs` restores the rest.
    fn abridged(&self, position: Position) -> bool;

    /// Passes to `emit` each item that waits for `symbol` at `position`, moved past it, with its
    /// origin. It may repeat some.
    fn advance(
        &self,
        tables: &Tables,
        symbol: Symbol,
        position: Position,
        emit: impl FnMut(DottedRule, Position),
    );

    /// Passes to `emit` each item that the chart has at `position`, once, with its origin. For
    /// [`Purpose::Items`](super::Purpose::Items), those are the textbook's.
    fn items(&self, tables: &Tables, position: Position, emit: impl FnMut(DottedRule, Position));

    /// How many [`Self::items`] there are at `position`.
    fn count_items(&self, tables: &Tables, position: Position) -> usize {
        let mut count = 0;
        self.items(tables, position, |_, _| count += 1);
        count
    }
}
