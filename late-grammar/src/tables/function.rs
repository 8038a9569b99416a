//! What a Rust function for one token or skip is given, and what it answers.

/// A function that says how long one token or skip is.
pub type ScanFunction = fn(Rest<'_>) -> Scanned;

/// The text from where a token or a skip may begin, as the function after `by` is given it.
#[derive(Clone, Copy, Debug)]
pub struct Rest<'t> {
    before: &'t str,
    text: &'t str,
    is_whole: bool,
}

impl<'t> Rest<'t> {
    /// What the lexer would pass, for testing a function on its own.
    pub const fn new(before: &'t str, text: &'t str, is_whole: bool) -> Self {
        Self { before, text, is_whole }
    }

    /// All the text there is from the first byte of the opener on.
    pub const fn text(self) -> &'t str {
        self.text
    }

    /// All the text before the opener.
    pub const fn before(self) -> &'t str {
        self.before
    }

    /// Whether the input ends where [`text`](Self::text) does. Otherwise more may be fed.
    pub const fn is_whole(self) -> bool {
        self.is_whole
    }
}

/// The answer of a function after `by`. It must depend on nothing but the [`Rest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scanned {
    /// The token or skip is this many bytes long, opener included, whatever text may follow.
    Match(usize),
    /// There is none here.
    NoMatch,
    /// The text ends too early to tell. If it is [whole](Rest::is_whole), this means no match.
    NeedMore,
}
