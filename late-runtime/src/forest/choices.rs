//! The forest, one node at a time: the ways in which a node can be derived, read from the chart.
//!
//! A symbol's choices are its rules, in the grammar's order. The choices of a rule's prefix are the
//! positions where its last symbol can begin, latest first: the origins that are both requested and
//! completed. Nothing here depends on the engine.

use super::crowded::Crowded;
use super::exits::Choice;
use super::greedy::Greedy;
use super::prefixes::Prefixes;
use super::replay::{Link, Replay, Stage};
use crate::base::{Grammar, Limited, Meter, Position};
use crate::engine::{Chart, Tuning, View};
use crate::input::Tokens;
use late_grammar::tables::{Class, DottedRule, Flags, Outlook, Rule, Symbol, Tables};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::ops::Range;

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Symbol(Symbol),
    /// The symbols of a rule that are before the dot.
    Prefix(DottedRule),
}

impl Label {
    /// The two children of the prefix `item`, unless it is empty: the symbols before the last, if
    /// there are any, and the last. A prefix of one symbol is that symbol.
    #[inline(always)]
    pub(super) fn halves(tables: &Tables, item: DottedRule) -> Option<(Option<Self>, Self)> {
        let before = tables.dotted[item.index()].previous;
        let last = tables.dotted.get(before.index())?;
        let left = tables.dotted.get(last.previous.index()).map(|second_last| {
            match second_last.previous {
                DottedRule::NONE => Self::Symbol(second_last.symbol),
                _ => Self::Prefix(before),
            }
        });
        Some((left, Self::Symbol(last.symbol)))
    }

    #[inline(always)]
    pub(super) fn is_token(self, tables: &Tables) -> bool {
        matches!(self, Self::Symbol(symbol) if tables.is_terminal(symbol))
    }
}

/// Something that derives the tokens `origin..end`, in some parse of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub label: Label,
    pub origin: Position,
    pub end: Position,
}

impl Node {
    #[inline]
    pub fn symbol(symbol: Symbol, origin: Position, end: Position) -> Self {
        Self { label: Label::Symbol(symbol), origin, end }
    }

    /// How many tokens it covers.
    pub fn len(self) -> usize {
        self.end.since(self.origin)
    }
}

/// What has been learnt about one chart, and is worth keeping from one tree to the next.
#[derive(Default)]
pub(crate) struct Notes {
    replays: FxHashMap<Position, Replay>,
    /// By position: how many wasteful searches it has had.
    strikes: Vec<u8>,
    /// For nodes that may derive themselves: the choice that does not.
    pub(super) exits: FxHashMap<Node, Choice>,
    pub(super) greedy: Greedy,
    completed: FxHashSet<Symbol>,
    /// Whether every node will be asked about. One tree seldom asks the same twice.
    pub(super) is_exhaustive: bool,
    pub(super) crowded: Crowded,
    pub(super) prefixes: Prefixes,
}

/// See the module.
pub(crate) struct Choices<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) tables: &'a Tables,
    classes: &'a [Class],
    pub(super) view: &'a Chart,
    pub(super) tuning: &'a Tuning,
    pub(super) notes: &'a mut Notes,
    pub meter: &'a mut Meter,
}

impl<'a> Choices<'a> {
    /// For the `chart` that accepted `tokens`.
    pub fn new(
        tokens: &'a Tokens<'_>,
        chart: &'a Chart,
        tuning: &'a Tuning,
        notes: &'a mut Notes,
        meter: &'a mut Meter,
    ) -> Self {
        let (grammar, classes) = (&tokens.grammar, &tokens.list.classes);
        Self { grammar, tables: grammar.tables(), classes, view: chart, tuning, notes, meter }
    }

    /// The same forest, for another thread.
    pub(super) fn with(&self, notes: &'a mut Notes, meter: &'a mut Meter) -> Self {
        Self { notes, meter, ..*self }
    }

