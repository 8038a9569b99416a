//! The next word or character, which does not depend on the parser.

use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use late_grammar::tables::{Class, Tables};
use unicode_normalization::UnicodeNormalization;

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn next_word(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        cursor.offset += run_len(&self.text[cursor.offset..], true);
        let rest = &self.text[cursor.offset..];
        if rest.is_empty() {
            return Ok(Next::Passed(0));
        }
        let known = std::mem::take(&mut cursor.word_len);
        let end = Some(known + run_len(&rest[known..], false)).filter(|&end| end < rest.len());
        let Some(len) = end.or(self.is_whole.then_some(rest.len())) else {
            cursor.word_len = rest.len();
            return Ok(Next::Undecided);
        };
        self.take(word_class(self.tables, &rest[..len]), cursor.offset, len)
    }

    #[inline]
    pub(super) fn next_character(&mut self, cursor: &Cursor) -> Limited<Next> {
        let Some(c) = self.text[cursor.offset..].chars().next() else { return Ok(Next::Undecided) };
        self.take(self.tables.character_class(c), cursor.offset, c.len_utf8())
    }
}

/// The bytes at the start of `text` that are white space or, unless `of_space`, that are not.
#[inline(always)]
pub(super) fn run_len(text: &str, of_space: bool) -> usize {
    // Plain letters and spaces need no decoding.
    let is_plain =
        |byte: u8, space: bool| if space { byte == b' ' } else { byte.is_ascii_graphic() };
    let plain = text.bytes().take_while(|&byte| is_plain(byte, of_space)).count();
    if text.as_bytes().get(plain).is_some_and(|&byte| is_plain(byte, !of_space)) {
        return plain;
    }
    text[plain..].find(|c: char| c.is_whitespace() != of_space).map_or(text.len(), |at| plain + at)
}

/// The class of `word`, however its accents are composed.
pub(crate) fn word_class(tables: &Tables, word: &str) -> Class {
    let find = |word: &str| tables.named(word).find(|&symbol| tables.is_terminal(symbol));
    let composed = || (!word.is_ascii()).then(|| find(&word.nfc().collect::<String>()))?;
    find(word).or_else(composed).map_or(tables.empty_class(), |terminal| tables.class_of(terminal))
}
