//! The changes that repair an input.

use super::Location;
use crate::base::Symbol;
use std::fmt;
use std::ops::Range;

/// One change to an input, from [`Error::edits`](super::Error::edits). It displays as advice, such as
/// ``insert `)` after `b` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) kind: EditKind,
    pub(crate) location: Location,
    pub(crate) len: usize,
    /// The terminal that it puts in, and that terminal's name.
    pub(crate) inserted: Option<(Symbol, String)>,
    /// What it does, and the words that say beside which token.
    pub(crate) action: String,
    pub(crate) place: String,
}

/// The kinds of [`Edit`]. They display as `insert`, `delete`, `replace` and `skip`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// A token is put in.
    Insert,
    /// A token is taken out, or some text that is no token.
    Delete,
    /// Both at one place.
    Replace,
    /// A stretch of any length is taken out, because no small repair was found.
    Skip,
}

impl Edit {
    /// What it does.
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// Where it is, in the input as it was given.
    pub fn position(&self) -> Location {
        self.location
    }

    /// The bytes that it takes out. For an insertion, that is an empty range at its place.
    pub fn span(&self) -> Range<usize> {
        self.location.offset()..self.location.offset().saturating_add(self.len)
    }

    /// The terminal of the token that it puts in, if any.
    pub fn terminal(&self) -> Option<Symbol> {
        self.inserted.as_ref().map(|(terminal, _)| *terminal)
    }

    /// The name of that terminal. A literal's name is its text.
    pub fn name(&self) -> Option<&str> {
        self.inserted.as_ref().map(|(_, name)| name.as_str())
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.action, self.place)
    }
}

impl fmt::Display for EditKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Insert => "insert",
            Self::Delete => "delete",
            Self::Replace => "replace",
            Self::Skip => "skip",
        })
    }
}
