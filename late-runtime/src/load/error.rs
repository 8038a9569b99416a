//! The errors of loading.

use super::Diagnostic;
use crate::base::{Attachment, Error, ErrorKind, Limit};
use late_grammar::diagnostic::printable;
use late_grammar::source::OpenError;
use std::path::Path;

/// How many errors a rendering shows.
const SHOWN: usize = 20;

pub fn unreadable(path: &Path, cause: OpenError) -> Error {
    let summary = format!("cannot read {}", printable(&path.to_string_lossy()));
    let message = format!("{summary}: {cause}");
    match cause {
        OpenError::Io(cause) => Error::caused(ErrorKind::Io, summary, cause.into()),
        OpenError::Decode(_) => Error::new(ErrorKind::Encoding, message),
        OpenError::UnknownFormat | OpenError::Features => Error::new(ErrorKind::Usage, message),
        OpenError::TooLong(_) => Error::new(ErrorKind::Limit(Limit::GrammarSize), message),
    }
}

/// The error for `diagnostics`, of which one at least is an error.
pub fn faulty(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Error {
    let mut errors = diagnostics.iter().filter(|found| found.is_error());
    let mut message = errors.next().map(Diagnostic::to_string).unwrap_or_default();
    if let more @ 1.. = errors.count() {
        message += &format!(" (and {more} more)");
    }
    Error::new(kind, message).attach(diagnostics)
}

impl Error {
    /// The errors and warnings of a grammar that did not compile, in order of place.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.attachment().map_or(&[], Vec::as_slice)
    }
}

impl Attachment for Vec<Diagnostic> {
    /// The first errors, each with its snippet.
    fn render(&self, _: String) -> String {
        let mut errors = self.iter().filter(|found| found.is_error());
        let mut shown: Vec<_> = errors.by_ref().take(SHOWN).map(Diagnostic::render).collect();
        match errors.count() {
            0 => {}
            1 => shown.push("and 1 more error".to_owned()),
            more => shown.push(format!("and {more} more errors")),
        }
        shown.join("\n\n")
    }
}
