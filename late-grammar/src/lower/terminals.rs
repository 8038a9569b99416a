//! Gives each token, literal and range its terminal, and passes the rest of the lexicon on.

use super::Lowering;
use super::draft::shorten;
use crate::bnf::{Lexing, Matcher, Terminal};
use crate::diagnostic::Span;
use crate::tables::{Reading, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// The terminals that have no name to be looked up by.
#[derive(Default)]
pub struct Terminals<'a> {
    literals: FxHashMap<(Cow<'a, str>, bool), Symbol>,
    ranges: FxHashMap<(u32, u32), Symbol>,
}

impl<'a> Lowering<'a> {
    /// Runs before any rule is lowered.
    pub(super) fn declare_tokens(&mut self) {
        let (lexicon, mut seen) = (&self.model.lexicon, FxHashSet::default());
        // An ordered lexer may find one token in several ways, as in several modes.
        let tokens = lexicon.tokens.iter();
        for token in tokens.filter(|it| seen.insert(&it.name.text) || lexicon.ordered.is_none()) {
            let matcher = token.form.clone().map_or(Matcher::External, Matcher::Lexed);
            self.declare_token(&token.name, matcher);
        }
    }

    /// Runs when the last nonterminal is made, so `Draft::numbered` gives a terminal's final symbol.
    pub(super) fn lexing(&mut self) -> Lexing {
        let lexicon = &self.model.lexicon;
        Lexing {
            skips: lexicon.skips.clone(),
            reserved: lexicon.reserved.clone(),
            lines: self.lines(),
            ordered: self.ordered_lexing(),
        }
    }

    pub(super) fn literal(&mut self, text: &'a str, ignore_case: bool, span: Span) -> Symbol {
        // An input's words are looked up with their accents composed.
        let text: Cow<str> = match self.model.reading {
            Reading::Words if !text.is_ascii() => text.nfc().collect(),
            _ => text.into(),
        };
        let ignore_case = ignore_case && text.to_lowercase() != text.to_uppercase();
        let key = if ignore_case { text.to_lowercase().into() } else { text.clone() };
        let new = || self.draft.terminal(text.into_owned(), span, Matcher::Literal { ignore_case });
        *self.terminals.literals.entry((key, ignore_case)).or_insert_with(new)
    }

    pub(super) fn range(&mut self, first: u32, last: u32, span: Span) -> Symbol {
        *self.terminals.ranges.entry((first, last)).or_insert_with(|| {
            let name = match first == last {
                true => format!("%x{first:02X}"),
                false => format!("%x{first:02X}-{last:02X}"),
            };
            self.draft.terminal(name, span, Matcher::Range(first, last))
        })
    }
}

/// `terminal` in the notation, cut short if that is long.
pub fn describe(terminal: &Terminal) -> String {
    let name = shorten(&terminal.name);
    match terminal.matcher {
        Matcher::Literal { ignore_case: true } => format!("{name:?}i"),
        Matcher::Literal { ignore_case: false } => format!("{name:?}"),
        _ => name,
    }
}
