//! Reads the columns, spelling out the items that they only imply.

use super::completed::SealedCompleted;
use super::requests::SealedRequests;
use super::storage::{Columns, Entry, Origins};
use crate::base::Position;
use crate::engine::{View, predict};
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};

impl Columns {
    /// Passes every item at `position` to `emit`, once, a band of origins at a time.
    fn entries(&self, tables: &Tables, position: Position, mut emit: impl FnMut(Entry)) {
        let column = self.at(position);
        for item in predict::predicted_items(tables, column.requested(tables)) {
            emit(Entry::new(item, Origins::single(position)));
        }
        column.items().iter().copied().for_each(&mut emit);
        for completed in column.completed() {
            let corners = tables.corners.get(completed.key.nonterminal().index());
            for unit in corners.iter().filter(|corner| corner.is_whole()) {
                let origins = self.requesting(tables, unit.premise, completed.origins());
                emit(Entry::new(unit.advanced, origins));
            }
        }
    }
}

impl View for Columns {
    #[inline]
    fn waits(
        &self,
        tables: &Tables,
        item: DottedRule,
        origin: Position,
        position: Position,
    ) -> bool {
        let (column, symbol) = (self.at(position), tables.dotted[item.index()].symbol);
        let entries = if tables.is_terminal(symbol) {
            column.items()
        } else {
            column.requests(tables, symbol)
        };
        Entry::is_among(entries, item, origin)
    }

    #[inline(never)]
    fn origins(
        &self,
        _: &Tables,
        symbol: Symbol,
        floor: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> usize {
        for entry in SealedCompleted(self.at(end)).get(symbol).iter().rev() {
            for origin in entry.origins().iter() {
                if origin < floor {
                    return out.len();
                }
                out.push(origin);
            }
        }
        out.len()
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
        let completed = SealedCompleted(self.at(end));
        let finished = Entry::keys_with(completed.items(tables, symbol), origin);
        out.extend(finished.map(|key| tables.finished_rule(key.item())));
        for &rule in tables.unit_rules.get(symbol.index()) {
            let child = tables.dotted[tables.rules[rule.index()].first.index()].symbol;
            if completed.contains(child, origin) {
                out.push(rule);
            }
        }
        if out.len() > 1 {
            // Two sorted runs, which the stable sort only merges.
            out.sort();
            out.dedup();
        }
    }

    #[inline]
    fn abridged(&self, position: Position) -> bool {
        self.at(position).abridged
    }

    #[inline(never)]
    fn advance(
        &self,
        tables: &Tables,
        symbol: Symbol,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        let requests = SealedRequests { column: self.at(position), position };
        requests.advance(tables, symbol, |items| spell_out(items, &mut emit));
    }

    fn items(
        &self,
        tables: &Tables,
        position: Position,
        mut emit: impl FnMut(DottedRule, Position),
    ) {
        self.entries(tables, position, |items| spell_out(items, &mut emit));
    }

    fn count_items(&self, tables: &Tables, position: Position) -> usize {
        let mut count = 0;
        self.entries(tables, position, |items| count += items.origins().len());
        count
    }
}

#[inline]
fn spell_out(items: Entry, emit: &mut impl FnMut(DottedRule, Position)) {
    items.origins().iter().for_each(|origin| emit(items.key.item(), origin));
}
