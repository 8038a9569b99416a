//! Finds cycles as a sum meets them, by Tarjan's algorithm, and collects their equations.
//!
//! A symbol that can derive itself is *open* from its visit until it has a value. A factor that is an
//! open node is a *link*. A node with links stays open, until the first node of its cycle is summed.

use super::{Semiring, Slot, Term, Visit};
use crate::base::meter::Peak;
use crate::base::{Limited, Meter};
use crate::forest::choices::Node;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A term of the equation of one node. Nodes are given by their depth among the open ones, or by
/// their index in a [`Cycle`].
#[derive(Clone, Copy)]
pub(in crate::forest) struct OpenTerm<V> {
    pub node: usize,
    term: Term<V>,
    /// The nodes whose values its factors are, where those are not known yet.
    pub unknowns: [Option<usize>; 2],
}

impl<V: Copy> OpenTerm<V> {
    /// The term, if the nodes have these `values`.
    pub fn with(&self, values: &[V]) -> Term<V> {
        let factor = |at: usize| self.unknowns[at].map_or(self.term.factors[at], |at| values[at]);
        Term { factors: [factor(0), factor(1)], ..self.term }
    }
}

/// Nodes that all derive each other, and their equations.
pub(in crate::forest) struct Cycle<V> {
    pub nodes: Vec<Node>,
    /// Those of one node lie together, with children first as far as the cycle allows.
    pub terms: Vec<OpenTerm<V>>,
}

/// See the module.
pub(super) struct Open<V> {
    /// Each open node, and the least depth in this stack that it is known to lead back to.
    nodes: Vec<(Node, usize)>,
    /// By open symbol: its depth. Every cycle has a symbol, so a prefix need not be found again.
    depths: FxHashMap<Node, usize>,
    /// The links of the nodes that are being visited, a node after another, and the depths they lead to.
    links: Vec<(Slot, usize)>,
    terms: Vec<OpenTerm<V>>,
    peak: Peak,
}

impl<V> Default for Open<V> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            depths: FxHashMap::default(),
            links: Vec::new(),
            terms: Vec::new(),
            peak: Peak::default(),
        }
    }
}

impl<V: Copy> Open<V> {
    /// Forgets the open nodes of a sum that was left unfinished.
    #[inline]
    pub fn clear(&mut self) {
        if !self.nodes.is_empty() {
            *self = Self::default();
        }
    }

    /// Opens the symbol `node`. If it is open already, links `slot` to it instead, and returns false.
    pub fn enter(&mut self, node: Node, slot: Slot) -> bool {
        match self.depths.entry(node) {
            Entry::Occupied(depth) => {
                self.links.push((slot, *depth.get()));
                false
            }
            Entry::Vacant(place) => {
                self.nodes.push((node, *place.insert(self.nodes.len())));
                true
            }
        }
    }

    /// Whether the node whose terms begin at `first_term` has a link.
    #[inline(always)]
    pub fn has_links(&self, first_term: u32) -> bool {
        self.links.last().is_some_and(|link| link.0 / 2 >= first_term)
    }

    /// Closes `node`, which has no links, if it was opened.
    #[inline]
    pub fn leave(&mut self, node: Node) {
        if self.nodes.last().is_some_and(|last| last.0 == node)
            && self.depths.remove(&node).is_some()
        {
            self.nodes.pop();
        }
    }

    /// Takes the `terms` of a node with links, from `first_term` on, as its equation. If it is the
    /// first of its cycle, returns that.
    pub fn suspend<S: Semiring<Value = V>>(
        &mut self,
        visit: Visit,
        terms: &mut Vec<Term<V>>,
        first_term: usize,
        semiring: &mut S,
        meter: &mut Meter,
    ) -> Limited<Option<Cycle<V>>> {
        let node = self.depths.get(&visit.node).copied().unwrap_or_else(|| {
            self.nodes.push((visit.node, self.nodes.len()));
            self.nodes.len() - 1
        });
        let own = self.links.partition_point(|link| (link.0 as usize) < 2 * first_term);
        let links = &mut self.links[own..];
        let low = links.iter().map(|link| self.nodes[link.1].1).fold(node, usize::min);
        self.nodes[node].1 = low;

        // From the last term down, so that removing one moves none that has a link.
        links.sort_unstable();
        for links in links.chunk_by(|a, b| a.0 / 2 == b.0 / 2).rev() {
            let mut unknowns = [None; 2];
            links.iter().for_each(|&(slot, depth)| unknowns[slot as usize % 2] = Some(depth));
            let term = terms.swap_remove(links[0].0 as usize / 2);
            self.terms.push(OpenTerm { node, term, unknowns });
        }
        if terms.len() > first_term {
            let factors = [S::ONE, semiring.sum(&terms[first_term..], meter)?];
            let term = Term { log2_weight: 0.0, factors };
            self.terms.push(OpenTerm { node, term, unknowns: [None; 2] });
        }
        terms.truncate(first_term);
        self.links.truncate(own);
        if low < node {
            self.links.push((visit.slot, node));
        }
        let held = size_of_val(&self.terms[..]) + 3 * size_of_val(&self.nodes[..]);
        meter.spend(8, self.peak.rise_to(held))?;
        Ok((low == node).then(|| self.close(node)))
    }

    /// Closes the nodes from the depth `first` on.
    fn close(&mut self, first: usize) -> Cycle<V> {
        let mut terms = self.terms.split_off(self.terms.partition_point(|term| term.node < first));
        for term in &mut terms {
            term.node -= first;
            term.unknowns.iter_mut().flatten().for_each(|unknown| *unknown -= first);
        }
        let nodes = Vec::from_iter(self.nodes.drain(first..).map(|open| open.0));
        for node in &nodes {
            self.depths.remove(node);
        }
        Cycle { nodes, terms }
    }
}
