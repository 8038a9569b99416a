//! The text of an incremental input: chunks of bytes in, tokens and errors out.

use super::Incremental;
use crate::base::{Error, ErrorKind, Limited, Location, Meter, Position, Stored, Text, meter};
use crate::engine::Past;
use crate::input::{Cause, Cursor, Lexer, Refusal, Rejection, byte_class};
use late_grammar::tables::{Class, Symbol};

/// How far the text has been read.
#[derive(Clone)]
pub(super) struct TextState {
    pub cursor: Cursor,
    /// The bytes of a character that has not fully arrived.
    pub partial: Vec<u8>,
    /// How far lines and columns have been counted, so that a refusal need not start over.
    counted: Location,
}

impl Default for TextState {
    fn default() -> Self {
        Self { cursor: Cursor::default(), partial: Vec::new(), counted: Location::START }
    }
}

impl Incremental {
    /// Counts lines and columns up to the pending text.
    pub(super) fn count_lines(&mut self) {
        // A line feed may yet follow a carriage return.
        let text = self.text.get();
        let settled = text.len() - usize::from(text.bytes().ends_with(b"\r"));
        let offset = self.state.cursor.offset.min(settled);
        self.state.counted = self.state.counted.advance(text, offset);
    }

    fn located(&self) -> Text<'_> {
        Text { all: self.text.get(), known: self.state.counted }
    }

    /// Adds the whole characters of `chunk` to the text.
    pub(super) fn append(&mut self, chunk: &[u8]) -> Result<(), Error> {
        meter::index(self.text.get().len().saturating_add(chunk.len()))?;
        let text = match &mut self.text {
            Stored::Text(text) => text,
            Stored::Bytes(bytes) => {
                bytes.extend_from_slice(chunk);
                return Ok(());
            }
            Stored::Borrowed(_) => unreachable!("the input is its own"),
        };
        let partial = &mut self.state.partial;
        partial.extend_from_slice(chunk);
        let valid = partial.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        text.push_str(valid);
        partial.drain(..valid.len());
        match std::str::from_utf8(partial) {
            Err(error) if error.error_len().is_some() => {
                Err(self.encoding_error("the bytes here are not UTF-8"))
            }
            _ => Ok(()),
        }
    }

    fn encoding_error(&self, message: &str) -> Error {
        let (token, end) = (self.tokens.classes.len(), self.text.get().len());
        Error::new(ErrorKind::Encoding, message).at(self.located(), token, end..end)
    }

    fn lexer<'a>(
        &'a mut self,
        is_whole: bool,
        meter: &'a mut Meter,
    ) -> (Lexer<'a>, &'a mut Cursor) {
        let (tables, guide) = (self.parser.grammar.tables(), Some(&mut *self.auto));
        let lexer = Lexer {
            tables,
            text: self.text.get().lexed(),
            is_whole,
            list: &mut self.tokens,
            guide,
            meter,
        };
        (lexer, &mut self.state.cursor)
    }

    /// Cuts tokens off the pending text for as long as they are certain; all of it if it `is_last`.
    pub(super) fn cut(&mut self, is_last: bool, meter: &mut Meter) -> Result<(), Error> {
        if let Stored::Bytes(_) = self.text {
            while let Some(&byte) = self.text.get().bytes().get(self.state.cursor.offset) {
                self.take_bytes(byte_class(self.parser.grammar.tables(), byte), 1, meter)?;
            }
            return Ok(());
        }
        let (mut lexer, cursor) = self.lexer(is_last, meter);
        if let Some(refusal) = lexer.run(cursor)? {
            return self.reject(refusal, None, meter);
        }
        if is_last && !self.state.partial.is_empty() {
            return Err(self.encoding_error("the text stops inside a character"));
        }
        Ok(())
    }

    /// Adds the tokens that the end of the input makes, after the last cut.
    pub(super) fn end(&mut self, meter: &mut Meter) -> Limited<()> {
        let (mut lexer, cursor) = self.lexer(true, meter);
        lexer.end(cursor)
    }

    /// Takes all the pending text as one token of `terminal`.
    pub(super) fn push(&mut self, terminal: Symbol, meter: &mut Meter) -> Result<(), Error> {
        meter::index(self.tokens.classes.len())?;
        let class = self.parser.grammar.tables().class_of(terminal);
        if let Stored::Bytes(bytes) = &self.text {
            return self.take_bytes(class, bytes.len() - self.state.cursor.offset, meter);
        }
        let (mut lexer, cursor) = self.lexer(true, meter);
        match lexer.supply(terminal, cursor)? {
            Some(refusal) => self.reject(refusal, Some(class), meter),
            None => Ok(()),
        }
    }

    /// Takes the next `len` bytes, which no lexer reads, as a token of `class`.
    fn take_bytes(&mut self, class: Class, len: usize, meter: &mut Meter) -> Result<(), Error> {
        let span = self.state.cursor.offset..self.state.cursor.offset + len;
        if !self.auto.push(self.parser.grammar.tables(), &self.tokens.classes, class, meter)? {
            return self.reject(Refusal { span, cause: Cause::Unexpected }, Some(class), meter);
        }
        self.state.cursor.offset = span.end;
        Ok(self.tokens.push(class, span, meter)?)
    }

    fn reject(
        &mut self,
        refusal: Refusal,
        class: Option<Class>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let (expected, tokens) = (self.expected_here(meter)?, self.tokens.classes.len());
        let (tables, mut awaited) = (self.parser.grammar.tables(), Vec::new());
        if tables.has_labelled_rules() {
            let past = self.past.get_or_insert_with(|| Past::new(tables, *self.auto.job()));
            awaited = past.awaited(tables, &self.tokens.classes, meter)?;
        }
        let before = &self.tokens.spans;
        let (text, position, refused) = (self.located(), Position::new(tokens), Some(refusal));
        Err(Rejection { text, position, tokens, refused, class, before, expected, awaited }
            .into_error(&self.parser.grammar))
    }
}
