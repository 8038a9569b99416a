//! The naive parallel form: the threads share out one Earley set, and all wait for it to finish.

use super::{At, Item, process};
use crate::base::relay::lock;
use crate::base::{Limited, Meter};
use crate::engine::Tuning;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

/// The items of the set being filled, in shards so that threads seldom meet at a lock.
pub(super) struct SharedSet {
    shards: Vec<Mutex<FxHashSet<Item>>>,
    chunk: usize,
}

impl SharedSet {
    pub fn new(threads: usize, tuning: Tuning) -> Self {
        let shards = (0..(threads * 16).next_power_of_two()).map(|_| Mutex::default());
        Self { shards: shards.collect(), chunk: tuning.earley_chunk }
    }

    fn insert(&self, item: Item) -> bool {
        // The set itself uses the hash's lowest and highest bits.
        let shard = (FxBuildHasher.hash_one(item) >> 32) as usize & (self.shards.len() - 1);
        lock(&self.shards[shard]).insert(item)
    }

    /// Predicts and completes, a round of new items at a time, until `set` grows no more.
    pub fn fill(&mut self, at: At<'_>, set: &mut Vec<Item>, meter: &mut Meter) -> Limited<()> {
        for shard in &mut self.shards {
            shard.get_mut().unwrap_or_else(PoisonError::into_inner).clear();
        }
        set.retain(|&item| self.insert(item));
        let mut done = 0;
        while done < set.len() {
            let round = set[done..].par_chunks(self.chunk).map(|items| {
                let (mut found, mut meter) = (Vec::new(), meter.fork());
                for &item in items {
                    let offer = |new| found.extend(self.insert(new).then_some(new));
                    meter.work(process(at, item, offer))?;
                }
                Ok((found, meter.unsettled_work()))
            });
            let found: Vec<(Vec<Item>, usize)> = round.collect::<Limited<_>>()?;
            done = set.len();
            for (items, steps) in found {
                set.extend(items);
                meter.work(steps)?;
            }
        }
        Ok(())
    }
}
