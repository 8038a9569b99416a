//! The rules that a tree's groups, options and repetitions took.
//!
//! They have no nodes, but actions need them: `a:"x"* b:"x"*` has the same nodes for every split.
//! The nodes tell where each helper stands, so it is enough to keep which of its rules it took.

use late_grammar::tables::{Flags, Rule, Symbol, Tables};
use std::ops::Range;

/// The index of each helper's rule among its own, children first. An index is one byte, or four
/// and then [`LONG`].
#[derive(Clone, Default)]
pub(super) struct HelperRules(Vec<u8>);

const LONG: u8 = u8::MAX;

/// Whether `symbol` never has a node. A precedence level does: it shows as its nonterminal.
#[inline]
pub(super) fn is_helper(tables: &Tables, symbol: Symbol) -> bool {
    tables.flags[tables.shown_as[symbol.index()].index()].has(Flags::HELPER)
}

impl HelperRules {
    /// Notes that the helper `lhs` took `rule`.
    #[inline]
    pub fn push(&mut self, tables: &Tables, lhs: Symbol, rule: Rule) {
        let index = rule.0 - tables.rule_starts[lhs.index()];
        if index >= u32::from(LONG) {
            self.0.extend(index.to_le_bytes());
        }
        self.0.push(index.min(LONG.into()) as u8);
    }

    /// Notes again what was noted at `bytes`.
    #[inline]
    pub fn repeat(&mut self, bytes: Range<usize>) {
        self.0.extend_from_within(bytes);
    }

    /// Notes what `other` has noted at `bytes`.
    #[inline]
    pub fn extend(&mut self, other: &Self, bytes: Range<usize>) {
        if !bytes.is_empty() {
            self.0.extend_from_slice(&other.0[bytes]);
        }
    }

    /// A function that is given the helpers from the last to the first, and tells each one's rule.
    pub fn backwards<'a>(&'a self, tables: &'a Tables) -> impl FnMut(Symbol) -> Rule + 'a {
        let mut bytes = self.0.iter().rev().map(|&byte| u32::from(byte));
        move |lhs| {
            let mut index = bytes.next().expect("each helper's rule was noted");
            if index == u32::from(LONG) {
                index = bytes.by_ref().take(4).fold(0, |high, byte| high << 8 | byte);
            }
            Rule(tables.rule_starts[lhs.index()] + index)
        }
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}
