//! Chooses the few nodes of a reading that show how it differs from the other.

use crate::base::Symbol;
use crate::picture::text::{clipped, label};
use crate::tree::{Node, Tree};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::Range;

/// The most levels drawn below the root.
const MAX_DEPTH: usize = 3;
/// The most children drawn of one node.
const MAX_CHILDREN: usize = 6;
/// No further node is opened once a reading has this many bars.
const ENOUGH_BARS: usize = 8;
const LABEL_COLUMNS: usize = 30;

/// Where a column of the drawing begins, in the order of the columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub token: usize,
    pub slot: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// One of the empty nodes before the token.
    Empty(usize),
    /// The token itself.
    Text,
}

impl Place {
    pub fn text(token: usize) -> Self {
        Self { token, slot: Slot::Text }
    }

    /// The first place after the text that ends at `token`.
    pub fn before(token: usize) -> Self {
        Self { token, slot: Slot::Empty(0) }
    }
}

/// A node, drawn as a bracket over the columns in `places`.
pub struct Bar {
    pub label: String,
    pub tokens: Range<usize>,
    pub places: Range<Place>,
    /// 0 for a bar next to the text.
    pub row: usize,
}

fn key(node: Node<'_>) -> (Symbol, Range<usize>) {
    (node.symbol(), node.tokens())
}

/// The bars of `reading`, children first. What it shares with `other` is not opened.
pub fn bars(reading: &Tree<'_>, other: &Tree<'_>) -> Vec<Bar> {
    let root = reading.root();
    let agreed =
        root.children().zip(other.root().children()).take_while(|&(a, b)| key(a) == key(b));
    let mut chooser = Chooser {
        shared: other.nodes().map(key).collect(),
        parting: agreed.last().map_or(0, |(node, _)| node.tokens().end),
        empties: BTreeMap::new(),
        bars: Vec::new(),
    };
    chooser.add(root, 0);
    chooser.bars
}

struct Chooser {
    shared: FxHashSet<(Symbol, Range<usize>)>,
    /// The token at which the roots' children begin to differ.
    parting: usize,
    /// By token: how many empty nodes stand before it so far.
    empties: BTreeMap<usize, usize>,
    bars: Vec<Bar>,
}

impl Chooser {
    /// Recurses no deeper than [`MAX_DEPTH`].
    fn add(&mut self, node: Node<'_>, depth: usize) {
        let is_shared = self.shared.contains(&key(node));
        if node.is_token() && (is_shared || node.name() == node.label()) {
            return;
        }
        let first = self.bars.len();
        if depth == 0 || (!is_shared && depth < MAX_DEPTH && first < ENOUGH_BARS) {
            let before = node.children().take_while(|child| child.tokens().end < self.parting);
            let skipped = before.count().min(node.children().len().saturating_sub(MAX_CHILDREN));
            for child in node.children().skip(skipped).take(MAX_CHILDREN) {
                self.add(child, depth + 1);
            }
        }

        let (tokens, below) = (node.tokens(), &self.bars[first..]);
        let own = if !tokens.is_empty() {
            Place::text(tokens.start)..Place::before(tokens.end)
        } else if let Some(child) = below.first() {
            child.places.clone()
        } else {
            let count = self.empties.entry(tokens.start).or_default();
            *count += 1;
            let place = |slot| Place { token: tokens.start, slot: Slot::Empty(slot) };
            place(*count - 1)..place(*count)
        };
        let widen = |all: Range<Place>, bar: &Bar| {
            all.start.min(bar.places.start)..all.end.max(bar.places.end)
        };
        self.bars.push(Bar {
            label: clipped(label(node.name()), LABEL_COLUMNS),
            tokens,
            places: below.iter().fold(own, widen),
            row: below.iter().map(|bar| bar.row + 1).max().unwrap_or(0),
        });
    }
}
