//! Expected sets.

use late_grammar::tables::Symbol;

/// What may come at one position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    /// Sorted, without repeats.
    pub terminals: Vec<Symbol>,
    /// Whether the input may end there.
    pub end: bool,
}

impl Expected {
    pub fn new(mut terminals: Vec<Symbol>, end: bool) -> Self {
        terminals.sort_unstable();
        terminals.dedup();
        Self { terminals, end }
    }

    pub fn has(&self, terminal: Symbol) -> bool {
        self.terminals.binary_search(&terminal).is_ok()
    }
}
