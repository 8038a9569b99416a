//! The one driver from text to tokens, for whole texts, fed chunks and search.
//!
//! [`Lexer::run`] is the loop. What comes next is decided in [`plain`] for words and characters, in
//! [`ordered`] for an ordered lexer, and in [`guided`] for any other grammar with patterns, with [`lines`]
//! around it where indentation counts, and [`sprint`] before it where the parser is quick enough for the
//! lexer's overhead to matter. [`shared`] is the loop for a long text on threads.

mod automaton;
mod body;
mod draft;
mod gaps;
mod guided;
mod levels;
mod lines;
mod ordered;
mod plain;
mod scan;
mod shared;
mod sprint;
mod tag;
mod unclosed;
mod unguided;

pub(crate) use lines::line_piece;
pub(crate) use ordered::ordered_skip_at;
pub(crate) use plain::word_class;
pub(crate) use scan::skip_at;
pub(crate) use sprint::Laps;
pub(crate) use tag::closer_for;
pub(crate) use unguided::{Piece, Reader, Spot};

use super::{Cause, Refusal, TokenList};
use crate::base::{Limited, Meter};
use crate::engine::Auto;
use automaton::Automaton;
use late_grammar::tables::{Class, Reading, Symbol, Tables};
use lines::Lines;
use ordered::Modes;
use scan::{Scan, Trails};
use std::ops::Range;
use unclosed::Unclosed;

/// How far a text has been read. It is all that the lexer remembers from one chunk to the next.
#[derive(Clone, Default)]
pub(crate) struct Cursor {
    /// Where the pending text begins: that which is not yet known to be a token or skipped.
    pub offset: usize,
    /// The automaton's progress in the pending text.
    scan: Option<Scan>,
    /// The bytes of the pending text that are known not to end a word.
    word_len: usize,
    lines: Lines,
    modes: Modes,
    /// The end of the last gap that was taken back. Up to there, no skip is passed on trust.
    doubted: usize,
    unclosed: Unclosed,
    trails: Trails,
}

impl Cursor {
    /// The acceptable terminals that more text could make of the pending text, if patterns are being
    /// matched against it.
    pub fn completions(&self, tables: &Tables, meter: &mut Meter) -> Limited<Option<Vec<Symbol>>> {
        self.scan.as_ref().map(|scan| scan.completions(tables, meter)).transpose()
    }

    /// The terminals, acceptable or not, that more text could make of an ordered lexer's pending text.
    pub fn growing<'a>(&self, tables: &'a Tables) -> Option<&'a [Symbol]> {
        self.modes.growing(tables)
    }

    /// Whether it is known that the text cannot end here.
    pub fn is_inside_token(&self) -> bool {
        self.scan.as_ref().is_some_and(Scan::has_no_reading)
    }
}

/// Cuts tokens off one text.
pub(crate) struct Lexer<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    /// Whether no more text will come.
    pub is_whole: bool,
    pub list: &'a mut TokenList,
    /// The parser that each token is offered to. Only a guided lexer needs one.
    pub guide: Option<&'a mut Auto>,
    pub meter: &'a mut Meter,
}

/// What stood at the cursor.
enum Next {
    /// This many bytes, which were taken as a token or skipped.
    Passed(usize),
    /// This many bytes, which cannot come here.
    Refused(usize, Cause),
    /// Text that more text could make into something else.
    Undecided,
}

