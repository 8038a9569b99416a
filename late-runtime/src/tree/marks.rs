//! The missing tokens and the stray text in the tree of a repaired input.
//!
//! A missing token is a node like any other, so that each node has the children that its rule says.
//! For the same reason stray text is none, but pictures show it.

use super::{Node, Tree, Visit};
use crate::input::{Marks, Stray};
use std::borrow::Cow;
use std::ops::Range;

/// A step of [`Node::walk_with_strays`].
#[derive(Clone, Copy)]
pub(crate) enum Shown<'a> {
    Enter(Node<'a>),
    Leave(Node<'a>),
    Stray(StrayText<'a>),
}

/// Text that a repair passes over.
#[derive(Clone, Copy)]
pub(crate) struct StrayText<'a> {
    tree: &'a Tree<'a>,
    stray: Stray,
}

impl<'a> StrayText<'a> {
    pub fn span(self) -> Range<usize> {
        self.stray.span.range()
    }

    pub fn text(self) -> Cow<'a, str> {
        self.tree.part(self.span()).shown()
    }

    /// What a picture shows for it: its text or, without one, its terminal's name.
    pub fn label(self) -> Cow<'a, str> {
        let tables = self.tree.grammar.tables();
        match tables.classes.get(self.stray.class.index()).first() {
            Some(&terminal) if self.span().is_empty() => tables.name(terminal).into(),
            _ => self.text(),
        }
    }
}

impl Tree<'_> {
    /// The missing tokens, from left to right.
    pub(crate) fn missing_tokens(&self) -> impl Iterator<Item = Node<'_>> {
        let missing = self.marks.iter().flat_map(|marks| &marks.missing);
        // Records are in the order of their ends, and a token comes before all else that ends with it.
        missing.map(|&index| {
            let record = self.records.partition_point(|it| it.end.index() <= index as usize);
            let label = self.chains.up_to(&self.records[record].label)[0];
            Node { tree: self, record: record as u32, label }
        })
    }
}

impl<'a> Node<'a> {
    /// Whether it is a token that [recovery](crate::Parser::recover) has inserted. It has no text.
    pub fn is_missing(self) -> bool {
        let is_among =
            |missing: &[u32]| missing.binary_search(&(self.tokens().start as u32)).is_ok();
        self.tree.marks.as_ref().is_some_and(|marks| self.is_token() && is_among(&marks.missing))
    }

    /// Whether [recovery](crate::Parser::recover) has changed it: a token in it is missing, or stray
    /// text stands between two of its tokens. For the root, that is anywhere in the input.
    pub fn is_repaired(self) -> bool {
        let Range { start, end } = self.tokens();
        let is_missing = |marks: &Marks| marks.count_missing(start, end) > 0;
        self.tree.marks.as_deref().is_some_and(is_missing) || !self.strays().is_empty()
    }

    fn strays(self) -> &'a [Stray] {
        let (Some(marks), Range { start, end }) = (&self.tree.marks, self.tokens()) else {
            return &[];
        };
        let root = self.tree.root();
        if self.record == root.record && self.label == root.label && self.tree.is_whole {
            return &marks.strays;
        }
        marks.strays_before(start + 1, end)
    }

    /// [`walk`](Self::walk), with each stray in the lowest node that has tokens on both sides of it.
    pub(crate) fn walk_with_strays(self) -> impl Iterator<Item = Shown<'a>> {
        let (mut visits, mut strays, mut depth) = (self.walk().peekable(), self.strays(), 0);
        std::iter::from_fn(move || {
            let visit = *visits.peek()?;
            let is_due = |stray: &Stray| match visit {
                Visit::Enter(node) => depth > 0 && stray.before as usize <= node.tokens().start,
                Visit::Leave(_) => depth == 1,
            };
            if strays.first().is_some_and(is_due) {
                return Some(Shown::Stray(StrayText {
                    tree: self.tree,
                    stray: *strays.split_off_first()?,
                }));
            }
            Some(match visits.next()? {
                Visit::Enter(node) => {
                    depth += 1;
                    Shown::Enter(node)
                }
                Visit::Leave(node) => {
                    depth -= 1;
                    Shown::Leave(node)
                }
            })
        })
    }
}
