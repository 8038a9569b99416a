//! Text → tokens.

mod bytes;
mod choices;
mod lexer;
mod lexical;
mod list;
mod marks;
mod quote;
mod refusal;
mod rejection;
mod remark;
mod skipped;
mod token;
mod tokens;

pub use late_grammar::tables::{Rest, Scanned};
pub use skipped::{Skipped, SkippedIter};
pub use token::{Token, TokenIter};
pub use tokens::Tokens;

pub(crate) use bytes::{byte_class, check_reads_bytes};
pub(crate) use choices::spell;
pub(crate) use lexer::{Cursor, Laps, Lexer, Piece, Reader, Spot, closer_for, word_class};
pub(crate) use list::{Span, TokenList};
pub(crate) use marks::{Marks, Stray};
pub(crate) use quote::{Quote, closer_of_block, mirror};
pub(crate) use refusal::{Cause, Refusal};
pub(crate) use rejection::{Rejection, quoted};

/// What a parser reads: a text, bytes, or [`Tokens`]. Parsing methods take anything that converts to it.
///
/// Only a grammar of characters, such as one in ABNF, reads bytes. Each is a token with its own value, so
/// that `%xC3` is the byte and not `Ã`. Spans and columns count those bytes. Where they are not UTF-8, a
/// `text` method gives an escape such as `\xC3` for one, and U+FFFD for several.
#[derive(Clone, Debug)]
pub struct Input<'t>(pub(crate) Source<'t>);

#[derive(Clone, Debug)]
pub(crate) enum Source<'t> {
    Text(&'t str),
    Bytes(&'t [u8]),
    Tokens(Tokens<'t>),
}

impl<'t> From<&'t str> for Input<'t> {
    fn from(text: &'t str) -> Self {
        Self(Source::Text(text))
    }
}

impl<'t> From<&'t String> for Input<'t> {
    fn from(text: &'t String) -> Self {
        Self(Source::Text(text))
    }
}

impl<'t> From<&'t [u8]> for Input<'t> {
    fn from(bytes: &'t [u8]) -> Self {
        Self(Source::Bytes(bytes))
    }
}

impl<'t, const LEN: usize> From<&'t [u8; LEN]> for Input<'t> {
    fn from(bytes: &'t [u8; LEN]) -> Self {
        Self(Source::Bytes(bytes))
    }
}

impl<'t> From<&'t Vec<u8>> for Input<'t> {
    fn from(bytes: &'t Vec<u8>) -> Self {
        Self(Source::Bytes(bytes))
    }
}

impl<'t> From<Tokens<'t>> for Input<'t> {
    fn from(tokens: Tokens<'t>) -> Self {
        Self(Source::Tokens(tokens))
    }
}

impl<'t> From<&Tokens<'t>> for Input<'t> {
    fn from(tokens: &Tokens<'t>) -> Self {
        tokens.clone().into()
    }
}
