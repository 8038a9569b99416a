//! What an input consists of: a text, or bytes that a grammar of characters reads undecoded.

use late_grammar::escape::{escape_byte, escape_bytes};
use std::borrow::Cow;
use std::ops::Range;

/// An input, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content<'t> {
    Text(&'t str),
    Bytes(&'t [u8]),
}

impl<'t> Content<'t> {
    #[inline]
    pub fn bytes(self) -> &'t [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.bytes().len()
    }

    /// The part that is the bytes `span`.
    #[inline]
    pub fn part(self, span: Range<usize>) -> Self {
        match self {
            Self::Text(text) => Self::Text(&text[span]),
            Self::Bytes(bytes) => Self::Bytes(&bytes[span]),
        }
    }

    /// What a `text` method gives. Bytes that are not UTF-8 have no text to borrow: one alone, as a token
    /// is, gives its escape, and several give U+FFFD.
    #[inline]
    pub fn text(self) -> &'t str {
        match self {
            Self::Text(text) => text,
            Self::Bytes(&[byte]) => escape_byte(byte),
            Self::Bytes(bytes) => str::from_utf8(bytes).unwrap_or("\u{fffd}"),
        }
    }

    /// All of it for people to read, with each byte beyond ASCII as its escape, `\xC3`.
    pub fn shown(self) -> Cow<'t, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Bytes(bytes) => escape_bytes(bytes),
        }
    }

    /// What the lexer and the actions read. A grammar that takes bytes has neither.
    #[inline]
    pub fn lexed(self) -> &'t str {
        match self {
            Self::Text(text) => text,
            Self::Bytes(_) => "",
        }
    }

    /// Whether a column begins at the byte `at`: each character is one, or each undecoded byte.
    pub fn begins_column(self, at: usize) -> bool {
        match self {
            Self::Text(text) => text.is_char_boundary(at),
            Self::Bytes(_) => true,
        }
    }
}

impl<'t> From<&'t str> for Content<'t> {
    fn from(text: &'t str) -> Self {
        Self::Text(text)
    }
}

/// A [`Content`] that may have been copied.
#[derive(Clone)]
pub(crate) enum Stored<'t> {
    Borrowed(Content<'t>),
    Text(String),
    Bytes(Vec<u8>),
}

impl Stored<'_> {
    pub fn copy_of(content: Content<'_>) -> Stored<'static> {
        match content {
            Content::Text(text) => Stored::Text(text.to_owned()),
            Content::Bytes(bytes) => Stored::Bytes(bytes.to_owned()),
        }
    }

    #[inline]
    pub fn get(&self) -> Content<'_> {
        match self {
            Self::Borrowed(content) => *content,
            Self::Text(text) => Content::Text(text),
            Self::Bytes(bytes) => Content::Bytes(bytes),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Self::Borrowed(content) => *content = content.part(0..len),
            Self::Text(text) => text.truncate(len),
            Self::Bytes(bytes) => bytes.truncate(len),
        }
    }
}
