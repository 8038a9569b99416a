//! The lines of an input, as they arrive.

use crate::input::{Content, Input};
use crate::outcome::Failure;
use std::io::{self, BufRead, ErrorKind};

/// A line that is not blank, without its end.
pub struct Line {
    /// From 1.
    pub number: usize,
    /// The bytes before it.
    pub offset: usize,
    pub content: Content,
}

/// Cuts an input at `\n`, `\r\n` and `\r`.
pub struct Lines {
    input: Input,
    /// The line that has not ended yet.
    partial: Partial,
    has_ended: bool,
}

struct Partial {
    number: usize,
    offset: usize,
    bytes: Vec<u8>,
    follows_return: bool,
}

impl Lines {
    pub fn new(input: Input) -> Self {
        let partial = Partial { number: 1, offset: 0, bytes: Vec::new(), follows_return: false };
        Self { input, partial, has_ended: false }
    }

    /// The lines that one read completes, or `None` after the end. It waits for no more than that
    /// read, so a program can send one line and wait for the answer.
    pub fn next_batch(&mut self) -> Result<Option<Vec<Line>>, Failure> {
        if self.has_ended {
            return Ok(None);
        }
        self.read().map(Some).map_err(|error| self.input.unreadable(&error))
    }

    fn read(&mut self) -> io::Result<Vec<Line>> {
        let (partial, mut lines) = (&mut self.partial, Vec::new());
        let chunk = match self.input.source.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(lines),
            chunk => chunk?,
        };
        if chunk.is_empty() {
            self.has_ended = true;
            lines.extend(partial.finish(self.input.is_raw)?);
        }
        let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        for piece in chunk.split_inclusive(is_end) {
            let followed_return =
                std::mem::replace(&mut partial.follows_return, piece.ends_with(b"\r"));
            if followed_return && piece == b"\n" {
                partial.offset += 1;
                continue;
            }
            let ends = piece.last().is_some_and(is_end);
            let text = &piece[..piece.len() - usize::from(ends)];
            if (partial.bytes.len() + text.len()) as u64 > self.input.max_bytes {
                return Err(ErrorKind::OutOfMemory.into());
            }
            partial.bytes.try_reserve(text.len())?;
            partial.bytes.extend_from_slice(text);
            if ends {
                lines.extend(partial.finish(self.input.is_raw)?);
            }
        }
        let len = chunk.len();
        self.input.source.consume(len);
        Ok(lines)
    }
}

impl Partial {
    fn finish(&mut self, is_raw: bool) -> io::Result<Option<Line>> {
        let content = Content::new(std::mem::take(&mut self.bytes), is_raw)?;
        let line = Line { number: self.number, offset: self.offset, content };
        self.number += 1;
        self.offset += line.content.bytes().len() + 1;
        Ok((!line.content.is_blank()).then_some(line))
    }
}
