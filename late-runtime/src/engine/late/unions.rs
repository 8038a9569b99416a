//! The requests of a whole band of columns, merged.
//!
//! In a dense chart a nonterminal is usually completed from every position of a band that asks for it. Their
//! requests have most of their origins in common, so the reply meets them all in about the time of one.

use super::shortcuts::Shortcuts;
use super::storage::{Column, Entry, Mask, Origins};
use crate::base::Position;
use late_grammar::tables::{Symbol, Tables};
use rustc_hash::FxHashMap;

/// The requests for one nonterminal in one band.
#[derive(Clone)]
pub(super) struct Union {
    pub requests: Box<[Entry]>,
    /// Whether Leo's shortcut may apply at any of the positions.
    pub has_shortcut: bool,
    /// The positions that have any.
    asking: Mask,
}

/// See the module.
#[derive(Clone, Default)]
pub(super) struct Unions {
    /// By nonterminal and band.
    known: FxHashMap<(Symbol, u32), Union>,
    /// The bytes that the meter has not been told of.
    pub bytes: usize,
}

impl Unions {
    /// The union that stands for all the requests that `completed` meets, if it meets all of its `band`.
    /// No column may be added to that later.
    pub fn get<'c>(
        &mut self,
        tables: &Tables,
        completed: Entry,
        band: impl Iterator<Item = (Position, &'c Column)>,
    ) -> Option<&Union> {
        let (nonterminal, origins) = (completed.key.nonterminal(), completed.origins());
        let union = self.known.entry((nonterminal, origins.band)).or_insert_with(|| {
            let (mut requests, mut has_shortcut, mut asking) = (Vec::new(), false, Mask::default());
            for (position, column) in band {
                let own = column.requests(tables, nonterminal);
                has_shortcut |= Shortcuts::may_apply(own);
                if !own.is_empty() {
                    requests.extend(own);
                    asking = asking.or(Origins::single(position).mask);
                }
            }
            Entry::merge(&mut requests);
            self.bytes += 2 * size_of::<Union>() + size_of_val(&requests[..]);
            Union { requests: requests.into(), has_shortcut, asking }
        });
        union.asking.without(origins.mask).is_empty().then_some(union)
    }

    /// Forgets the bands that have a column from `position` on.
    pub fn truncate(&mut self, position: Position) {
        self.known.retain(|&(_, band), _| band < Origins::single(position).band);
    }
}
