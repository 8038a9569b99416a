//! Where an input is ambiguous, and two readings of each such place.

use super::choices::{Choices, Label, Node};
use super::derive::{Chooser, Derivation, First};
use super::packed::Packed;
use crate::base::{Grammar, Limited, Meter};
use bitvec::bitvec;
use std::cmp::Reverse;

/// Whether `node` is a node of trees, and not a part of one's rule.
fn is_visible(grammar: &Grammar, node: Node) -> bool {
    matches!(node.label, Label::Symbol(symbol) if !grammar.is_hidden(symbol))
}

/// Takes the first choice everywhere but at the first one that is the root's own.
struct Second<'a> {
    grammar: &'a Grammar,
    has_turned: bool,
}

impl Chooser for Second<'_> {
    /// Whether the choice is the root's own.
    type Context = bool;

    fn enter(&mut self, outer: Option<bool>, node: Node) -> bool {
        outer.is_none_or(|outer| outer && !is_visible(self.grammar, node))
    }

    fn choose(&mut self, is_own: bool, _: usize) -> usize {
        usize::from(is_own && !std::mem::replace(&mut self.has_turned, true))
    }
}

/// Takes the first choices, and finds the shortest node that had another.
struct Smallest<'a> {
    grammar: &'a Grammar,
    found: Option<Node>,
}

impl Chooser for Smallest<'_> {
    /// The nearest visible node.
    type Context = Node;

    fn enter(&mut self, outer: Option<Node>, node: Node) -> Node {
        outer.filter(|_| !is_visible(self.grammar, node)).unwrap_or(node)
    }

    fn choose(&mut self, node: Node, _: usize) -> usize {
        if self.found.is_none_or(|found| node.len() <= found.len()) {
            self.found = Some(node);
        }
        0
    }
}

impl Choices<'_> {
    /// Two derivations of the ambiguous `node`, which differ in a choice of its own.
    pub fn readings(&mut self, node: Node) -> Limited<[Derivation; 2]> {
        let second = &mut Second { grammar: self.grammar, has_turned: false };
        Ok([self.derive(node, &mut First::default())?, self.derive(node, second)?])
    }

    /// The smallest ambiguous node in the first tree of `root`. It needs no whole forest.
    pub fn first_ambiguity(&mut self, root: Node) -> Limited<Option<Node>> {
        let mut smallest = Smallest { grammar: self.grammar, found: None };
        self.derive(root, &mut smallest)?;
        Ok(smallest.found)
    }
}

impl Packed {
    /// The ambiguous nodes that hold no other, from left to right.
    pub fn ambiguities(&self, grammar: &Grammar, meter: &mut Meter) -> Limited<Vec<Node>> {
        // A choice inside a part is that of the visible nodes above it. Inside a cycle a child may
        // come after its parent, hence the repetition.
        let mut has_choice = bitvec![0; self.nodes.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &self.components.order {
                let in_part = |&child: &u32| {
                    has_choice[child as usize] && !is_visible(grammar, self.nodes[child as usize])
                };
                let packs = self.packs(node);
                let found =
                    packs.len() > 1 || packs.iter().any(|pack| pack.children().iter().any(in_part));
                has_changed |= found != has_choice.replace(node as usize, found);
            }
            meter.work(self.nodes.len())?;
        }

        let ambiguous = self.components.order.iter().filter(|&&node| has_choice[node as usize]);
        let mut nodes: Vec<_> = ambiguous
            .map(|&node| self.nodes[node as usize])
            .filter(|&node| is_visible(grammar, node))
            .collect();
        nodes.sort_by_key(|node| (node.end, Reverse(node.origin)));
        nodes.dedup_by(|later, kept| later.origin <= kept.origin);
        Ok(nodes)
    }
}
