//! The first derivation of a long input in pieces, which threads can work out apart.
//!
//! The long nodes are derived at once, and the short ones below them only noted. Once there is a chart, those
//! do not depend on each other.

use super::choices::{Choices, Node};
use super::derive::{Chooser, Derivation, Deriver, First, Reduction};
use crate::base::{Limited, Position};
use late_grammar::tables::Tables;
use std::ops::Range;

/// A derivation from which short nodes may be missing.
pub(crate) struct Outline<'a> {
    derivation: &'a Derivation,
    /// In the derivation's order, each after the number of reductions before it.
    missing: &'a [(usize, Node)],
    /// Where each piece begins in both lists, the rightmost first, and where the last ends.
    cuts: Vec<(usize, usize)>,
}

/// Takes the first choice, and leaves out the nodes that are shorter than `len`.
pub(crate) struct Outliner {
    len: usize,
    pub missing: Vec<(usize, Node)>,
}

impl Outliner {
    pub fn new(len: usize) -> Self {
        Self { len, missing: Vec::new() }
    }
}

impl Chooser for Outliner {
    type Context = ();
    const IS_CONSTANT: bool = true;

    fn enter(&mut self, _: Option<()>, _: Node) {}

    fn choose(&mut self, (): (), _: usize) -> usize {
        0
    }

    #[inline]
    fn leaves_out(&mut self, node: Node, reductions: usize) -> bool {
        let is_short = node.len() < self.len;
        self.missing.extend(is_short.then_some((reductions, node)));
        is_short
    }
}

impl<'a> Outline<'a> {
    /// Cuts it into pieces of about `len` tokens.
    pub fn new(derivation: &'a Derivation, missing: &'a [(usize, Node)], len: usize) -> Self {
        let reductions = &derivation.reductions;
        let mut this = Self { derivation, missing, cuts: vec![(0, 0)] };
        let mut end = this.end_at((0, 0)).index();
        while end > len {
            // Ends never rise along a derivation, so these are what ends after the goal.
            let goal = Position::new(end - len);
            let cut = (
                reductions.partition_point(|it| it.end > goal),
                missing.partition_point(|it| it.1.end > goal),
            );
            end = this.end_at(cut).index();
            this.cuts.push(cut);
        }
        this.cuts.push((reductions.len(), missing.len()));
        this
    }

    pub fn pieces(&self) -> usize {
        self.cuts.len() - 1
    }

    /// Where all that comes from `cut` on ends.
    fn end_at(&self, (reduction, missing): (usize, usize)) -> Position {
        let reduction = self.derivation.reductions.get(reduction).map(|it| it.end);
        reduction.max(self.missing.get(missing).map(|it| it.1.end)).unwrap_or(Position::FIRST)
    }

    /// The `index`-th piece from the left: its parts of both lists.
    fn piece(&self, index: usize) -> (Range<usize>, Range<usize>) {
        let [from, to] = [1, 0].map(|back| self.cuts[self.pieces() - index - back]);
        (from.0..to.0, from.1..to.1)
    }

    /// Where the piece before the `index`-th ends.
    pub fn start(&self, index: usize) -> Position {
        self.end_at(self.cuts[self.pieces() - index])
    }

    /// The reductions of the `index`-th piece, in a derivation that lacks nothing.
    pub fn whole_piece(&self, index: usize) -> &'a [Reduction] {
        debug_assert!(self.missing.is_empty() && self.derivation.chains.is_empty());
        &self.derivation.reductions[self.piece(index).0]
    }

    /// Sets the reductions of `deriver` to those of the `index`-th piece.
    pub fn fill_in(
        &self,
        index: usize,
        choices: &mut Choices<'_>,
        deriver: &mut Deriver<()>,
    ) -> Limited<()> {
        let (Range { mut start, end }, missing) = self.piece(index);
        deriver.derivation.reductions.clear();
        for &(before, node) in &self.missing[missing] {
            self.copy(choices.tables, start..before, &mut deriver.derivation);
            choices.derive_onto(node, &mut First::default(), deriver)?;
            start = before;
        }
        self.copy(choices.tables, start..end, &mut deriver.derivation);
        Ok(())
    }

    /// Adds some of its own reductions to `other`, which numbers chains in its own way.
    fn copy(&self, tables: &Tables, reductions: Range<usize>, other: &mut Derivation) {
        for Reduction { rule, end } in &self.derivation.reductions[reductions] {
            let rules = Derivation::unfold(tables, &self.derivation.chains, rule).iter().rev();
            other.reductions.extend(rules.map(|&rule| Reduction { rule, end: *end }));
        }
    }
}
