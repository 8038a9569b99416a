//! One token, for reading.

use super::{SkippedIter, Tokens};
use crate::base::Symbol;
use late_grammar::tables::Class;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// One of some [`Tokens`].
#[derive(Clone, Copy)]
pub struct Token<'a, 't> {
    pub(super) tokens: &'a Tokens<'t>,
    pub(super) index: usize,
}

impl<'a, 't> Token<'a, 't> {
    /// Which bytes it covers.
    pub fn span(self) -> Range<usize> {
        self.tokens.list.spans[self.index].range()
    }

    /// Its text.
    pub fn text(self) -> &'t str {
        self.tokens.text.part(self.span()).text()
    }

    /// The terminals that it matches, in the grammar's order. That is one, unless patterns or
    /// character ranges overlap, or it is a word that the grammar lacks. A tree says which of several
    /// it was read as.
    pub fn terminals(self) -> impl Iterator<Item = Symbol> + use<'a> {
        let grammar = &self.tokens.grammar;
        grammar.tables().classes.get(self.class().index()).iter().map(|&id| grammar.handle(id))
    }

    /// Whether [recovery](crate::Parser::recover) has inserted it. It then has no text.
    pub fn is_missing(self) -> bool {
        self.tokens
            .marks
            .as_ref()
            .is_some_and(|it| it.count_missing(self.index, self.index + 1) > 0)
    }

    /// The skipped text between the token before, or the start, and this one.
    pub fn skipped_before(self) -> SkippedIter<'a, 't> {
        self.tokens.skipped_before(self.index)
    }

    /// The skipped text between this token and the next, or the end.
    pub fn skipped_after(self) -> SkippedIter<'a, 't> {
        self.tokens.skipped_before(self.index + 1)
    }

    pub(super) fn class(self) -> Class {
        self.tokens.list.classes[self.index]
    }
}

impl fmt::Debug for Token<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.text(), self.span())
    }
}

/// The iterator of [`Tokens::iter`].
#[derive(Clone, Debug)]
pub struct TokenIter<'a, 't> {
    pub(super) tokens: &'a Tokens<'t>,
    pub(super) indexes: Range<usize>,
}

impl<'a, 't> Iterator for TokenIter<'a, 't> {
    type Item = Token<'a, 't>;

    fn next(&mut self) -> Option<Self::Item> {
        self.tokens.get(self.indexes.next()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

impl DoubleEndedIterator for TokenIter<'_, '_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.tokens.get(self.indexes.next_back()?)
    }
}

impl ExactSizeIterator for TokenIter<'_, '_> {}

impl FusedIterator for TokenIter<'_, '_> {}
