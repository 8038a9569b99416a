//! The most probable derivation of every node: Viterbi's algorithm, and Knuth's inside cycles.
//!
//! No weight exceeds 1, so going round a cycle never helps.

use super::components::Component;
use super::packed::{Id, Pack, Packed};
use crate::base::{Limited, Meter};
use late_grammar::tables::Tables;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A derivation of a node: one of its packs, and which derivation of each child, by rank.
#[derive(Clone, Copy, Default)]
pub(super) struct Ranked {
    pub log2_probability: f64,
    pub pack: u32,
    pub ranks: [u32; 2],
}

/// Better is greater. Of equally probable derivations, the earlier pack is better.
impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        let earlier = || (other.pack, other.ranks).cmp(&(self.pack, self.ranks));
        self.log2_probability.total_cmp(&other.log2_probability).then_with(earlier)
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}

/// The best derivation that uses `pack`, the `index`-th of its node.
#[inline]
pub(super) fn best_with(tables: &Tables, best: &[Ranked], index: usize, pack: &Pack) -> Ranked {
    let children = pack.children().iter().map(|&child| best[child as usize].log2_probability);
    let log2_probability = children.fold(pack.log2_weight(tables), |sum, child| sum + child);
    Ranked { log2_probability, pack: index as u32, ranks: [0; 2] }
}

/// By node: its best derivation.
pub(super) fn best(tables: &Tables, packed: &Packed, meter: &mut Meter) -> Limited<Vec<Ranked>> {
    let mut best = vec![Ranked::default(); packed.nodes.len()];
    for component in packed.components.iter() {
        match component {
            Component::Single(node) => {
                let packs = packed.packs(node).iter().enumerate();
                meter.work(packs.len())?;
                let found = packs.map(|(index, pack)| best_with(tables, &best, index, pack)).max();
                best[node as usize] = found.unwrap_or_default();
            }
            Component::Cycle(nodes) => settle_cycle(tables, packed, nodes, &mut best, meter)?,
        }
    }
    Ok(best)
}

/// Settles `nodes` from the most probable down, each by a pack whose children are settled.
fn settle_cycle(
    tables: &Tables,
    packed: &Packed,
    nodes: &[Id],
    best: &mut [Ranked],
    meter: &mut Meter,
) -> Limited<()> {
    // By unsettled node: the packs that it is a child in.
    let mut uses: FxHashMap<Id, Vec<(Id, usize)>> =
        nodes.iter().map(|&node| (node, Vec::new())).collect();
    let mut ready = BinaryHeap::new();
    for &node in nodes {
        let mut outside = None;
        for (index, pack) in packed.packs(node).iter().enumerate() {
            let mut is_ready = true;
            for child in pack.children() {
                if let Some(uses) = uses.get_mut(child) {
                    uses.push((node, index));
                    is_ready = false;
                }
            }
            outside = outside.max(is_ready.then(|| best_with(tables, best, index, pack)));
        }
        meter.work(4 * packed.packs(node).len())?;
        ready.extend(outside.map(|ranked| (ranked, node)));
    }
    while let Some((ranked, node)) = ready.pop() {
        let Some(users) = uses.remove(&node) else { continue };
        best[node as usize] = ranked;
        for (user, index) in users {
            let pack = &packed.packs(user)[index];
            if !pack.children().iter().any(|child| uses.contains_key(child)) {
                ready.push((best_with(tables, best, index, pack), user));
            }
        }
    }
    Ok(())
}
