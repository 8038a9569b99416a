//! Bounds on what a grammar may cost to compile.

use late_grammar::limits;

/// Bounds on a grammar, for a [`Loader`](super::Loader).
///
/// Past one, the error is of kind [`Limit::GrammarSize`](crate::Limit::GrammarSize), and its message
/// names the method that raises it.
///
/// ```
/// # use late_runtime as late;
/// use late::{ErrorKind, GrammarLimits, Limit, Loader};
///
/// let loader = Loader::new().limits(GrammarLimits::new().repeat(100));
/// let error = loader.read(r#"row = "x"[500];"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit(Limit::GrammarSize));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GrammarLimits(pub(super) limits::GrammarLimits);

impl GrammarLimits {
    /// The defaults, which each method gives.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the length of the grammar's text, imported files included. The default is 32 MiB.
    pub fn text_bytes(self, text_bytes: usize) -> Self {
        Self(limits::GrammarLimits { text_bytes, ..self.0 })
    }

    /// Bounds the symbols in all rules, left sides included, once groups and repetitions have become
    /// rules. The default is 5,000,000.
    pub fn size(self, size: usize) -> Self {
        Self(limits::GrammarLimits { size, ..self.0 })
    }

    /// Bounds how deep groups, options and repetitions nest. The default is 100. Compiling recurses
    /// this deep, so a much higher bound needs a larger stack.
    pub fn nesting(self, nesting: usize) -> Self {
        Self(limits::GrammarLimits { nesting, ..self.0 })
    }

    /// Bounds the counts in repetitions. The default is 100,000.
    pub fn repeat(self, repeat: u32) -> Self {
        Self(limits::GrammarLimits { repeat, ..self.0 })
    }

    /// Bounds the lexer's automaton. The default is 32 MiB.
    pub fn lexer_bytes(self, lexer_bytes: usize) -> Self {
        Self(limits::GrammarLimits { lexer_bytes, ..self.0 })
    }
}
