//! Why the lexer stopped short.

use std::ops::Range;

/// Bytes of which no acceptable token could be made.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub span: Range<usize>,
    pub cause: Cause,
}

/// What is wrong with refused bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The parser has no use for them here.
    Unexpected,
    /// An acceptable pattern matches them, but they are a reserved word.
    Reserved,
    /// They are a match of an acceptable pattern, and then what may not follow it.
    RunsOn,
    /// They are an acceptable terminal, but also one that a guard rules out here.
    Guarded,
    /// A skip matches them, but they are in a gap of a tight rule.
    Gap,
    /// They open this block, which has no end.
    Unclosed(u32),
    /// They begin a line that is indented further, where the parser has no use for an indent.
    Indent,
    /// The same for a dedent.
    Dedent,
    /// They begin a line that goes back to a column where no enclosing line began.
    UnknownLevel,
    /// They begin a line whose level depends on the width of a tab.
    MixedTabs,
    /// The function of this block answered with a length that no token can have.
    BadLength { block: u32, len: usize },
}
