//! Errors and warnings about a grammar.

use crate::escape::Printable;

/// A stretch of a grammar's source: bytes of a file, or indexes of the macro's tokens. Each imported
/// file has a range of its own, past those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte or token.
    pub start: u32,
    /// One past the last.
    pub end: u32,
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

impl Span {
    /// The span as seen from `offset`, which is not past its start.
    pub fn relative_to(self, offset: u32) -> Self {
        Self { start: self.start - offset, end: self.end - offset }
    }
}

/// A kind of warning, which a grammar can silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lint {
    /// No entry point leads to the nonterminal or token.
    Unreachable,
    /// The nonterminal derives no input.
    Unproductive,
    /// The rule is written twice.
    Repeated,
    /// A nonterminal derives itself, or what may be empty is repeated without bound.
    Cycle,
    /// An input has more than one tree.
    Ambiguous,
    /// A longer match takes the text of a token, or the end of a skip.
    Shadowed,
    /// What is never defined gets alternatives, or is used where that is no error.
    Undefined,
    /// An ANTLR grammar holds code, or an option, that has no effect here.
    Ignored,
}

impl Lint {
    /// Every kind.
    pub const ALL: [Self; 8] = [
        Self::Unreachable,
        Self::Unproductive,
        Self::Repeated,
        Self::Cycle,
        Self::Ambiguous,
        Self::Shadowed,
        Self::Undefined,
        Self::Ignored,
    ];

    /// What an `allow` declaration calls it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Unreachable => "unreachable",
            Self::Unproductive => "unproductive",
            Self::Repeated => "repeated",
            Self::Cycle => "cycle",
            Self::Ambiguous => "ambiguous",
            Self::Shadowed => "shadowed",
            Self::Undefined => "undefined",
            Self::Ignored => "ignored",
        }
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The kind of warning; `None` for an error.
    pub lint: Option<Lint>,
    /// Whether the error is that the grammar passes a limit.
    pub is_limit: bool,
    /// Where.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// A second place, and a few words on what stands there.
    pub other: Option<(Span, &'static str)>,
    /// Printable lines to show under the source, such as a drawing.
    pub note: Option<String>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { lint: None, is_limit: false, span, message, other: None, note: None, help: None }
    }

    /// An error at `span`: the grammar passes a limit.
    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { is_limit: true, ..Self::error(span, message) }
    }

    /// A warning at `span`.
    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Self { lint: Some(lint), ..Self::error(span, message) }
    }

    /// Whether this stops the grammar from being used.
    pub fn is_error(&self) -> bool {
        self.lint.is_none()
    }

    /// Adds advice.
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

/// `text` on one line of bounded length, with control characters escaped.
pub fn printable(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 250;
    let head = text.char_indices().nth(KEPT_AT_EACH_END).map(|(offset, _)| offset);
    let tail = text.char_indices().nth_back(KEPT_AT_EACH_END).map(|(offset, _)| offset);
    let parts = match head.zip(tail) {
        Some((head, tail)) if head + 1 < tail => [&text[..head], "…", &text[tail..]],
        _ => [text, "", ""],
    };
    parts.map(|part| Printable(part).to_string()).concat()
}
