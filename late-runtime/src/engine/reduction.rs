//! A step of a derivation.

use crate::base::Position;
use late_grammar::tables::Rule;

/// A rule of a derivation, and the position where it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reduction {
    pub rule: Rule,
    pub end: Position,
}
