//! The chosen tree as a sequence of reductions, which the macro's code turns into values.

use super::scribe::{Plan, Scribe};
use crate::base::escape::Printable;
use crate::base::{Error, ErrorKind, Grammar, Position};
use crate::forest::Derivation;
use crate::input::Tokens;
use std::ops::Range;
use std::vec;

/// The rules of one tree that have something to do, with children before their parents. After each
/// comes what its [`Plan`] reads.
///
/// They lie in chunks, each freed once it is read, so that the values can have its memory.
#[derive(Debug)]
pub struct Reductions<'t> {
    text: &'t str,
    /// What is left of the current chunk.
    words: vec::IntoIter<u32>,
    chunks: vec::IntoIter<Vec<u32>>,
}

impl<'t> Reductions<'t> {
    /// For a `derivation` of all the `tokens`.
    pub(crate) fn new(tokens: &Tokens<'t>, derivation: &Derivation, plans: &[Plan<'_>]) -> Self {
        let (tables, mut scribe) = (tokens.grammar.tables(), Scribe::new(plans));
        let reductions = derivation.in_order(tables);
        scribe.transcribe(tables, (Position::FIRST, 0), reductions, &tokens.list.spans);
        Self::of_scribe(tokens.text.lexed(), scribe)
    }

    /// For the `text` that `scribe` has followed to its end.
    pub(crate) fn of_scribe(text: &'t str, scribe: Scribe<'_>) -> Self {
        Self { text, words: vec::IntoIter::default(), chunks: scribe.into_chunks().into_iter() }
    }

    /// For a `text` whose `words` are one chunk.
    #[inline]
    pub(crate) fn of_words(text: &'t str, words: Vec<u32>) -> Self {
        Self { text, words: words.into_iter(), chunks: vec::IntoIter::default() }
    }

    /// Moves on to the next rule, and returns its number.
    #[inline(always)]
    pub fn next_rule(&mut self) -> Option<u32> {
        self.words.next().or_else(|| {
            self.words = self.chunks.next()?.into_iter();
            self.words.next()
        })
    }

    /// The next thing that the rule reads, if that is a [`Read::Position`](super::Read::Position).
    #[inline(always)]
    pub fn position(&mut self) -> usize {
        self.words.next().expect("a rule is followed by all that it reads") as usize
    }

    /// The same for a [`Read::Bytes`](super::Read::Bytes).
    #[inline(always)]
    pub fn bytes(&mut self) -> Range<usize> {
        self.position()..self.position()
    }

    /// The whole text.
    #[inline(always)]
    pub fn text(&self) -> &'t str {
        self.text
    }
}

/// The error of the action of `rule`, which covers the `bytes` of `text` from the token at `position` on.
#[cold]
pub fn action_error(
    (grammar, rule): (&Grammar, u32),
    (text, position, bytes): (&str, usize, Range<usize>),
    cause: Box<dyn std::error::Error + Send + Sync>,
) -> Error {
    let name = Printable(grammar.name(grammar.shown(grammar.tables().rules[rule as usize].lhs)));
    Error::caused(ErrorKind::Action, format!("invalid `{name}`"), cause).at(text, position, bytes)
}
