//! The one error type.

#[cfg(feature = "miette")]
mod diagnostic;
mod edit;
mod excerpt;
mod location;
mod remarks;
#[cfg(feature = "serde")]
mod serialize;

pub use edit::{Edit, EditKind};
pub(crate) use excerpt::shortened;
pub use location::Location;
pub(crate) use location::Text;

use super::escape::Printable;
use super::{Limit, Symbol};
use excerpt::Excerpt;
use remarks::Remarks;
use std::any::Any;
use std::fmt;
use std::ops::Range;

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why an input was not parsed, or a grammar not loaded.
///
/// `Display` gives the place and the message on one line; [`render`](Self::render) and `Debug` add the
/// source line and a caret. Where there is a [`source`](std::error::Error::source), as for an action
/// that failed, `{}` leaves its text to the reporter that prints the chain, and `{:#}` includes it.
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    message: String,
    excerpt: Option<Excerpt>,
    detail: Detail,
    remarks: Remarks,
}

/// What only some kinds of error have.
enum Detail {
    None,
    Mismatch(Mismatch),
    /// Another error, and the message without it.
    Cause(Cause, String),
    Attached(Box<dyn Attachment>),
}

/// What a rejection found, and what could have come instead.
pub(crate) struct Mismatch {
    /// `None` at the end of the input.
    pub found: Option<String>,
    /// Sorted by name.
    pub terminals: Vec<Symbol>,
    pub names: Vec<String>,
    pub expects_end: bool,
    /// How many tokens the input has.
    pub tokens: usize,
}

/// A part of an error whose type belongs to a later folder, which also has its accessor.
pub(crate) trait Attachment: Any + Send + Sync {
    /// The error's rendering, which would be `plain` without this.
    fn render(&self, plain: String) -> String;
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar does not derive the input.
    Rejected,
    /// A typed parse found more than one tree.
    Ambiguous,
    /// A fallible action failed; its error is the [`source`](std::error::Error::source).
    Action,
    /// A limit was reached.
    Limit(Limit),
    /// A fold met a forest with infinitely many trees.
    Infinite,
    /// The grammar has errors.
    Grammar,
    /// A file could not be read.
    Io,
    /// Bytes are not text in the encoding assumed.
    Encoding,
    /// An argument does not fit the call, such as a symbol of another grammar.
    Usage,
}

#[cfg(any(feature = "miette", feature = "serde"))]
impl ErrorKind {
    fn name(self) -> &'static str {
        match self {
            Self::Rejected => "rejected",
            Self::Ambiguous => "ambiguous",
            Self::Action => "action",
            Self::Limit(_) => "limit",
            Self::Infinite => "infinite",
            Self::Grammar => "grammar",
            Self::Io => "io",
            Self::Encoding => "encoding",
            Self::Usage => "usage",
        }
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (message, remarks) = (message.into(), Remarks::default());
        Self(Box::new(Inner { kind, message, excerpt: None, detail: Detail::None, remarks }))
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// Places the error at the bytes `span` of `text`, which begin with the `token`-th token.
    pub(crate) fn at<'a>(
        mut self,
        text: impl Into<Text<'a>>,
        token: usize,
        span: Range<usize>,
    ) -> Self {
        self.0.excerpt = Some(Excerpt::new(text.into(), token, span));
        self
    }

    /// The error that `summary` words, because of `cause`.
    pub(crate) fn caused(kind: ErrorKind, summary: String, cause: Cause) -> Self {
        let mut error = Self::new(kind, Printable(&cause.to_string()).to_string());
        // An action's own words need no introduction.
        if kind != ErrorKind::Action {
            error.0.message = format!("{summary}: {}", error.0.message);
        }
        error.0.detail = Detail::Cause(cause, summary);
        error
    }

    pub(crate) fn rejected(message: String, mismatch: Mismatch) -> Self {
        let mut error = Self::new(ErrorKind::Rejected, message);
        error.0.detail = Detail::Mismatch(mismatch);
        error
    }

    pub(crate) fn attach(mut self, attachment: impl Attachment) -> Self {
        self.0.detail = Detail::Attached(Box::new(attachment));
        self
    }

    pub(crate) fn attachment<T: Attachment>(&self) -> Option<&T> {
        let Detail::Attached(attachment) = &self.0.detail else { return None };
        (&**attachment as &dyn Any).downcast_ref()
    }

    fn mismatch(&self) -> Option<&Mismatch> {
        match &self.0.detail {
            Detail::Mismatch(mismatch) => Some(mismatch),
            _ => None,
        }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the input it went wrong. For a rejection, that is the first token that nothing can
    /// scan, or the end of an input that stops too early.
    pub fn position(&self) -> Option<Location> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.location)
    }

    /// The bytes that the error is about, from its [`position`](Self::position) on: the rejected
    /// token, the ambiguous stretch, or the alternative whose action failed.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.excerpt.as_ref().map(Excerpt::span)
    }

    /// The text that was rejected; `None` at the end of the input.
    pub fn found(&self) -> Option<&str> {
        self.mismatch()?.found.as_deref()
    }

    /// The names of the terminals that could have come instead, sorted. A literal's name is its
    /// text.
    pub fn expected(&self) -> &[String] {
        self.mismatch().map_or(&[], |mismatch| &mismatch.names)
    }

    /// The terminals that could have come instead, in the order of their names.
    pub fn expected_symbols(&self) -> &[Symbol] {
        self.mismatch().map_or(&[], |mismatch| &mismatch.terminals)
    }

    /// Whether the input could have ended instead.
    pub fn expects_end(&self) -> bool {
        self.mismatch().is_some_and(|mismatch| mismatch.expects_end)
    }

    /// How many tokens a rejected input has. Lexed text has none past the error.
    pub fn token_count(&self) -> Option<usize> {
        self.mismatch().map(|mismatch| mismatch.tokens)
    }

    /// The error for an input that is a part of a larger text, beginning at the start of its
    /// `line`-th line (from 1), `offset` bytes in. Moves the position and the span.
    #[must_use]
    pub fn within(mut self, line: usize, offset: usize) -> Self {
        if let Some(excerpt) = &mut self.0.excerpt {
            excerpt.location = excerpt.location.within(line, offset);
        }
        self.0.remarks.locations().for_each(|it| *it = it.within(line, offset));
        self
    }

    /// The error as a compiler would show it, with the source line and a caret. `name` is what to
    /// call the input, such as its path.
    pub fn render(&self, name: &str) -> String {
        let mut plain = match self.shown() {
            Some(excerpt) => excerpt.render(name, self.message(), false),
            None => format!("error: {}", self.message()),
        };
        if let Some((message, opener)) = &self.0.remarks.opener {
            plain += &format!("\n{}", opener.render(name, message, true));
        }
        plain.extend(self.help().map(|help| format!("\nhelp: {help}")));
        match &self.0.detail {
            Detail::Attached(attachment) => attachment.render(plain),
            _ => plain,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(excerpt) = self.shown() {
            write!(f, "{excerpt}: ")?;
        }
        match &self.0.detail {
            Detail::Cause(_, summary) if !f.alternate() => f.write_str(summary),
            _ => f.write_str(self.message()),
        }
    }
}

/// The full rendering, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendering = self.render("input");
        f.write_str(rendering.strip_prefix("error: ").unwrap_or(&rendering))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.0.detail {
            Detail::Cause(cause, _) => Some(cause.as_ref()),
            _ => None,
        }
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::new(ErrorKind::Limit(limit), limit.to_string())
    }
}
