//! Runs the completer again at one position, this time recording where each item was advanced.
//!
//! Both of Leo's shortcuts, LATE's `shortcuts.rs` and the states' `chains.rs`, leave out completions
//! that trees need, and rely on this to restore them. It reads only what they never leave out: the
//! items that can still consume a token. It also turns a search through a long chain of completions into a look-up. It goes
//! from the latest origin down, only as far as it is asked.

use crate::base::{Limited, Meter, Position};
use crate::engine::{Chart, Lookahead, View, predict};
use late_grammar::tables::{Class, DottedRule, Outlook, Symbol, Tables};
use rustc_hash::FxHashSet;
use std::collections::BinaryHeap;
use std::ops::Range;

/// An item at the replayed position, and where the symbol before its dot began.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    origin: Position,
    pub item: DottedRule,
    pub split: Position,
}

/// See the module.
pub(super) struct Replay {
    end: Position,
    /// Links whose origin has not been reached yet.
    ahead: BinaryHeap<Link>,
    /// All the links of the origins that have, descending.
    links: Vec<Link>,
    /// Where the last look-up ended: the next is usually close.
    hint: usize,
}

/// What a replay reads.
pub(super) struct Stage<'a> {
    pub tables: &'a Tables,
    pub view: &'a Chart,
    pub classes: &'a [Class],
    /// Scratch: the nonterminals completed from one origin.
    pub completed: &'a mut FxHashSet<Symbol>,
}

impl Stage<'_> {
    /// Adds to `links` the items that `symbol` advances from `split`.
    #[inline(always)]
    fn advance(&self, symbol: Symbol, split: Position, links: &mut BinaryHeap<Link>) {
        let outlook = self.tables.outlook(self.classes[split.index()]);
        self.view.advance(self.tables, symbol, split, |item, origin| {
            if origin == split || self.tables.can_go_on(item, outlook) {
                links.push(Link { origin, item, split });
            }
        });
    }
}

impl Replay {
    pub fn new(stage: &Stage<'_>, end: Position) -> Self {
        let (mut ahead, split) = (BinaryHeap::new(), end.previous());
        for &terminal in stage.tables.classes.get(stage.classes[split.index()].index()) {
            stage.advance(terminal, split, &mut ahead);
        }
        Self { end, ahead, links: Vec::new(), hint: 0 }
    }

    /// The links from `origin` whose items are in `items`, by descending item and split. A split at
    /// the position itself is given only for finished items.
    pub fn links(
        &mut self,
        stage: &mut Stage<'_>,
        origin: Position,
        items: Range<u32>,
        meter: &mut Meter,
    ) -> Limited<&[Link]> {
        while let Some(next) =
            self.ahead.peek().map(|link| link.origin).filter(|&next| next >= origin)
        {
            self.complete(stage, next, meter)?;
        }
        let before = |link: &Link| (link.origin, link.item.0) >= (origin, items.end);
        let near = self.hint.saturating_sub(8)..self.links.len().min(self.hint + 8);
        let start = match self.links[near.clone()].partition_point(before) {
            at if at > 0 && at < near.len() => near.start + at,
            _ => self.links.partition_point(before),
        };
        self.hint = start;
        let rest = &self.links[start..];
        Ok(&rest[..rest
            .iter()
            .take_while(|link| link.origin == origin && link.item.0 >= items.start)
            .count()])
    }

    /// Makes the completions from `origin`, the latest that is ahead.
    fn complete(
        &mut self,
        stage: &mut Stage<'_>,
        origin: Position,
        meter: &mut Meter,
    ) -> Limited<()> {
        let (tables, first) = (stage.tables, self.links.len());
        let next = stage.classes.get(self.end.index());
        let lookahead =
            next.map_or(Lookahead::any(Outlook::PLAIN), |&class| Lookahead::of(tables, class));
        let waiting = self.ahead.len();
        stage.completed.clear();
        while let Some(&link) = self.ahead.peek().filter(|link| link.origin == origin) {
            self.ahead.pop();
            self.links.push(link);
            let last = predict::past_nullables(tables, link.item, lookahead.outlook)
                .last()
                .unwrap_or(link.item);
            let symbol = tables.dotted[last.index()].symbol;
            if !tables.is_finished(last) || !lookahead.can_follow(symbol) {
                continue;
            }
            if last != link.item {
                self.links.push(Link { origin, item: last, split: self.end });
            }
            if stage.completed.insert(symbol) {
                stage.advance(symbol, origin, &mut self.ahead);
            }
        }
        self.links[first..].sort_unstable_by(|a, b| b.cmp(a));
        let grown = self.links.len() - first + self.ahead.len() - waiting;
        meter.spend(8 * (1 + grown), 2 * grown * size_of::<Link>())
    }
}
