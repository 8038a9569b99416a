//! Errors and warnings about a grammar.

use late_grammar::diagnostic;
use late_grammar::source::{File, Source};
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// One error or warning about a grammar. It displays on one line, as `file:line:column: message`.
///
/// A [`Loader`](super::Loader) gives the warnings, and
/// [`Error::diagnostics`](crate::Error::diagnostics) all that was found in a grammar with errors.
///
/// ```
/// # use late_runtime as late;
/// let error = r#"list = item+; itme = "x";"#.parse::<late::Grammar>().unwrap_err();
/// let first = &error.diagnostics()[0];
/// assert_eq!((first.line(), first.column()), (1, 8));
/// assert_eq!(first.span(), 7..11);
/// assert_eq!(first.message(), "`item` is not defined");
/// assert_eq!(first.help(), Some("did you mean `itme`?"));
/// ```
#[derive(Clone)]
pub struct Diagnostic {
    found: diagnostic::Diagnostic,
    source: Arc<Source>,
}

impl Diagnostic {
    /// `found`, placed in the one of `files` that it is about.
    pub(super) fn among(files: &[File], found: diagnostic::Diagnostic) -> Self {
        let file = File::among(files, found.span).expect("all that is read comes from a file");
        Self { found: file.localize(found), source: Arc::clone(&file.source) }
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.found.is_error()
    }

    /// For a warning, the word that silences it in an `allow` statement, such as `"unreachable"`.
    pub fn lint(&self) -> Option<&'static str> {
        self.found.lint.map(diagnostic::Lint::word)
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.found.message
    }

    /// Advice, if there is any.
    pub fn help(&self) -> Option<&str> {
        self.found.help.as_deref()
    }

    /// The file that it is about, which may be an imported one; `None` if the grammar has no file.
    pub fn file(&self) -> Option<&Path> {
        self.source.path()
    }

    /// The bytes that it is about, in its file or in the text that was given. For a file that is
    /// not UTF-8, they are bytes of what [`decode`](super::decode) makes of it.
    pub fn span(&self) -> Range<usize> {
        self.source.original_range(self.found.span)
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(&self.found).0
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.source.position(&self.found).1
    }

    /// The diagnostic as a compiler would show it, with the grammar's line and a caret.
    pub fn render(&self) -> String {
        self.source.render(&self.found)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(&self.found);
        write!(f, "{}:{line}:{column}: {}", self.source.name(), self.message())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}
