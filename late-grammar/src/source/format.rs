//! The formats that a grammar can be written in.

use std::fmt;
use std::path::Path;

/// A format for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.late`: the macro's notation without types and actions. Input is lexed.
    Late,
    /// `.gr`: one rule a line, as words. Input is words.
    Gr,
    /// `.cfg` and `.pcfg`: NLTK's, with or without probabilities. Input is words.
    Nltk,
    /// `.abnf`: RFC 5234 and RFC 7405. Input is characters.
    Abnf,
    /// `.g4`: ANTLR 4's, without code that steers the parse. Input is lexed.
    Antlr,
}

impl Format {
    /// The format of files with this extension, which has no dot and may be in either case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "late" => Some(Self::Late),
            "gr" => Some(Self::Gr),
            "cfg" | "pcfg" => Some(Self::Nltk),
            "abnf" => Some(Self::Abnf),
            "g4" => Some(Self::Antlr),
            _ => None,
        }
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Late => "late",
            Self::Gr => "gr",
            Self::Nltk => "cfg",
            Self::Abnf => "abnf",
            Self::Antlr => "g4",
        }
    }

    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::from_extension(path.extension()?.to_str()?)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Late => "the `.late` notation",
            Self::Gr => "the `.gr` format",
            Self::Nltk => "NLTK's format",
            Self::Abnf => "ABNF",
            Self::Antlr => "ANTLR's format",
        })
    }
}
