//! The runtime of `late-parser`, which is the crate to depend on: tables and input → chart → forest
//! → trees and values. `docs/architecture.md` has the map and the glossary.

// A folder imports only from the groups above its own, which `tests/layout.rs` checks.
mod base;

mod engine;

mod input;

mod forest;

mod tree;

mod parser;

mod generate;
mod picture;

#[cfg(any(test, feature = "load"))]
mod ambiguity;

#[cfg(any(test, feature = "load"))]
mod load;

#[cfg(test)]
mod tests;

pub use base::{
    Cancel, Edit, EditKind, Error, ErrorKind, Grammar, Limit, Limits, Location as Position, Rule,
    Symbol,
};
pub use engine::{Engine, Stats};
pub use forest::{Alternative, Count, Folded, ForestNode, ForestNodeKind};
pub use generate::Generator;
pub use input::{Input, Rest, Scanned, Skipped, SkippedIter, Token, TokenIter, Tokens};
#[cfg(any(test, feature = "load"))]
pub use load::*;
pub use parser::{
    Ambiguity, Chart, Checkpoint, Forest, Incremental, Item, Match, Parse, Parser, RankedTrees,
    Recovery, Trees,
};
pub use tree::{Node, Tree, Visit};

/// For the code that `grammar!` writes. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(any(test, feature = "load"))]
    pub use crate::ambiguity::{Demand, diagnose};
    pub use crate::parser::{reductions, text_reductions, value_and_errors};
    pub use crate::tree::{Actions, Plan, Read, Reductions, action_error, tree_reductions};
    pub use bytemuck;
    pub use late_grammar::tables;

    use crate::{Grammar, Symbol};

    /// The grammar with these tables.
    pub const fn static_grammar(tables: &'static tables::Tables) -> Grammar {
        Grammar::from_static(tables)
    }

    /// The symbol with this number, in the grammar whose tables have this fingerprint.
    pub const fn symbol(id: u32, fingerprint: u32) -> Symbol {
        Symbol { id: tables::Symbol(id), grammar: fingerprint }
    }
}
