//! The one driver from text to tokens, for whole texts, fed chunks and search.
//!
//! [`Lexer::run`] is the loop. What comes next is decided in [`plain`] for words and characters, and
//! in [`guided`] for a grammar with patterns.

mod automaton;
mod guided;
mod plain;
mod scan;

pub(crate) use plain::word_class;

use super::TokenList;
use crate::base::{Limited, Meter};
use crate::engine::{Auto, Purpose};
use late_grammar::tables::{Class, Reading, Symbol, Tables};
use scan::Scan;
use std::ops::Range;

/// How far a text has been read. It is all that the lexer remembers from one chunk to the next.
#[derive(Clone, Default)]
pub(crate) struct Cursor {
    /// Where the pending text begins: that which is not yet known to be a token or skipped.
    pub offset: usize,
    /// The automaton's progress in the pending text.
    scan: Option<Scan>,
    /// The bytes of the pending text that are known not to end a word.
    word_len: usize,
}

impl Cursor {
    /// The acceptable terminals that more text could make of the pending text, if patterns are being
    /// matched against it.
    pub fn completions(&self, tables: &Tables) -> Option<Vec<Symbol>> {
        self.scan.as_ref().map(|scan| scan.completions(tables).collect())
    }

    /// Whether it is known that the text cannot end here.
    pub fn is_inside_token(&self) -> bool {
        self.scan.as_ref().is_some_and(|scan| scan.best().is_none())
    }
}

/// Cuts tokens off one text.
pub(crate) struct Lexer<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    /// Whether no more text will come.
    pub is_whole: bool,
    pub list: &'a mut TokenList,
    /// The parser that each token is offered to. Words and characters can be cut without one.
    pub guide: Option<&'a mut Auto>,
    pub meter: &'a mut Meter,
}

/// What stood at the cursor.
enum Next {
    /// This many bytes, which were taken as a token or skipped.
    Passed(usize),
    /// This many bytes, which the parser cannot accept here.
    Refused(usize),
    /// Text that more text could make into something else.
    Undecided,
}

impl Lexer<'_> {
    /// Adds tokens to the list for as long as they are certain. Returns the bytes that the parser
    /// refused, if that is why it stopped. A search makes a token of those, and goes on.
    pub fn run(&mut self, cursor: &mut Cursor) -> Limited<Option<Range<usize>>> {
        while cursor.offset < self.text.len() {
            let next = match self.tables.reading {
                Reading::Lexed => self.next_guided(cursor)?,
                Reading::Words => self.next_word(cursor)?,
                Reading::Characters => self.next_character(cursor)?,
            };
            match next {
                Next::Passed(len) => cursor.offset += len,
                Next::Refused(len) if self.is_searching() => {
                    self.push_stray(cursor.offset..cursor.offset + len)?;
                    cursor.offset += len;
                }
                Next::Refused(len) => return Ok(Some(cursor.offset..cursor.offset + len)),
                Next::Undecided => break,
            }
        }
        Ok(None)
    }

    /// Adds the bytes `span` to the list as a token of `class`, unless the parser refuses it.
    #[inline(always)]
    pub fn offer(&mut self, class: Class, span: Range<usize>) -> Limited<bool> {
        if let Some(guide) = &mut self.guide
            && !guide.push(self.tables, &self.list.classes, class, self.meter)?
        {
            return Ok(false);
        }
        self.list.push(class, span, self.meter)?;
        Ok(true)
    }

    /// Offers the `len` bytes from `at`, for which there is no other reading.
    #[inline]
    fn take(&mut self, class: Class, at: usize, len: usize) -> Limited<Next> {
        Ok(if self.offer(class, at..at + len)? { Next::Passed(len) } else { Next::Refused(len) })
    }

    /// Makes a search take the bytes `span`, which no match can go on with.
    fn push_stray(&mut self, span: Range<usize>) -> Limited<()> {
        self.list.push(self.tables.empty_class(), span, self.meter)?;
        let Some(guide) = &mut self.guide else { return Ok(()) };
        guide.push_anyway(self.tables, &self.list.classes, self.meter)
    }

    fn is_searching(&self) -> bool {
        self.guide.as_ref().is_some_and(|guide| guide.job().purpose == Purpose::Search)
    }
}
