//! The chosen tree as a sequence of reductions, which the macro's code turns into values.

use crate::base::escape::Printable;
use crate::base::{Error, ErrorKind, Position};
use crate::forest::{Derivation, Reduction};
use crate::input::Tokens;
use late_grammar::tables::Rule;
use std::ops::Range;

/// The rules of one tree, with children before their parents.
#[derive(Debug)]
pub struct Reductions<'t> {
    tokens: Tokens<'t>,
    derivation: Derivation,
    /// Where each symbol that awaits its parent begins; the current rule's are from `base` on.
    starts: Vec<Position>,
    base: usize,
    /// The current rule, and its tokens.
    rule: Rule,
    start: Position,
    end: Position,
}

impl<'t> Reductions<'t> {
    /// For a `derivation` of all the `tokens`.
    pub(crate) fn new(tokens: Tokens<'t>, derivation: Derivation) -> Self {
        let (start, end) = (Position::FIRST, Position::FIRST);
        Self { tokens, derivation, starts: Vec::new(), base: 0, rule: Rule(0), start, end }
    }

    /// Moves on to the next rule, and returns its number.
    #[inline]
    pub fn next_rule(&mut self) -> Option<u32> {
        let Reduction { rule, end } = self.derivation.pop()?;
        self.starts.truncate(self.base);
        self.starts.push(self.start);
        for token in self.end.up_to(end) {
            self.starts.push(token);
        }
        self.base =
            self.starts.len() - self.tokens.grammar.tables().rules[rule.index()].len as usize;
        (self.start, self.end) = (self.starts.get(self.base).copied().unwrap_or(end), end);
        self.rule = rule;
        Some(rule.0)
    }

    /// The bytes of the current rule.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.tokens.span(self.start, self.end).range()
    }

    /// The bytes of its `index`-th symbol.
    #[inline]
    pub fn child(&self, index: usize) -> Range<usize> {
        let start = self.starts[self.base + index];
        let end = self.starts.get(self.base + index + 1).copied().unwrap_or(self.end);
        if end == self.start {
            let at = self.span().start;
            return at..at;
        }
        self.tokens.span(start, end).range()
    }

    /// The text at `span`.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'t str {
        &self.tokens.text[span]
    }

    /// The error of an action of the current rule.
    #[cold]
    pub fn fail(&self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        let (grammar, rule) = (&self.tokens.grammar, self.rule.index());
        let name = Printable(grammar.name(grammar.shown(grammar.tables().rules[rule].lhs)));
        let error = Error::caused(ErrorKind::Action, format!("invalid `{name}`"), cause.into());
        error.at(self.tokens.text, self.start.index(), self.span())
    }
}
