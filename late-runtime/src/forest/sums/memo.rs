//! The values that a sum keeps, laid out in the order that they are read.
//!
//! As a rule's split moves, so do the end of its prefix and the origin of its last symbol. Nodes that
//! differ a little in that position share a row, so a run of splits takes one look-up a side.

use crate::base::{Limited, Position, meter};
use crate::forest::choices::{Choices, Label, Node};
use rustc_hash::FxHashMap;

const WIDTH: usize = u64::BITS as usize;

/// The nodes that differ only in their split: a label, and the position at its other side.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Line(u64);

impl Line {
    /// The line of `node`, and its split. Prefixes with the same symbols share their lines.
    #[inline(always)]
    pub fn of(node: Node, choices: &mut Choices<'_>) -> (Self, Position) {
        let tables = choices.tables;
        let (label, fixed, split) = match node.label {
            Label::Symbol(symbol) => (symbol.0, node.end, node.origin),
            Label::Prefix(item) => {
                let shared = choices.notes.prefixes.shared(tables, item);
                (tables.nonterminals + shared.0, node.origin, node.end)
            }
        };
        (Self(u64::from(label) << 32 | fixed.index() as u64), split)
    }
}

/// The values of a line at a run of [`WIDTH`] splits.
///
/// Most rows of a long input have one or two. So a row has room only for the least aligned block of
/// splits that holds them all, and moves when that grows:
///
/// ```text
/// known: splits 9 and 11      block: 8 to 11      values[start..]: | _ | 9's | _ | 11's |
/// ```
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// A bit for each split that has a value.
    known: u64,
    start: u32,
    /// The length of the block, which is a power of two, less one.
    mask: u32,
}

impl Row {
    pub const EMPTY: Self = Self { known: 0, start: 0, mask: 0 };
    /// Every split has the first of the values, which is one.
    const ONES: Self = Self { known: u64::MAX, ..Self::EMPTY };

    /// Which row of its line has `split`.
    #[inline(always)]
    pub fn number(split: Position) -> usize {
        split.index() / WIDTH
    }

    #[inline(always)]
    fn place(self, at: usize) -> usize {
        self.start as usize + (at & self.mask as usize)
    }
}

/// See the module.
pub(super) struct Memo<V> {
    /// By line and row number.
    rows: FxHashMap<(Line, usize), Row>,
    values: Vec<V>,
    /// By end: more than the length of any node that is kept. Children are kept before their parents,
    /// so this spares most first visits the look-up.
    bounds: Vec<u32>,
}

impl<V: Copy> Memo<V> {
    pub fn new(one: V) -> Self {
        Self { rows: FxHashMap::default(), values: vec![one], bounds: Vec::new() }
    }

    /// Whether a node of this stretch may have been kept.
    #[inline(always)]
    pub fn may_have(&self, origin: Position, end: Position) -> bool {
        self.bounds.get(end.index()).is_some_and(|&bound| end.since(origin) < bound as usize)
    }

    /// The row of `line` that has `split`. Without a line, as for a token, every value is one.
    #[inline(always)]
    pub fn row(&self, line: Option<Line>, split: Position) -> Row {
        let Some(line) = line else { return Row::ONES };
        self.rows.get(&(line, Row::number(split))).copied().unwrap_or(Row::EMPTY)
    }

    #[inline(always)]
    pub fn value(&self, row: Row, split: Position) -> Option<V> {
        let at = split.index() % WIDTH;
        (row.known >> at & 1 != 0).then(|| self.values[row.place(at)])
    }

    #[inline(always)]
    pub fn get(&self, node: Node, choices: &mut Choices<'_>) -> Option<V> {
        let (line, split) = Line::of(node, choices);
        self.value(self.row(Some(line), split), split)
    }

    pub fn insert(&mut self, node: Node, value: V, choices: &mut Choices<'_>) -> Limited<()> {
        let before = self.bytes();
        let (line, split) = Line::of(node, choices);
        let row = self.rows.entry((line, Row::number(split))).or_insert(Row::EMPTY);
        let at = split.index() % WIDTH;
        let other = if row.known == 0 { at } else { row.known.trailing_zeros() as usize };
        if row.known == 0 || at ^ other > row.mask as usize {
            let (old, len) = (*row, ((at ^ other) + 1).next_power_of_two());
            (row.start, row.mask) = (meter::index(self.values.len())?, len as u32 - 1);
            self.values.resize(self.values.len() + len, value);
            if old.known != 0 {
                let block = old.place(0)..=old.place(WIDTH - 1);
                self.values.copy_within(block, row.place(other & !(old.mask as usize)));
            }
        }
        row.known |= 1 << at;
        self.values[row.place(at)] = value;

        self.bounds.resize(self.bounds.len().max(node.end.index() + 1), 0);
        let bound = &mut self.bounds[node.end.index()];
        *bound = (*bound).max(node.len() as u32 + 1);
        choices.meter.spend(4, self.bytes() - before)
    }

    fn bytes(&self) -> usize {
        let rows = 2 * self.rows.len() * size_of::<((Line, usize), Row)>();
        rows + size_of_val(&self.values[..]) + size_of_val(&self.bounds[..])
    }
}
