//! From two runs that have met to a nonterminal that derives their stretch.

use super::Map;
use late_grammar::lr::{Budget, OutOfSteps, Over, StateId};
use late_grammar::tables::{Class, DottedRule, Symbol, Tables};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A part of a sentence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    /// Anything that it derives.
    Symbol(Symbol),
    Token(Class),
}

/// Pieces that a nonterminal derives.
pub struct Stretch {
    pub symbol: Symbol,
    pub pieces: Vec<Piece>,
}

impl Stretch {
    /// What has been `read` onto the `stack` above `floor`, with the few more symbols that finish the
    /// rules which are open in it.
    pub(super) fn new(
        map: &Map<'_>,
        floor: StateId,
        stack: &[StateId],
        read: impl Iterator<Item = Over>,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        let tables = map.tables;
        let piece = |over| match over {
            Over::Nonterminal(symbol) => Piece::Symbol(symbol),
            Over::Letter(letter) => Piece::Token(map.automaton.alphabet.class(letter)),
        };
        let read: Vec<_> = read.map(piece).collect();
        let states = [&[floor], stack].concat();

        // Each entry is the symbols added so far, and a stack: the first `depth` states and a `top`.
        let mut queue =
            BinaryHeap::from([Reverse((0, stack.len(), states[stack.len()], Vec::new()))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, depth, top, added))) = queue.pop() {
            if let (1, Some(Over::Nonterminal(symbol))) = (depth, map.place(top).entered_by) {
                return Ok(Self { symbol, pieces: [read, added].concat() });
            }
            for &item in &map.state(top).kernel {
                let (before, after) = around(tables, item);
                let added = [&added[..], &after].concat();
                budget.spend(32 + before.len() + added.len())?;
                let symbol = tables.lhs(item);
                let Some(left) = depth.checked_sub(before.len()) else {
                    let unread = &before[..before.len() - depth];
                    return Ok(Self { symbol, pieces: [unread, &read, &added].concat() });
                };
                let target = map.state(states[left]).target(Over::Nonterminal(symbol));
                if let Some(target) = target.filter(|&target| seen.insert((left, target))) {
                    queue.push(Reverse((added.len(), left + 1, target, added)));
                }
            }
        }
        unreachable!("every stack can be reduced to its floor")
    }

    /// The stretch of the rule that `item` is in, where this one is the symbol after the dot.
    pub fn inside(self, tables: &Tables, item: DottedRule) -> Self {
        let (before, after) = around(tables, item);
        let symbol = tables.lhs(item);
        Self { symbol, pieces: [&before, &self.pieces, &after[1..]].concat() }
    }
}

/// The symbols before the dot of `item`, and those after it.
fn around(tables: &Tables, item: DottedRule) -> (Vec<Piece>, Vec<Piece>) {
    let previous = |item: &DottedRule| {
        Some(tables.dotted[item.index()].previous).filter(|&it| it != DottedRule::NONE)
    };
    let dot = std::iter::successors(previous(&item), previous).count();
    let mut before: Vec<_> =
        tables.rhs(tables.dotted[item.index()].rule).map(Piece::Symbol).collect();
    let after = before.split_off(dot);
    (before, after)
}
