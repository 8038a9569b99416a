//! A place in an ANTLR file. What `[` or `{` begins depends on where it stands, so there is no
//! separate scanner.

use crate::diagnostic::{Diagnostic, Span};
use crate::model::Text;
use unicode_normalization::char::is_combining_mark;

pub type Parsed<T> = Result<T, Diagnostic>;

/// It always stands after white space and comments.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    /// Where the file's spans begin.
    offset: usize,
    at: usize,
    /// The end of what was last taken.
    end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        let mut cursor = Self { text, offset, at: 0, end: 0 };
        cursor.advance(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The span of the bytes `start..end` of the rest.
    pub fn span(&self, start: usize, end: usize) -> Span {
        (self.offset + self.at + start..self.offset + self.at + end).into()
    }

    /// From where `earlier` stands to the end of what was last taken.
    pub fn since(&self, earlier: &Self) -> Span {
        earlier.span(0, self.end.saturating_sub(earlier.at))
    }

    /// Takes `len` bytes.
    pub fn advance(&mut self, len: usize) -> Text {
        let taken = Text { text: self.rest()[..len].to_owned(), span: self.span(0, len) };
        self.end = self.at + len;
        let mut rest = self.text[self.end..].trim_start();
        while let Some(len) = comment_len(rest) {
            rest = rest[len..].trim_start();
        }
        self.at = self.text.len() - rest.len();
        taken
    }

    pub fn is(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.is(sign).then(|| self.advance(sign.len())).is_some()
    }

    pub fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// The name or the number that stands here; empty if none does.
    pub fn word(&self) -> &'a str {
        let is_inside =
            |c: char| c.is_alphanumeric() || c == '_' || c == '·' || is_combining_mark(c);
        self.rest().split(|c| !is_inside(c)).next().unwrap_or_default()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    /// Takes `word` if `sign` follows it.
    pub fn eat_word_before(&mut self, word: &str, sign: &str) -> bool {
        let mut after = *self;
        after.eat_word(word) && after.is(sign) && self.eat_word(word)
    }

    pub fn name(&mut self, what: &str) -> Parsed<Text> {
        match self.word().len() {
            0 => Err(self.expected(what)),
            len => {
                let Text { text, span } = self.advance(len);
                Ok(Text { text: crate::read::text::composed(&text), span })
            }
        }
    }

    /// Takes the code that the `{` or the `[` here opens.
    pub fn code(&mut self) -> Parsed<Text> {
        let (rest, mut depth, mut at) = (self.rest(), 0_usize, 0);
        let [opener, closer] = if self.is("{") { ['{', '}'] } else { ['[', ']'] };
        while let Some(c) = rest[at..].chars().next() {
            at += inert_len(&rest[at..]).unwrap_or(c.len_utf8());
            depth = depth + usize::from(c == opener) - usize::from(c == closer);
            if depth == 0 {
                return Ok(self.advance(at));
            }
        }
        Err(Diagnostic::error(self.span(0, 1), format!("this `{opener}` is never closed")))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some(first) = self.rest().chars().next() else {
            let end = self.offset + self.end;
            let message = format!("expected {what}, found the end of the grammar");
            return Diagnostic::error((end..end).into(), message);
        };
        if self.is("/*") {
            return Diagnostic::error(self.span(0, 2), "this comment is never closed");
        }
        let len = self.word().len().max(first.len_utf8());
        let message = format!("expected {what}, found `{}`", &self.rest()[..len]);
        let error = Diagnostic::error(self.span(0, len), message);
        match first {
            '"' | '‘' | '’' | '“' => {
                error.with_help("a literal stands in straight single quotes")
            }
            _ => error,
        }
    }

    /// After an error: goes past the next `;` that ends a line.
    pub fn skip_statement(&mut self) {
        let mut lines = self.rest().split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end, line.trim_end().ends_with(';')))
        });
        self.advance(lines.find(|it| it.1).map_or(self.rest().len(), |it| it.0));
    }
}

/// The bytes of the whole comment that `text` begins with, if any.
fn comment_len(text: &str) -> Option<usize> {
    match text.get(..2)? {
        "//" => Some(text.find('\n').unwrap_or(text.len())),
        "/*" => text[2..].find("*/").map(|len| len + 4),
        _ => None,
    }
}

/// The bytes of the comment, string or escape that some embedded `code` begins with, if any.
pub fn inert_len(code: &str) -> Option<usize> {
    /// An apostrophe that is not closed this soon is taken to be no quote.
    const STRING_BYTES: usize = 1024;

    let mut characters = code.char_indices().take_while(|&(at, _)| at < STRING_BYTES);
    let quote = match characters.next()?.1 {
        '\\' => return characters.next().map(|(at, c)| at + c.len_utf8()),
        quote @ ('"' | '\'') => quote,
        _ if code.starts_with("/*") => return comment_len(code).or(Some(code.len())),
        _ => return comment_len(code),
    };
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (_, '\n') => return None,
            (at, c) if c == quote => return Some(at + 1),
            _ => {}
        }
    }
}
