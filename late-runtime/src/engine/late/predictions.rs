//! The sets of requested nonterminals in a grammar that has very many, as `"x"[..=100000]` does.
//!
//! Such a set takes kilobytes, and a search of the grammar to fill. But it follows from the few
//! nonterminals that stored items wait for, its *seeds*, and columns with the same seeds share it.

use crate::base::{Limited, Meter};
use crate::engine::nonterminals::Nonterminals;
use crate::engine::predict;
use late_grammar::tables::{Outlook, Symbol, Tables};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The sets that were last made.
#[derive(Clone, Default)]
pub(super) struct Predictions {
    /// Of the open position. No seed comes twice.
    pub seeds: Vec<Symbol>,
    pub outlook: Outlook,
    /// By case and sorted seeds.
    sets: FxHashMap<(u32, Vec<Symbol>), Arc<Nonterminals>>,
    bytes: usize,
}

impl Predictions {
    /// Past this, all the sets are forgotten.
    const MOST_BYTES: usize = 4 << 20;

    /// The set for the open position, and whether no column has it yet.
    pub fn get(
        &mut self,
        tables: &Tables,
        meter: &mut Meter,
    ) -> Limited<(Arc<Nonterminals>, bool)> {
        let (outlook, seeds) = (self.outlook, &self.seeds);
        let mut key = (outlook.case(), seeds.clone());
        key.1.sort_unstable();
        if let Some(set) = self.sets.get(&key) {
            let is_first = Arc::strong_count(set) == 1;
            return Ok((Arc::clone(set), is_first));
        }
        let mut set = Nonterminals::new(tables);
        seeds.iter().for_each(|&seed| predict::predict(tables, &mut set.as_mut(), seed, outlook));
        meter.work(predict::cost(set.as_ref()))?;
        if self.bytes > Self::MOST_BYTES {
            self.sets.clear();
            self.bytes = 0;
        }
        self.bytes += 128 + size_of_val(set.as_ref().0) + size_of_val(&seeds[..]);
        let set = Arc::new(set);
        self.sets.insert(key, Arc::clone(&set));
        Ok((set, true))
    }
}
