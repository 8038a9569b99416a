//! How the tokens of a repaired input differ from its text.

use super::Span;
use late_grammar::tables::Class;

/// Text that a repair passes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stray {
    /// The index of the token after it.
    pub before: u32,
    /// Its class, if it is one token, and otherwise the empty class.
    pub class: Class,
    pub span: Span,
}

/// Both lists ascend.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    /// The indexes of the tokens that were inserted. They have no text.
    pub missing: Vec<u32>,
    pub strays: Vec<Stray>,
}

impl Marks {
    /// How many of the tokens `start..end` are missing.
    pub fn count_missing(&self, start: usize, end: usize) -> usize {
        let below = |index: usize| self.missing.partition_point(|&it| (it as usize) < index);
        below(end) - below(start)
    }

    /// The strays that stand before any of the tokens `start..end`.
    pub fn strays_before(&self, start: usize, end: usize) -> &[Stray] {
        let below = |index: usize| self.strays.partition_point(|it| (it.before as usize) < index);
        &self.strays[below(start)..below(end.max(start))]
    }

    /// The marks of the tokens from `first` on, counted from there.
    pub fn since(&self, first: usize) -> Self {
        let moved = |index: u32| index.checked_sub(first as u32);
        let strays =
            self.strays.iter().filter_map(|it| Some(Stray { before: moved(it.before)?, ..*it }));
        Self {
            missing: self.missing.iter().copied().filter_map(moved).collect(),
            strays: strays.collect(),
        }
    }

    /// The first stray with text that begins at the byte `at` or later.
    pub fn stray_from(&self, at: usize) -> Option<Span> {
        let first = self.strays.partition_point(|it| (it.span.start as usize) < at);
        self.strays[first..].iter().map(|it| it.span).find(|it| it.start < it.end)
    }
}
