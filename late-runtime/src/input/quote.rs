//! Strings and comments, where the text breaks them off.
//!
//! A pattern does not say that it has an opener and a closer. It is taken to if it matches some
//! punctuation and then the mirror image of that, as in `""` or `/**/`.

use super::closer_for;
use crate::base::{Limits, Meter};
use late_grammar::tables::{BlockEnding, CloserPlace, LexerTables, Product, Symbol, Tables};

/// The most characters in an opener.
const OPENER_LEN: usize = 3;

/// The beginning of a string or a comment.
pub(crate) struct Quote {
    /// `None` for a skip.
    pub terminal: Option<Symbol>,
    /// The opener has as many bytes.
    pub closer: String,
    /// The most bytes, with the opener, after which the closer would do.
    pub valid: usize,
}

impl Quote {
    /// The one that `text` begins with, unless it is properly closed.
    pub fn broken(tables: &Tables, text: &str) -> Option<Self> {
        let most = text.bytes().take(OPENER_LEN).take_while(u8::is_ascii_punctuation).count();
        let mut quote = (1..=most).find_map(|len| Self::opened_by(tables, &text[..len]))?;
        let lexer = &tables.lexer;
        let mut state = LexerTables::START;
        for (at, c) in text.char_indices() {
            let end = at + c.len_utf8();
            state = lexer.run(state, &text[at..end]);
            if end <= quote.closer.len() {
                continue;
            } else if quote.matches(tables, state) {
                return None;
            } else if !quote.may_match(tables, state) {
                break;
            } else if quote.matches(tables, lexer.run(state, &quote.closer)) {
                quote.valid = end;
            }
        }
        Some(quote)
    }

    fn opened_by(tables: &Tables, opener: &str) -> Option<Self> {
        let (lexer, closer) = (&tables.lexer, opener.chars().rev().map(mirror).collect::<String>());
        ["", "a"].into_iter().find_map(|body| {
            let open = lexer.run(lexer.run(LexerTables::START, opener), body);
            let closed = &lexer.states[lexer.run(open, &closer)];
            let terminals = tables.classes.get(closed.patterns.index()).iter().copied().map(Some);
            terminals
                .chain((closed.skip != 0).then_some(None))
                .map(|terminal| Self { terminal, closer: closer.clone(), valid: opener.len() })
                .find(|quote| !quote.matches(tables, open))
        })
    }

    fn matches(&self, tables: &Tables, state: usize) -> bool {
        let matched = &tables.lexer.states[state];
        let patterns = tables.classes.get(matched.patterns.index());
        self.terminal.map_or(matched.skip != 0, |terminal| patterns.contains(&terminal))
    }

    fn may_match(&self, tables: &Tables, state: usize) -> bool {
        let (live, may_skip) = (tables.lexer.live.get(state), tables.lexer.states[state].may_skip);
        self.terminal.map_or(may_skip != 0, |terminal| live.binary_search(&terminal).is_ok())
    }

    /// How many bytes of its `text` may have been meant for it: up to a closer, or else to the line's
    /// end, with or without the signs that end the line.
    pub fn extents(&self, text: &str) -> impl Iterator<Item = usize> {
        let line = text[self.valid..].split(['\n', '\r']).next().unwrap_or_default();
        let closed = line.find(&self.closer).map(|at| at + self.closer.len());
        let end = self.valid + closed.unwrap_or(line.len());
        let kept = text[..end].trim_end_matches([')', ']', '}', ',', ';', ':']).len();
        (kept.max(end.saturating_sub(4)).max(self.closer.len() + 1)..=end).rev()
    }
}

/// What would close, right after it, the block that `text` opens: one of `terminal`, or else a skip.
pub(crate) fn closer_of_block(
    tables: &Tables,
    text: &str,
    terminal: Option<Symbol>,
) -> Option<String> {
    let (lexer, mut state, mut longest) = (&tables.lexer, LexerTables::START, None);
    for (at, byte) in text.bytes().enumerate().take_while(|_| !lexer.blocks.is_empty()) {
        state = lexer.step(state, byte);
        let mut blocks = lexer.openers.get(state).iter().map(|&it| &lexer.blocks[it as usize]);
        let block = blocks.find(|block| match block.product {
            Product::Token(made) => terminal == Some(made),
            Product::Skip(_) => terminal.is_none(),
        });
        longest = block.map(|block| (&block.ending, at + 1)).or(longest);
    }
    let (ending, len) = longest?;
    let may_close = matches!(
        ending,
        BlockEnding::Nested { .. } | BlockEnding::Closer { place: CloserPlace::Anywhere, .. }
    );
    may_close.then(|| block_closer(ending, &text[..len]))
}

/// The closer for `opener`, which the lexer has found within a call's own limits already.
pub(super) fn block_closer(ending: &BlockEnding, opener: &str) -> String {
    Meter::start(&Limits::default(), 0)
        .and_then(|mut meter| closer_for(ending, opener, &mut meter))
        .unwrap_or_default()
}

/// The bracket that closes `c`, or else `c`.
pub(crate) fn mirror(c: char) -> char {
    match c {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}
