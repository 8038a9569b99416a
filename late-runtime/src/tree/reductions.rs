//! The chosen tree as a sequence of reductions, which the macro's code turns into values.

use crate::base::escape::Printable;
use crate::base::{Error, ErrorKind, Grammar, Position};
use crate::forest::{Derivation, Reduction};
use crate::input::{Span, Tokens};
use late_grammar::tables::Rule;
use std::ops::Range;
use std::sync::Arc;

/// The rules of one tree, with children before their parents.
///
/// Reductions and tokens are popped as they are used, and their memory is given back as the values
/// come to need it.
#[derive(Debug)]
pub struct Reductions<'t> {
    grammar: Grammar,
    text: &'t str,
    derivation: Derivation,
    /// The chain that is being unfolded, and where its next rule is.
    chain: Option<(usize, usize)>,
    /// The tokens after `end`, the next one last.
    spans: Vec<Span>,
    /// When this many reductions are left, both lists are shrunk.
    shrink_at: usize,

    /// The symbols that await their parent. The current rule's are from `base` on.
    edges: Vec<Edge>,
    base: usize,
    /// The current rule, and where it ends.
    rule: Rule,
    end: Position,
    /// The byte where the token before `end` ends; at first, where the first token begins.
    end_byte: u32,
}

/// The position where a symbol begins, with the bytes on either side of the gap there.
#[derive(Clone, Copy, Debug)]
struct Edge {
    position: Position,
    before: u32,
    after: u32,
}

impl<'t> Reductions<'t> {
    /// Lists of fewer reductions are not worth shrinking.
    const FEWEST_TO_SHRINK: usize = 4096;

    /// For a `derivation` of all the `tokens`.
    pub(crate) fn new(Tokens { grammar, text, list }: Tokens<'t>, derivation: Derivation) -> Self {
        let mut spans = Arc::try_unwrap(list).map_or_else(|list| list.spans.clone(), |it| it.spans);
        spans.reverse();
        let end_byte = spans.last().map_or(0, |first| first.start);
        let mut edges = Vec::with_capacity(32);
        // Stands for a rule before the first, so that there is always one to replace by its left side.
        edges.push(Edge { position: Position::FIRST, before: end_byte, after: end_byte });
        let shrink_at = Self::next_shrink(derivation.reductions.len());
        let (base, rule, end) = (0, Rule(0), Position::FIRST);
        Self {
            grammar,
            text,
            derivation,
            chain: None,
            spans,
            shrink_at,
            edges,
            base,
            rule,
            end,
            end_byte,
        }
    }

    /// Moves on to the next rule, and returns its number.
    #[inline(always)]
    pub fn next_rule(&mut self) -> Option<u32> {
        let Reduction { rule, end } = self.next_reduction()?;
        self.edges.truncate(self.base + 1);
        while self.end < end {
            let span = self.spans.pop()?;
            self.edges.push(Edge { position: self.end, before: self.end_byte, after: span.start });
            (self.end, self.end_byte) = (self.end.next(), span.end);
        }
        let len = self.grammar.tables().rules[rule.index()].len as usize;
        (self.base, self.rule) = (self.edges.len() - len, rule);
        if len == 0 {
            let after = self.spans.last().map_or(self.end_byte, |next| next.start);
            self.edges.push(Edge { position: end, before: self.end_byte, after });
        }
        Some(rule.0)
    }

    /// The bytes of the current rule.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let start = self.edges[self.base];
        let start = if start.position < self.end { start.after } else { self.end_byte };
        start as usize..self.end_byte as usize
    }

    /// The bytes of its `index`-th symbol.
    #[inline]
    pub fn child(&self, index: usize) -> Range<usize> {
        let start = self.edges[self.base + index];
        let next = self.edges.get(self.base + index + 1);
        let (end, end_byte) = next.map_or((self.end, self.end_byte), |it| (it.position, it.before));
        if start.position < end {
            return start.after as usize..end_byte as usize;
        }
        let leads = end == self.edges[self.base].position;
        let at = if leads { self.span().start } else { end_byte as usize };
        at..at
    }

    /// The text at `span`.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'t str {
        &self.text[span]
    }

    /// The error of an action of the current rule.
    #[cold]
    pub fn fail(&self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        let (grammar, rule) = (&self.grammar, self.rule.index());
        let name = Printable(grammar.name(grammar.shown(grammar.tables().rules[rule].lhs)));
        let error = Error::caused(ErrorKind::Action, format!("invalid `{name}`"), cause.into());
        error.at(self.text, self.edges[self.base].position.index(), self.span())
    }

    #[inline(always)]
    fn next_reduction(&mut self) -> Option<Reduction> {
        if let Some((chain, index)) = self.chain {
            let rules = &self.derivation.chains[chain];
            self.chain = Some((chain, index + 1)).filter(|_| index + 1 < rules.len());
            return Some(Reduction { rule: rules[index], end: self.end });
        }
        if self.derivation.reductions.len() < self.shrink_at {
            self.shrink();
        }
        let mut reduction = self.derivation.reductions.pop()?;
        if let Some(chain) = Derivation::chain(self.grammar.tables(), reduction.rule) {
            (reduction.rule, self.chain) = (self.derivation.chains[chain][0], Some((chain, 1)));
        }
        Some(reduction)
    }

    #[cold]
    fn shrink(&mut self) {
        self.derivation.reductions.shrink_to_fit();
        self.spans.shrink_to_fit();
        self.shrink_at = Self::next_shrink(self.derivation.reductions.len());
    }

    fn next_shrink(len: usize) -> usize {
        if len < Self::FEWEST_TO_SHRINK { 0 } else { len / 4 * 3 }
    }
}
