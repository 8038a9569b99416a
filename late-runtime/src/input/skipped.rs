//! The text between tokens, piece by piece. Nothing is recorded while lexing: which skip wins among
//! skips does not depend on the parser, so a gap is read again when it is asked for.

use super::Marks;
use super::lexer::{line_piece, ordered_skip_at, skip_at};
use crate::base::{Content, Grammar};
use late_grammar::tables::{Reading, Rest, Tables};
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// One piece of the text between two tokens: a match of a `skip`, such as a comment or some spaces.
///
/// A piece that no `skip` made is a line end or an indentation in a grammar with a `newline` token,
/// the space between words, what your own lexer left out, or [stray](Self::is_stray).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Skipped<'a, 't> {
    text: Content<'t>,
    start: usize,
    skip: Option<u32>,
    name: Option<&'a str>,
    is_stray: bool,
}

impl<'a, 't> Skipped<'a, 't> {
    /// Its text.
    pub fn text(self) -> &'t str {
        self.text.text()
    }

    /// Which bytes it covers.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Which `skip` made it, from 0 in the order declared, with imported ones after the file's own.
    /// Of patterns that match the same text, the first counts.
    pub fn skip(self) -> Option<usize> {
        self.skip.map(|index| index as usize)
    }

    /// The name of that `skip`, if it has one, as in `skip COMMENT = r"#.*";`.
    pub fn name(self) -> Option<&'a str> {
        self.name
    }

    /// Whether [recovery](crate::Parser::recover) has deleted, replaced or skipped it.
    pub fn is_stray(self) -> bool {
        self.is_stray
    }
}

impl fmt::Debug for Skipped<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.text.shown(), self.span())
    }
}

/// The pieces of one gap, from left to right.
#[derive(Clone)]
pub struct SkippedIter<'a, 't> {
    tables: &'a Tables,
    /// The input from the byte `text_start` on.
    text: Content<'t>,
    text_start: usize,
    /// What is left of the gap, in `text`.
    gap: Range<usize>,
    marks: Option<&'a Marks>,
}

impl<'a, 't> SkippedIter<'a, 't> {
    /// The pieces of the bytes `gap` of an input, as far as they are in its part `text`.
    pub(crate) fn new(
        grammar: &'a Grammar,
        text: Content<'t>,
        text_start: usize,
        gap: Range<usize>,
        marks: Option<&'a Marks>,
    ) -> Self {
        let [start, end] =
            [gap.start, gap.end].map(|at| at.saturating_sub(text_start).min(text.len()));
        Self { tables: grammar.tables(), text, text_start, gap: start..end, marks }
    }

    /// The length of the next piece, which does not pass the byte `end`, and its skip.
    fn measure(&self, end: usize) -> (usize, Option<u32>) {
        if self.tables.reading != Reading::Lexed {
            return (end - self.gap.start, None);
        }
        let (before, all) = self.text.lexed().split_at(self.gap.start);
        let (lexer, gap) = (&self.tables.lexer, &all[..end - self.gap.start]);
        if let Some(len) = lexer.layout.as_ref().and_then(|it| line_piece(it, before, gap)) {
            return (len, None);
        }
        // Only a function can look beyond its own match.
        let rest = Rest::new(before, if lexer.functions.is_empty() { gap } else { all }, true);
        let skip = match &lexer.ordered {
            Some(ordered) => ordered_skip_at(self.tables, ordered, gap),
            None => skip_at(self.tables, rest),
        };
        match skip {
            Some((len, skip)) if len <= gap.len() => (len, Some(skip)),
            _ => (gap.len(), None),
        }
    }
}

impl<'a, 't> Iterator for SkippedIter<'a, 't> {
    type Item = Skipped<'a, 't>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.gap.is_empty() {
            return None;
        }
        let (start, inside) =
            (self.gap.start, |at: u32| self.gap.end.min(at as usize - self.text_start));
        let stray = self.marks.and_then(|marks| marks.stray_from(self.text_start + start));
        let stray = stray.map_or(self.gap.end..self.gap.end, |it| inside(it.start)..inside(it.end));
        let is_stray = stray.start == start;
        let (len, skip) = if is_stray { (stray.len(), None) } else { self.measure(stray.start) };
        self.gap.start += len;
        let name = skip.map(|index| self.tables.lexer.skip_names.get(index as usize));
        let name = name.and_then(|name| str::from_utf8(name).ok()).filter(|name| !name.is_empty());
        Some(Skipped {
            text: self.text.part(start..start + len),
            start: self.text_start + start,
            skip,
            name,
            is_stray,
        })
    }
}

impl FusedIterator for SkippedIter<'_, '_> {}

impl fmt::Debug for SkippedIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