impl Lexer<'_> {
    /// Adds tokens to the list for as long as they are certain. Returns the bytes that were refused,
    /// if that is why it stopped. A search makes a token of those, and goes on.
    pub fn run(&mut self, cursor: &mut Cursor) -> Limited<Option<Refusal>> {
        match (self.tables.reading, &self.tables.lexer.layout) {
            _ if let Some(ordered) = &self.tables.lexer.ordered => {
                self.repeat(cursor, |this, cursor| this.next_ordered(ordered, cursor))
            }
            (Reading::Lexed, None) if self.may_sprint() => {
                self.repeat(cursor, Self::next_in_sprint)
            }
            (Reading::Lexed, None) => self.repeat(cursor, Self::next_guided),
            (Reading::Lexed, Some(layout)) => {
                self.repeat(cursor, |this, cursor| this.next_in_lines(layout, cursor))
            }
            (Reading::Words, _) => self.repeat(cursor, Self::next_word),
            (Reading::Characters, _) => self.repeat(cursor, |this, it| this.next_character(it)),
        }
    }

    #[inline(always)]
    fn repeat(
        &mut self,
        cursor: &mut Cursor,
        mut next: impl FnMut(&mut Self, &mut Cursor) -> Limited<Next>,
    ) -> Limited<Option<Refusal>> {
        while cursor.offset < self.text.len() || self.take_back_last_gap(cursor)? {
            match next(self, cursor)? {
                Next::Passed(len) => cursor.offset += len,
                Next::Refused(len, cause) => {
                    let span = cursor.offset..cursor.offset + len;
                    if !self.is_searching() || matches!(cause, Cause::BadLength { .. }) {
                        return Ok(Some(Refusal { span, cause }));
                    }
                    self.push_stray(span)?;
                    cursor.offset += len;
                }
                Next::Undecided => break,
            }
        }
        Ok(None)
    }

    /// Adds the tokens that the end of the input makes, once all the text has been read.
    pub fn end(&mut self, cursor: &Cursor) -> Limited<()> {
        match &self.tables.lexer.layout {
            Some(layout) => self.close_lines(layout, &cursor.lines),
            None => Ok(()),
        }
    }

    /// Takes all the pending text as one token of `terminal`, from the user's own lexer.
    pub fn supply(&mut self, terminal: Symbol, cursor: &mut Cursor) -> Limited<Option<Refusal>> {
        let (tables, span) = (self.tables, cursor.offset..self.text.len());
        let layout = tables.lexer.layout.as_ref();
        if let Some(layout) = layout
            && terminal != layout.newline
            && !layout.indents.is_some_and(|indents| indents.contains(&terminal))
            && let Next::Refused(_, cause) = self.indent(layout, cursor)?
        {
            return Ok(Some(Refusal { span, cause }));
        }
        if !self.offer(tables.class_of(terminal), span.clone())? {
            return Ok(Some(Refusal { span, cause: Cause::Unexpected }));
        }
        if let Some(layout) = layout {
            cursor.lines.note(tables, layout, tables.class_of(terminal));
        }
        cursor.offset = span.end;
        Ok(None)
    }

    /// Adds the bytes `span` to the list as a token of `class`, unless the parser refuses it.
    #[inline(always)]
    fn offer(&mut self, class: Class, span: Range<usize>) -> Limited<bool> {
        let is_after_gap = self.tables.has_tight_rules() && self.list.is_after_gap(span.start);
        let class = if is_after_gap { self.tables.after_gap(class) } else { class };
        if let Some(guide) = &mut self.guide
            && !guide.push(self.tables, &self.list.classes, class, self.meter)?
        {
            return Ok(false);
        }
        self.list.push(class, span, self.meter)?;
        Ok(true)
    }

    /// Offers the `len` bytes from `at`, for which there is no other reading.
    #[inline(always)]
    fn take(&mut self, class: Class, at: usize, len: usize) -> Limited<Next> {
        Ok(if self.offer(class, at..at + len)? {
            Next::Passed(len)
        } else {
            Next::Refused(len, Cause::Unexpected)
        })
    }

    /// Where the last token ends.
    fn last_end(&self) -> usize {
        self.list.spans.last().map_or(0, |last| last.end as usize)
    }

    /// Makes a search take the bytes `span`, which no match can go on with.
    fn push_stray(&mut self, span: Range<usize>) -> Limited<()> {
        let class = self.stray_class(span.clone());
        self.list.push(class, span, self.meter)?;
        let Some(guide) = &mut self.guide else { return Ok(()) };
        guide.push_anyway(self.tables, &self.list.classes, self.meter)
    }

    /// A guard at the end of a match must see the token after it, although nothing scans that.
    fn stray_class(&self, span: Range<usize>) -> Class {
        let (tables, empty) = (self.tables, self.tables.empty_class());
        if !tables.has_guards() || tables.reading != Reading::Lexed {
            return empty;
        }
        match Automaton::new(tables).longest(&self.text.as_bytes()[span.clone()]).0 {
            Some((len, matched)) if len == span.len() && matched.literals != empty => {
                matched.literals
            }
            Some((len, matched)) if len == span.len() => matched.patterns,
            _ => empty,
        }
    }

    fn is_searching(&self) -> bool {
        self.guide.as_ref().is_some_and(|guide| guide.job().purpose.is_search())
    }
}
