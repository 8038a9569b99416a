//! The tokens that a stretch of text has if nothing but the text decides, as a thread can find them alone.
//!
//! It cannot know whether its stretch begins inside a string or a comment, so it guesses. That is safe, since
//! the longest match at a byte does not depend on how the byte was reached: once the real lexer stands where
//! a token of the draft begins or ends, the following ones are those that it would offer first.

use super::automaton::Automaton;
use super::plain::{run_len, word_class};
use crate::engine::Tuning;
use crate::input::{Span, TokenList};
use late_grammar::tables::{Class, LexerTables, Reading, Tables};
use std::ops::Range;

/// See the module.
pub(super) struct Draft {
    pub list: TokenList,
    /// The indexes in the list where text was passed over, because the longest match did not decide what it is.
    breaks: Vec<usize>,
}

impl Draft {
    /// A guess is trusted once it has given this many tokens in a row.
    const CONVINCING: usize = 32;

    /// The draft of these `bytes` of `text`. It lacks any token that might go on past them.
    pub fn new(tables: &Tables, text: &str, bytes: Range<usize>) -> Self {
        let mut this = Self {
            list: TokenList::with_room(bytes.len() / Tuning::TOKEN_LEN),
            breaks: Vec::new(),
        };
        let start = text.ceil_char_boundary(bytes.start);
        let text = &text[..text.ceil_char_boundary(bytes.end).max(start)];
        match tables.reading {
            Reading::Lexed => this.add_matches(tables, text, start),
            Reading::Words => this.add_words(tables, text, start),
            Reading::Characters => {
                for (at, c) in text[start..].char_indices() {
                    this.push(tables.character_class(c), start + at..start + at + c.len_utf8());
                }
            }
        }
        this
    }

    #[inline(always)]
    fn push(&mut self, class: Class, bytes: Range<usize>) {
        self.list.classes.push(class);
        // A whole text's length has been checked.
        self.list.spans.push(Span { start: bytes.start as u32, end: bytes.end as u32 });
    }

    fn add_words(&mut self, tables: &Tables, text: &str, mut at: usize) {
        loop {
            let start = at + run_len(&text[at..], true);
            at = start + run_len(&text[start..], false);
            if at == text.len() {
                break;
            }
            self.push(word_class(tables, &text[start..at]), start..at);
        }
    }

    fn add_matches(&mut self, tables: &Tables, text: &str, mut at: usize) {
        let (automaton, bytes) = (Automaton::new(tables), text.as_bytes());
        let (is_ordered, mut spare) = (tables.lexer.ordered.is_some(), (text.len() - at) / 4);
        while at < bytes.len() {
            let state;
            (at, state) = match is_ordered {
                true => (at, automaton.step(automaton.start(), bytes[at])),
                false => automaton.pass_spaces(bytes, at),
            };
            let (end, class) = automaton.plain(state, bytes, at);
            if end == bytes.len() {
                break;
            } else if class < LexerTables::HARD {
                self.push(class, at..end);
            } else if class == LexerTables::HARD {
                at = text.ceil_char_boundary(self.break_off(at..end, &mut spare));
                continue;
            }
            at = end;
        }
    }

    /// After the automaton has read the `hard` bytes in vain: where to go on. So soon after the start, it is likely
    /// to have taken a closing quote for an opening one, so it tries again while it has bytes to `spare`.
    #[cold]
    fn break_off(&mut self, hard: Range<usize>, spare: &mut usize) -> usize {
        let first = self.list.spans.first().map_or(hard.start, |it| it.start as usize);
        if self.list.spans.len() < Self::CONVINCING
            && let Some(less) = spare.checked_sub(hard.end - first + 1)
        {
            *spare = less;
            self.list.truncate(0);
            self.breaks.clear();
            return first + 1;
        }
        self.breaks.push(self.list.spans.len());
        hard.end.max(hard.start + 1)
    }

    /// The indexes of the tokens that come next for a lexer at the byte `offset`, as far as is known.
    pub fn after(&self, offset: usize) -> Range<usize> {
        let spans = &self.list.spans;
        let first = spans.partition_point(|it| (it.start as usize) < offset);
        let next_break = |from| self.breaks.get(self.breaks.partition_point(|&it| it < from));
        let from = match (spans[..first].last(), spans.get(first)) {
            (_, Some(next)) if next.start as usize == offset => first + 1,
            (Some(last), _) if last.end as usize == offset => first,
            _ => return first..first,
        };
        first..next_break(from).copied().unwrap_or(spans.len())
    }
}

#[cfg(test)]
mod tests;
