//! Grammars from files.

use super::{Format, Source, line_ends};
use crate::decode::{DecodeError, decode};
use crate::diagnostic::printable;
use crate::limits::GrammarLimits;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::{fmt, io};

/// Why a grammar's file gave no text. The message leaves the path to the caller.
#[derive(Debug)]
pub enum OpenError {
    /// The file cannot be read.
    Io(io::Error),
    /// Its bytes are not text.
    Decode(DecodeError),
    /// No format is given, and the extension names none.
    UnknownFormat,
    /// No format is given, and the extension is that of NLTK's feature grammars.
    Features,
    /// It is longer than this limit.
    TooLong(usize),
}

impl Source {
    /// Reads and decodes the file at `path`. Without a `format`, its extension decides.
    pub fn open(
        path: &Path,
        format: Option<Format>,
        encoding: Option<&str>,
        limits: &GrammarLimits,
    ) -> Result<Self, OpenError> {
        let mut bytes = Vec::new();
        let most = (limits.text_bytes as u64).saturating_add(1);
        File::open(path)
            .and_then(|file| file.take(most).read_to_end(&mut bytes))
            .map_err(OpenError::Io)?;
        if bytes.len() > limits.text_bytes {
            return Err(OpenError::TooLong(limits.text_bytes));
        }
        let text = decode(&bytes, encoding).map_err(OpenError::Decode)?;
        let format_is_guessed = format.is_none();
        let has_features = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("fcfg"));
        let unknown = if has_features { OpenError::Features } else { OpenError::UnknownFormat };
        let format = format.or_else(|| Format::of_path(path)).ok_or(unknown)?;
        // Decoding drops a byte-order mark, which a UTF-8 file's offsets still count.
        let mark = "\u{feff}".as_bytes();
        let text = line_ends::clean(&text, if bytes.starts_with(mark) { mark.len() } else { 0 });
        let source = Self::cleaned(printable(&path.to_string_lossy()), text, format);
        Ok(Self { path: Some(path.to_owned()), format_is_guessed, ..source })
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Decode(error) => error.fmt(f),
            Self::UnknownFormat => f.write_str(
                "the extension is none of .late, .gr, .cfg, .pcfg, .abnf and .g4; \
                 rename the file, or name its format",
            ),
            Self::Features => f.write_str("feature grammars are not supported"),
            Self::TooLong(most) => {
                write!(f, "the grammar is longer than the `text_bytes` limit of {most}")
            }
        }
    }
}
