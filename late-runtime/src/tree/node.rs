//! A place in a tree, and the ways to get from it to others.

use super::chains::Label;
use super::children::Children;
use super::{Record, Tree};
use crate::base::{Rule, Symbol};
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
    pub(super) record: u32,
    /// Which of that record's nodes it is.
    pub(super) label: Label,
}

impl<'a> Node<'a> {
    #[inline]
    fn fields(self) -> &'a Record {
        &self.tree.records[self.record as usize]
    }

    /// The first record that it heads, which has a token or an empty node.
    #[inline]
    pub(super) fn first_record(self) -> u32 {
        self.record + 1 - self.fields().size()
    }

    /// Its nonterminal, or the terminal that a token was read as.
    #[inline]
    pub fn symbol(self) -> Symbol {
        let grammar = &self.tree.grammar;
        grammar.handle(self.tree.chains.symbol(grammar.tables(), self.label))
    }

    /// The name of its symbol.
    pub fn name(self) -> &'a str {
        self.tree.grammar.name(self.symbol())
    }

    /// The rule that derives it; `None` for a token.
    #[inline]
    pub fn rule(self) -> Option<Rule<'a>> {
        self.tree.chains.rule(self.label).map(|rule| self.tree.grammar.rule(rule))
    }

    /// Whether it is a token.
    #[inline]
    pub fn is_token(self) -> bool {
        self.tree.chains.is_token(self.label)
    }

    /// Which tokens it covers.
    #[inline]
    pub fn tokens(self) -> Range<usize> {
        let first = &self.tree.records[self.first_record() as usize];
        first.end.index() - usize::from(first.has_token())..self.fields().end.index()
    }

    /// Which bytes it covers. An empty node lies just after the token before it or, if there is none
    /// in its parent, at its parent's start.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.fields().bytes.range()
    }

    /// The text that it covers. For text that outlives the tree, see [`Tree::text_of`].
    #[inline]
    pub fn text(self) -> &'a str {
        self.tree.part(self.span()).text()
    }

    /// The bytes that it covers, which need not be UTF-8 if the [input](crate::Input) was bytes.
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.tree.part(self.span()).bytes()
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
        let Tree { records, chains, parents, .. } = self.tree;
        let chain = |record: u32| chains.up_to(&records[record as usize].label);
        if let Some(&label) = chain(self.record).get(chains.up_to(&self.label).len()) {
            return Some(Node { label, ..self });
        }
        let parents = parents.get_or_init(|| {
            let mut parents = vec![0; records.len() - 1];
            for record in 0..records.len() as u32 {
                let children =
                    Node { record, label: chain(record)[0], ..self }.children_backwards();
                children.for_each(|child| parents[child.record as usize] = record);
            }
            parents
        });
        let &record = parents.get(self.record as usize)?;
        Some(Node { record, label: chain(record)[0], ..self })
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
        let (first, mut end) = (self.first_record(), self.record);
        let mut only = self.tree.chains.below(self.label);
        std::iter::from_fn(move || {
            let child = match only.take() {
                Some(label) => Node { label, ..self },
                None if end > first => self.tree.top_of(end - 1),
                None => return None,
            };
            end = child.first_record();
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
