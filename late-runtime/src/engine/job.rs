//! What a run is asked to do.

use super::Tuning;
use late_grammar::tables::Symbol;

/// What a run is for, which decides how much of the chart it must keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Whether the input is accepted and, if not, where it fails and what was expected there.
    #[default]
    Verdict,
    /// The same for an input that is fed in pieces, and may be taken back.
    Incremental,
    /// The one derivation, if `lr` can show that there is no other. Otherwise it becomes `Forest`.
    Parse,
    /// The same, for a caller that keeps no tokens, so that no other engine can take over from `lr`.
    Values,
    /// The items that are in some parse, from which a forest is read.
    Forest,
    /// Every item of the textbook chart.
    Items,
    /// The completions of the start symbol, which is predicted at every position.
    Search,
    /// Of those, at least the longest of the earliest, then the same after it, and so on.
    Longest,
    /// What one stretch of the input could offer to any items before it, for a speculative block.
    Replies,
    /// The same, and its share of a forest.
    Block,
}

impl Purpose {
    /// Whether the chart is read afterwards, so that its finished items must be kept.
    #[inline]
    pub fn reads_chart(self) -> bool {
        matches!(self, Self::Forest | Self::Items | Self::Search | Self::Longest)
    }

    /// Whether the states engine keeps its sets.
    #[inline(always)]
    pub fn keeps_sets(self) -> bool {
        matches!(self, Self::Forest | Self::Block)
    }

    /// Whether it notes replies for the items before a block.
    #[inline(always)]
    pub fn notes_replies(self) -> bool {
        matches!(self, Self::Replies | Self::Block)
    }

    /// Whether a parse begins at every position, and no token is refused.
    #[inline]
    pub fn is_search(self) -> bool {
        matches!(self, Self::Search | Self::Longest)
    }
}

/// One run over one input.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Job {
    pub purpose: Purpose,
    pub start: Symbol,
    /// About how many tokens will come.
    pub tokens: usize,
    /// Whether all the tokens are at hand, and there may be threads to share them among.
    pub may_share: bool,
    /// The limit on memory, in bytes.
    pub memory: u64,
    pub tuning: Tuning,
}
