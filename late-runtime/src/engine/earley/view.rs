//! Reads the Earley sets, which hold every item outright.

use super::{Item, Sets};
use crate::base::Position;
use crate::engine::View;
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};
use std::ops::Range;

impl Sets {
    /// The items at `position` whose dotted rules are in `range`.
    fn within(&self, position: Position, range: Range<u32>) -> &[Item] {
        let set = &self.0[position.index()];
        let rest = &set[set.partition_point(|item| item.dotted.0 < range.start)..];
        &rest[..rest.partition_point(|item| item.dotted.0 < range.end)]
    }

    fn has(&self, position: Position, dotted: DottedRule, origin: Position) -> bool {
        self.0[position.index()].binary_search(&Item { dotted, origin }).is_ok()
    }
}

impl View for Sets {
    #[inline]
    fn waits(&self, _: &Tables, item: DottedRule, origin: Position, position: Position) -> bool {
        self.has(position, item, origin)
    }

    #[inline(never)]
    fn origins(
        &self,
        tables: &Tables,
        symbol: Symbol,
        floor: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> usize {
        let finished = self.within(end, tables.finished_for(symbol));
        let origins = finished.iter().map(|item| item.origin);
        out.extend(origins.filter(|origin| (floor..end).contains(origin)));
        out.sort_unstable_by(|a, b| b.cmp(a));
        out.dedup();
        finished.len()
    }

    #[inline(never)]
    fn rules(
        &self,
        tables: &Tables,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    ) {
        let mut finished = self.within(end, tables.finished_for(symbol));
        while let Some(&Item { dotted, .. }) = finished.first() {
            out.extend(self.has(end, dotted, origin).then(|| tables.dotted[dotted.index()].rule));
            finished = &finished[finished.partition_point(|item| item.dotted == dotted)..];
        }
    }

    fn abridged(&self, _: Position) -> bool {
        false
    }

    #[inline(never)]
    fn advance(
        &self,
        tables: &Tables,
        symbol: Symbol,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        for item in self.within(position, tables.waiting_for(symbol)) {
            emit(tables.dotted[item.dotted.index()].advanced, item.origin);
        }
    }

    fn items(&self, _: &Tables, position: Position, mut emit: impl FnMut(DottedRule, Position)) {
        self.0[position.index()].iter().for_each(|item| emit(item.dotted, item.origin));
    }
}
