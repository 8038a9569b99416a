//! The notation's tokens.

use crate::diagnostic::Span;
use std::fmt;

/// One token. Comments make none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub span: Span,
}

/// What a token is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier. No word is reserved.
    Name(String),
    /// A string or character literal.
    Quoted {
        /// The text, with escapes resolved.
        text: String,
        /// Whether it has the suffix `i`.
        ignore_case: bool,
        /// Whether it is a raw string.
        is_raw: bool,
    },
    /// A number as written.
    Number(String),
    /// Any other character, round and square brackets included.
    Punct(char),
    /// `->` and the Rust type after it, or the type of a context.
    Type,
    /// Rust code in braces.
    Action,
    /// Something malformed, with the message for it.
    Invalid(String),
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(text) | Self::Number(text) => write!(f, "`{text}`"),
            Self::Quoted { text, .. } => write!(f, "`{text:?}`"),
            Self::Punct(sign) => write!(f, "`{}`", sign.escape_debug()),
            Self::Type => f.write_str("`->`"),
            Self::Action => f.write_str("an action"),
            Self::Invalid(message) => f.write_str(message),
        }
    }
}
