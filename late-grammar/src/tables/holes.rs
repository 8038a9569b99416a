//! The prose and the undefined names of an ABNF grammar.

use super::{Array, Lists, Symbol};

/// What keeps some nonterminals from being the start.
#[derive(Clone, Debug, PartialEq)]
pub struct Holes {
    /// By nonterminal: a hole that it leads to, or [`Self::NONE`]. Empty if there are no holes.
    pub nearest: Array<u32>,
    /// By hole: what and where it is, in UTF-8.
    pub descriptions: Lists<u8>,
}

impl Holes {
    /// Marks a nonterminal that leads to none.
    pub const NONE: u32 = u32::MAX;

    /// The description of a hole that `nonterminal` leads to, if there is any.
    #[inline]
    pub fn of(&self, nonterminal: Symbol) -> Option<&str> {
        let hole = self.nearest.get(nonterminal.index()).filter(|&&hole| hole != Self::NONE)?;
        str::from_utf8(self.descriptions.get(*hole as usize)).ok()
    }
}
