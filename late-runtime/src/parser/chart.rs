//! The textbook chart, for reading.

use crate::base::{Error, Grammar, Position, Rule};
use crate::engine::{self, View};
use late_grammar::tables::DottedRule;
use std::fmt;

/// Every item that Earley's algorithm makes for an input, up to the first token that none can scan.
///
/// It is seeded with the start symbol's rules at 0, with no added start rule, and is the same from
/// every engine.
pub struct Chart {
    grammar: Grammar,
    view: engine::Chart,
    last: Position,
    verdict: Result<(), Error>,
}

impl Chart {
    pub(crate) fn new(
        grammar: &Grammar,
        view: engine::Chart,
        last: Position,
        verdict: Result<(), Error>,
    ) -> Self {
        Self { grammar: grammar.clone(), view, last, verdict }
    }

    /// Whether the input is accepted.
    ///
    /// # Errors
    ///
    /// The rejection, if it is not.
    pub fn verdict(&self) -> Result<(), &Error> {
        self.verdict.as_ref().copied()
    }

    /// The number of items, counted without spelling them out.
    pub fn len(&self) -> usize {
        self.positions()
            .map(|position| self.view.count_items(self.grammar.tables(), position))
            .sum()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.items().next().is_none()
    }

    /// The items, by position, then origin, then rule, then dot.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let tables = self.grammar.tables();
        self.positions().flat_map(move |position| {
            let mut items = Vec::new();
            self.view.items(tables, position, |item, origin| {
                let dotted = &tables.dotted[item.index()];
                let back = |item: &DottedRule| tables.dotted.get(item.index()).map(|d| d.previous);
                let dot = std::iter::successors(Some(dotted.previous), back).count() as u32 - 1;
                let rule = self.grammar.rule(dotted.rule);
                items.push(Item { rule, dot, origin, position });
            });
            items.sort_unstable_by_key(|item| (item.origin, item.rule.id, item.dot));
            items
        })
    }

    fn positions(&self) -> impl Iterator<Item = Position> {
        Position::FIRST.up_to(self.last.next())
    }
}

impl fmt::Debug for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chart").field("accepted", &self.verdict.is_ok()).finish_non_exhaustive()
    }
}

/// A rule, part of which derives the tokens from its origin to its position. It displays as
/// `SUM -> SUM • + PROD`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item<'g> {
    rule: Rule<'g>,
    dot: u32,
    origin: Position,
    position: Position,
}

impl<'g> Item<'g> {
    /// The rule.
    pub fn rule(&self) -> Rule<'g> {
        self.rule
    }

    /// How many symbols of the rule are before the dot.
    pub fn dot(&self) -> usize {
        self.dot as usize
    }

    /// The number of tokens before the rule began.
    pub fn origin(&self) -> usize {
        self.origin.index()
    }

    /// The number of tokens before the dot.
    pub fn position(&self) -> usize {
        self.position.index()
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.write(f, Some(self.dot()))
    }
}
