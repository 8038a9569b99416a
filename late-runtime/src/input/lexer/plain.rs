//! The next word or character, which does not depend on the parser.

use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use late_grammar::tables::{Class, Tables};
use unicode_normalization::UnicodeNormalization;

impl Lexer<'_> {
    #[inline]
    pub(super) fn next_word(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        let rest = &self.text[cursor.offset..];
        let space = rest.len() - rest.trim_start().len();
        if space > 0 {
            return Ok(Next::Passed(space));
        }
        let known = std::mem::take(&mut cursor.word_len);
        let end = rest[known..].find(char::is_whitespace).map(|at| known + at);
        let Some(len) = end.or(self.is_whole.then_some(rest.len())) else {
            cursor.word_len = rest.len();
            return Ok(Next::Undecided);
        };
        self.take(word_class(self.tables, &rest[..len]), cursor.offset, len)
    }

    #[inline]
    pub(super) fn next_character(&mut self, cursor: &Cursor) -> Limited<Next> {
        let Some(c) = self.text[cursor.offset..].chars().next() else { return Ok(Next::Undecided) };
        self.take(character_class(self.tables, c), cursor.offset, c.len_utf8())
    }
}

/// The class of `word`, however its accents are composed.
pub(crate) fn word_class(tables: &Tables, word: &str) -> Class {
    let find = |word: &str| tables.named(word).find(|&symbol| tables.is_terminal(symbol));
    let composed = || (!word.is_ascii()).then(|| find(&word.nfc().collect::<String>()))?;
    find(word).or_else(composed).map_or(tables.empty_class(), |terminal| tables.class_of(terminal))
}

/// The class of `c`.
fn character_class(tables: &Tables, c: char) -> Class {
    let run = tables.character_starts.partition_point(|&start| start <= u32::from(c));
    tables.character_classes[run - 1]
}