    /// Sets `out` to the rules of a symbol node, in the order that trees take them.
    #[inline(always)]
    pub(super) fn rules(
        &mut self,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    ) -> Limited<()> {
        self.plain_rules(symbol, origin, end, out)?;
        debug_assert!(!out.is_empty(), "every node is derived");
        if out.len() > 1 && self.tables.is(symbol, Flags::CYCLIC) {
            self.exit_first(Node::symbol(symbol, origin, end), out, Choice::Rule)?;
        }
        Ok(())
    }

    /// Sets `out` to the splits of a prefix node, in the order that trees take them.
    #[inline(always)]
    pub(super) fn splits(
        &mut self,
        item: DottedRule,
        origin: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> Limited<()> {
        self.plain_splits(item, origin, end, out)?;
        debug_assert!(!out.is_empty(), "every node is derived");
        if out.len() > 1 && self.tables.is(self.tables.lhs(item), Flags::CYCLIC) {
            self.exit_first(Node { label: Label::Prefix(item), origin, end }, out, Choice::Split)?;
        }
        Ok(())
    }

    /// A number that two stretches share only if they have the same finished rules.
    #[inline(always)]
    pub(super) fn signature(&self, origin: Position, end: Position) -> Option<u32> {
        if origin == end {
            // A chart counts its own from 0, and has far fewer.
            return Some(u32::MAX - self.outlook(end).0);
        }
        (!self.is_replayed(end)).then(|| self.view.signature(origin, end))?
    }

    #[inline]
    fn outlook(&self, position: Position) -> Outlook {
        self.classes
            .get(position.index())
            .map_or(Outlook::PLAIN, |&class| self.tables.outlook(class))
    }

    #[inline(always)]
    fn can_be_empty(&self, symbol: Symbol, position: Position) -> bool {
        self.tables.is(symbol, Flags::NULLABLE)
            && self.tables.can_be_empty(symbol, self.outlook(position))
    }

    /// The rules of a symbol node that count, in the grammar's order.
    #[inline(always)]
    pub(super) fn plain_rules(
        &mut self,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    ) -> Limited<()> {
        self.all_rules(symbol, origin, end, out)?;
        if out.len() > 1 && self.tables.is(symbol, Flags::PREFERS) {
            self.keep_preferred(origin, end, out)?;
        }
        Ok(())
    }

    /// The same, preferred or not.
    #[inline(always)]
    pub(super) fn all_rules(
        &mut self,
        symbol: Symbol,
        origin: Position,
        end: Position,
        out: &mut Vec<Rule>,
    ) -> Limited<()> {
        let tables = self.tables;
        out.clear();
        if origin == end {
            let is_empty =
                |&rule: &Rule| tables.rhs(rule).all(|symbol| self.can_be_empty(symbol, end));
            out.extend(tables.rules_of(symbol).filter(is_empty));
        } else if self.is_replayed(end) {
            let links = self.links(origin, end, tables.finished_for(symbol))?;
            out.extend(links.iter().rev().map(|link| tables.finished_rule(link.item)));
            out.dedup();
        } else {
            self.view.rules(tables, symbol, origin, end, out);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn plain_splits(
        &mut self,
        item: DottedRule,
        origin: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> Limited<()> {
        let before = self.tables.dotted[item.index()].previous;
        let dotted = self.tables.dotted[before.index()];
        out.clear();
        if self.tables.is_terminal(dotted.symbol) {
            out.push(end.previous());
        } else if origin == end || dotted.previous == DottedRule::NONE {
            out.push(origin);
        } else {
            // The node is derived somehow, so a split that has no rival needs no test.
            let is_nullable = self.can_be_empty(dotted.symbol, end);
            self.consuming_splits(item, origin, end, !is_nullable, out)?;
            if is_nullable && (out.is_empty() || self.holds(before, origin, end)?) {
                out.insert(0, end);
            }
        }
        Ok(())
    }

    /// Fills the empty `out` with the splits at which the nonterminal before the dot is not empty.
    #[inline(always)]
    fn consuming_splits(
        &mut self,
        item: DottedRule,
        origin: Position,
        end: Position,
        has_one: bool,
        out: &mut Vec<Position>,
    ) -> Limited<()> {
        if self.is_replayed(end) {
            let links = self.links(origin, end, item.0..item.0 + 1)?;
            out.extend(links.iter().map(|link| link.split).filter(|&split| split < end));
            out.dedup();
            return Ok(());
        }
        let before = self.tables.dotted[item.index()].previous;
        let searched = if self.notes.crowded.has(end) {
            self.crowded_splits(before, origin, end, out)?
        } else {
            let symbol = self.tables.dotted[before.index()].symbol;
            let searched = self.view.origins(self.tables, symbol, origin, end, out);
            if !has_one || out.len() > 1 {
                self.retain_waiting(before, origin, out);
                if self.notes.is_exhaustive && out.len() >= self.tuning.crowded_splits {
                    self.notes.crowded.add(end);
                }
            }
            searched
        };
        if let strikes @ 1.. = self.tuning.strikes(searched, out.len()) {
            self.notes.strikes.resize(self.classes.len() + 1, 0);
            self.notes.strikes[end.index()] += strikes;
        }
        self.meter.work(searched)
    }

    /// Keeps those of the descending `splits` where `item`, begun at `origin`, waits.
    #[inline(never)]
    fn retain_waiting(&self, item: DottedRule, origin: Position, splits: &mut Vec<Position>) {
        let at_origin = splits.pop_if(|split| *split == origin);
        self.view.retain_waiting(self.tables, item, origin, splits);
        if self.tables.has_tight_rules() {
            splits.retain(|&split| self.waits(item, origin, split));
        }
        splits.extend(at_origin.filter(|_| self.waits(item, origin, origin)));
    }

    /// Whether `item`, begun at `origin`, waits at `position`.
    #[inline]
    pub(super) fn waits(&self, mut item: DottedRule, origin: Position, position: Position) -> bool {
        if origin < position {
            // A chart may hold a tight rule's item that a gap keeps from going on.
            return self.tables.can_go_on(item, self.outlook(position))
                && self.view.waits(self.tables, item, origin, position);
        }
        loop {
            item = self.tables.dotted[item.index()].previous;
            match self.tables.dotted.get(item.index()) {
                Some(dotted) if self.can_be_empty(dotted.symbol, position) => {}
                other => return other.is_none(),
            }
        }
    }

    /// Whether the prefix `item` derives the non-empty `origin..end`. The chart cannot be asked:
    /// lookahead drops an item that waits for something that turns out empty.
    fn holds(&mut self, mut item: DottedRule, origin: Position, end: Position) -> Limited<bool> {
        let (tables, mut splits) = (self.tables, Vec::new());
        loop {
            let before = tables.dotted[item.index()].previous;
            let Some(symbol) = tables.dotted.get(before.index()).map(|dotted| dotted.symbol) else {
                return Ok(false);
            };
            if tables.is_terminal(symbol) {
                let class = tables.classes.get(self.classes[end.previous().index()].index());
                return Ok(class.contains(&symbol) && self.waits(before, origin, end.previous()));
            }
            self.consuming_splits(item, origin, end, false, &mut splits)?;
            if !splits.is_empty() || !self.can_be_empty(symbol, end) {
                return Ok(!splits.is_empty());
            }
            self.meter.work(1)?;
            item = before;
        }
    }

    /// Whether the completions at `end` are read from a replay, rather than from the chart.
    #[inline]
    fn is_replayed(&self, end: Position) -> bool {
        let strikes = self.notes.strikes.get(end.index()).copied().unwrap_or(0);
        strikes >= self.tuning.replay_after || self.view.abridged(end)
    }

    #[inline(never)]
    fn links(&mut self, origin: Position, end: Position, items: Range<u32>) -> Limited<&[Link]> {
        let Notes { replays, completed, .. } = &mut *self.notes;
        let mut stage =
            Stage { tables: self.tables, view: self.view, classes: self.classes, completed };
        let replay = match replays.entry(end) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                self.meter.spend(1, 4 * size_of::<Replay>())?;
                place.insert(Replay::new(&stage, end))
            }
        };
        replay.links(&mut stage, origin, items, self.meter)
    }
}
