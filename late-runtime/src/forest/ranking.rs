//! The trees from the most probable down, each worked out when it is asked for: the lazy algorithm
//! of Huang and Chiang ("Better k-best parsing", 2005), without recursion.
//!
//! A node's next derivation is the best of its candidates, once the neighbours of its last one have
//! joined them. That asks only for the successor of a derivation that the last one contains, so a
//! cycle never leads back to the question being answered.

use super::best::{self, Ranked};
use super::derive::{Derivation, Reduction};
use super::packed::{Id, Packed};
use crate::base::{Limited, Meter};
use late_grammar::tables::Tables;
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// A node of which more than the best derivation has been asked.
struct Queue {
    found: Vec<Ranked>,
    candidates: BinaryHeap<Ranked>,
    is_exhausted: bool,
}

/// See the module.
pub(crate) struct Ranker<'f> {
    tables: &'f Tables,
    packed: &'f Packed,
    best: Vec<Ranked>,
    queues: FxHashMap<Id, Queue>,
}

/// The answer to whether a node has a derivation of some rank.
enum Lookup {
    Found(Ranked),
    Absent,
    Unknown,
}

impl<'f> Ranker<'f> {
    pub fn new(tables: &'f Tables, packed: &'f Packed, meter: &mut Meter) -> Limited<Self> {
        let best = best::best(tables, packed, meter)?;
        Ok(Self { tables, packed, best, queues: FxHashMap::default() })
    }

    fn lookup(&self, node: Id, rank: u32) -> Lookup {
        if rank == 0 {
            return Lookup::Found(self.best[node as usize]);
        }
        match self.queues.get(&node) {
            Some(queue) if (rank as usize) < queue.found.len() => {
                Lookup::Found(queue.found[rank as usize])
            }
            Some(queue) if queue.is_exhausted => Lookup::Absent,
            None if self.packed.packs(node).is_empty() => Lookup::Absent,
            _ => Lookup::Unknown,
        }
    }

    /// Works out the next derivation of `root`, or that there is none.
    fn extend(&mut self, root: Id, meter: &mut Meter) -> Limited<()> {
        let mut stack = vec![root];
        'stack: while let Some(&node) = stack.last() {
            let packs = self.packed.packs(node);
            let last = self
                .queues
                .get(&node)
                .and_then(|queue| queue.found.last())
                .unwrap_or(&self.best[node as usize]);
            let (last, pack) = (*last, &packs[last.pack as usize]);

            // Each pair of ranks has one predecessor: the left rank moves only while the right is 0.
            let mut neighbours = [None; 2];
            'moves: for moved in
                (0..pack.children().len()).filter(|&moved| moved == 1 || last.ranks[1] == 0)
            {
                let mut next = Ranked { log2_probability: pack.log2_weight(self.tables), ..last };
                next.ranks[moved] += 1;
                for (&child, rank) in pack.children().iter().zip(next.ranks) {
                    match self.lookup(child, rank) {
                        Lookup::Found(found) => next.log2_probability += found.log2_probability,
                        Lookup::Absent => continue 'moves,
                        Lookup::Unknown => {
                            stack.push(child);
                            continue 'stack;
                        }
                    }
                }
                neighbours[moved] = Some(next);
            }

            if !self.queues.contains_key(&node) {
                meter.spend(
                    packs.len(),
                    2 * size_of::<Queue>() + packs.len() * size_of::<Ranked>(),
                )?;
            }
            let queue = self.queues.entry(node).or_insert_with(|| {
                let others =
                    packs.iter().enumerate().filter(|(index, _)| *index != last.pack as usize);
                let candidates = others
                    .map(|(index, pack)| best::best_with(self.tables, &self.best, index, pack));
                Queue { found: vec![last], candidates: candidates.collect(), is_exhausted: false }
            });
            queue.candidates.extend(neighbours.into_iter().flatten());
            let next = queue.candidates.pop();
            queue.is_exhausted = next.is_none();
            queue.found.extend(next);
            meter.spend(16, 2 * size_of::<Ranked>())?;
            stack.pop();
        }
        Ok(())
    }

    /// The derivation of the root that has `rank`, and log₂ of its probability. All the better ones
    /// have been asked for.
    pub fn derivation(
        &mut self,
        rank: u32,
        meter: &mut Meter,
    ) -> Limited<Option<(Derivation, f64)>> {
        if rank > 0 {
            self.extend(Packed::ROOT, meter)?;
        }
        let Lookup::Found(root) = self.lookup(Packed::ROOT, rank) else { return Ok(None) };
        let (mut derivation, mut stack) = (Vec::new(), vec![(Packed::ROOT, rank)]);
        while let Some((node, rank)) = stack.pop() {
            let Lookup::Found(ranked) = self.lookup(node, rank) else {
                unreachable!("a part is ranked before the whole")
            };
            let Some(pack) = self.packed.packs(node).get(ranked.pack as usize) else { continue };
            derivation.extend(
                pack.rule()
                    .map(|rule| Reduction { rule, end: self.packed.nodes[node as usize].end }),
            );
            stack.extend(pack.children().iter().copied().zip(ranked.ranks));
            meter.spend(4, 2 * size_of::<Reduction>())?;
        }
        Ok(Some((derivation.into(), root.log2_probability)))
    }
}
