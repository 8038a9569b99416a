//! Lines and columns. Users know a [`Location`] as `Position`; inside the crate, that word is for
//! places between tokens.

use crate::base::Content;
use std::fmt;

/// A place in an input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    pub(super) token: usize,
    offset: usize,
    line: usize,
    column: usize,
}

impl Location {
    pub(crate) const START: Self = Self { token: 0, offset: 0, line: 1, column: 1 };

    /// The number of tokens before it.
    pub fn token(self) -> usize {
        self.token
    }

    /// The number of bytes before it.
    pub fn offset(self) -> usize {
        self.offset
    }

    /// Its line, from 1. A line ends at `\n`, `\r\n` or `\r`.
    pub fn line(self) -> usize {
        self.line
    }

    /// Its column, from 1, in characters, or in bytes if the input is bytes.
    pub fn column(self) -> usize {
        self.column
    }

    /// The later location at `offset` in `text`.
    pub(crate) fn advance(mut self, text: Content<'_>, offset: usize) -> Self {
        let (bytes, mut line_start) = (text.bytes(), self.offset);
        for at in memchr::memchr2_iter(b'\n', b'\r', &bytes[self.offset..offset.max(self.offset)]) {
            let at = self.offset + at;
            if bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n') {
                (self.line, self.column, line_start) = (self.line + 1, 1, at + 1);
            }
        }
        self.column += (line_start..offset).filter(|&at| text.begins_column(at)).count();
        Self { offset, ..self }
    }

    pub(super) fn within(self, line: usize, offset: usize) -> Self {
        let line = self.line.saturating_add(line.saturating_sub(1));
        Self { line, offset: self.offset.saturating_add(offset), ..self }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Position")
            .field("token", &self.token)
            .field("offset", &self.offset)
            .field("line", &self.line)
            .field("column", &self.column)
            .finish()
    }
}

/// A text, and a location from which to count the lines and columns of later ones.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub all: Content<'a>,
    pub known: Location,
}

impl Text<'_> {
    /// The location of the byte `offset`, where the `token`-th token begins.
    pub fn locate(self, token: usize, offset: usize) -> Location {
        let Self { all, mut known } = self;
        if offset < known.offset {
            let before = &all.bytes()[..offset];
            let line = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
            // In the middle of `\r\n`, the line has not ended yet.
            known = match before.ends_with(b"\r") {
                true => Location::START,
                false => {
                    let passed =
                        Location { offset: line, ..Location::START }.advance(all, known.offset);
                    Location { offset: line, line: known.line + 1 - passed.line, ..Location::START }
                }
            };
        }
        Location { token, ..known.advance(all, offset) }
    }
}

impl<'a, T: Into<Content<'a>>> From<T> for Text<'a> {
    fn from(all: T) -> Self {
        Self { all: all.into(), known: Location::START }
    }
}
