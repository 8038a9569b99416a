//! Joins the strips into the chart that one thread would have made.
//!
//! An item that a strip has found is real exactly if its nonterminal is really requested at its origin. And
//! what is really requested at a position follows from the real items there. So one pass from left to right
//! settles both. Most columns have nothing to do with what came before their strip, and are only moved.

use super::strip::Strip;
use crate::base::{Limited, Meter, Position};
use crate::engine::late::Late;
use crate::engine::late::storage::{Column, Entry, Mask, Origins};
use late_grammar::tables::{Class, Outlook, Symbol, Tables};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The scratch memory of the pass.
#[derive(Default)]
struct Sieve {
    /// By band: the positions where a strip took more to be requested than is.
    doubtful: Vec<Mask>,
    items: Vec<Entry>,
    completed: Vec<Entry>,
}

impl Late {
    /// Adds the columns after those of the first of `strips`, up to one that is empty.
    pub(super) fn settle(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        mut strips: Vec<Strip>,
        meter: &mut Meter,
    ) -> Limited<()> {
        let bands = Origins::single(Position::new(classes.len())).band as usize + 1;
        let mut sieve = Sieve { doubtful: vec![Mask::default(); bands], ..Sieve::default() };
        let mut beyond =
            Vec::from_iter(strips.iter_mut().map(|it| std::mem::take(&mut it.beyond).drain()));
        // Each strip's next column beyond its stretch.
        let (mut nexts, mut parts) =
            (Vec::from_iter(beyond.iter_mut().map(Iterator::next)), Vec::new());
        let due = |(strip, next): (usize, &Option<(Position, Column)>)| {
            Some(Reverse((next.as_ref()?.0, strip)))
        };
        let mut queue: BinaryHeap<_> = nexts.iter().enumerate().filter_map(due).collect();

        for strip in strips.into_iter().skip(1) {
            if self.columns.end() < strip.origins.start {
                break;
            }
            for (column, is_exposed) in strip.into_columns() {
                let position = self.columns.end();
                parts.clear();
                while let Some(&Reverse((_, strip))) = queue.peek().filter(|it| it.0.0 == position)
                {
                    let part = std::mem::replace(&mut nexts[strip], beyond[strip].next());
                    parts.extend(part.map(|(_, column)| column));
                    queue.pop();
                    queue.extend(due((strip, &nexts[strip])));
                }
                meter.work(1 + column.items().len() / 8)?;
                let column = match parts.is_empty() && !is_exposed && sieve.trusts(&column) {
                    true => column,
                    false => {
                        let outlook = tables.outlook(classes[position.index()]);
                        self.sift(tables, &mut sieve, (column, &parts), outlook, meter)?
                    }
                };
                if column.is_empty() && column.requested(tables).is_empty() {
                    return Ok(());
                }
                self.columns.push(column);
            }
        }
        Ok(())
    }

    /// The next column, from its own strip's part and those of earlier ones.
    fn sift(
        &mut self,
        tables: &Tables,
        Sieve { doubtful, items, completed }: &mut Sieve,
        (own, earlier): (Column, &[Column]),
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Limited<Column> {
        let real = |entry: &Entry, nonterminal: Symbol| {
            let (origins, doubtful) = (entry.origins(), doubtful[entry.origins().band as usize]);
            let tested = Origins { mask: origins.mask.and(doubtful), ..origins };
            let passed = self.columns.requesting(tables, nonterminal, tested).mask;
            let origins = Origins { mask: origins.mask.without(doubtful).or(passed), ..origins };
            (!origins.is_empty()).then(|| Entry::new(entry.key, origins))
        };
        items.clear();
        completed.clear();
        for part in earlier.iter().chain([&own]) {
            items.extend(part.items().iter().filter_map(|it| real(it, tables.lhs(it.key.item()))));
            completed
                .extend(part.completed().iter().filter_map(|it| real(it, it.key.nonterminal())));
            meter.work(4 * (part.items().len() + part.completed().len()))?;
        }
        Entry::merge(items);
        Entry::merge(completed);

        let (position, open) = (self.columns.end(), &mut self.open);
        open.begin(tables, position, outlook);
        for entry in items.iter().take_while(|it| it.key.item().0 < tables.first_scanning()) {
            open.requests.predict(tables, tables.dotted[entry.key.item().index()].symbol, outlook);
        }
        let column = open.requests.seal(tables, items, completed, meter)?;
        if !own.requested(tables).is_subset(column.requested(tables)) {
            let Origins { band, mask } = Origins::single(position);
            doubtful[band as usize] = doubtful[band as usize].or(mask);
        }
        Ok(column)
    }
}

impl Sieve {
    /// Whether no entry of `column` has a doubtful origin.
    fn trusts(&self, column: &Column) -> bool {
        let mut origins = column.items().iter().chain(column.completed()).map(|it| it.origins());
        origins.all(|it| it.mask.and(self.doubtful[it.band as usize]).is_empty())
    }
}
