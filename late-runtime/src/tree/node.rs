//! A place in a tree, and the ways to get from it to others.

use super::children::Children;
use super::{Record, Tree};
use crate::base::{Rule, Symbol};
use late_grammar::tables;
use std::fmt;
use std::ops::Range;

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug)]
pub enum Visit<'a> {
    /// Before the node's children.
    Enter(Node<'a>),
    /// After them.
    Leave(Node<'a>),
}

/// A nonterminal or a token in a [`Tree`]. It displays in brackets.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) index: usize,
}

impl<'a> Node<'a> {
    fn record(self) -> &'a Record {
        &self.tree.records[self.index]
    }

    /// Its nonterminal, or the terminal that a token was read as.
    pub fn symbol(self) -> Symbol {
        let (grammar, label) = (&self.tree.grammar, self.record().label);
        let terminal = || grammar.handle(tables::Symbol(label - grammar.rules().len() as u32));
        self.rule().map_or_else(terminal, Rule::lhs)
    }

    /// The name of its symbol.
    pub fn name(self) -> &'a str {
        self.tree.grammar.name(self.symbol())
    }

    /// The rule that derives it; `None` for a token.
    pub fn rule(self) -> Option<Rule<'a>> {
        (!self.is_token()).then(|| self.tree.grammar.rule(tables::Rule(self.record().label)))
    }

    /// Whether it is a token.
    pub fn is_token(self) -> bool {
        self.record().label as usize >= self.tree.grammar.rules().len()
    }

    /// Which tokens it covers.
    pub fn tokens(self) -> Range<usize> {
        // The first record below a node is a token or an empty node.
        let first = Self { index: self.index + 1 - self.record().size as usize, ..self };
        first.record().end.index() - usize::from(first.is_token())..self.record().end.index()
    }

    /// Which bytes it covers. An empty node lies just after the token before it or, if there is none
    /// in its parent, at its parent's start.
    pub fn span(self) -> Range<usize> {
        self.record().bytes.range()
    }

    /// The text that it covers. For text that outlives the tree, see [`Tree::text_of`].
    pub fn text(self) -> &'a str {
        let Range { start, end } = self.span();
        &self.tree.text[start - self.tree.text_start..end - self.tree.text_start]
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl ExactSizeIterator<Item = Node<'a>> + DoubleEndedIterator {
        Children::new(self)
    }

    /// Its `index`-th child, from 0. That takes time in proportion to the number of children, so go
    /// through a long list with [`children`](Self::children).
    pub fn child(self, index: usize) -> Option<Node<'a>> {
        let later = self.children_backwards().count().checked_sub(index)?.checked_sub(1)?;
        self.children_backwards().nth(later)
    }

    /// The node that it is a child of; `None` for the root. The first call on a tree passes over all
    /// its nodes, and later ones take constant time.
    pub fn parent(self) -> Option<Node<'a>> {
        let parents = self.tree.parents.get_or_init(|| {
            let mut parents = vec![0; self.tree.records.len() - 1];
            for node in self.tree.nodes() {
                node.children_backwards()
                    .for_each(|child| parents[child.index] = node.index as u32);
            }
            parents
        });
        parents.get(self.index).map(|&index| Node { index: index as usize, ..self })
    }

    /// Entering and leaving it and every node below it, from left to right.
    pub fn walk(self) -> impl Iterator<Item = Visit<'a>> {
        let mut stack = vec![Visit::Enter(self)];
        std::iter::from_fn(move || {
            let visit = stack.pop()?;
            if let Visit::Enter(node) = visit {
                stack.push(Visit::Leave(node));
                stack.extend(node.children_backwards().map(Visit::Enter));
            }
            Some(visit)
        })
    }

    pub(super) fn children_backwards(self) -> impl Iterator<Item = Node<'a>> {
        let (first, mut end) = (self.index + 1 - self.record().size as usize, self.index);
        std::iter::from_fn(move || {
            let child = (end > first).then(|| Node { index: end - 1, ..self })?;
            end -= child.record().size as usize;
            Some(child)
        })
    }

    /// What a picture shows for it: a nonterminal's name, or a token's text, or without a text its
    /// terminal's name.
    pub(crate) fn label(self) -> &'a str {
        if self.is_token() && !self.text().is_empty() { self.text() } else { self.name() }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
