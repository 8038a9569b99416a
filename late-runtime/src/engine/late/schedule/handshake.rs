//! When a tile can begin: whichever thread finishes the last that it waits for takes it on.
//!
//! Each tile has a count of those. The thread that brings it to 0 must also see what the other has written,
//! so every decrement both releases and acquires. The atomic comes through [`Counter`], so that loom checks
//! this very code.

use super::grid::{Grid, Tile};
use std::sync::atomic::{AtomicUsize, Ordering};

/// An atomic number.
pub(super) trait Counter {
    fn new(count: usize) -> Self;

    /// Subtracts 1, and returns what it was before.
    fn decrement(&self, order: Ordering) -> usize;
}

impl Counter for AtomicUsize {
    fn new(count: usize) -> Self {
        count.into()
    }

    fn decrement(&self, order: Ordering) -> usize {
        self.fetch_sub(1, order)
    }
}

/// By tile: how many unfinished ones it waits for.
pub(super) struct Handshake<C = AtomicUsize>(Vec<C>);

impl<C: Counter> Handshake<C> {
    pub fn new(grid: &Grid) -> Self {
        let mut counts = vec![0; grid.indexes()];
        grid.tiles().for_each(|tile| counts[grid.index(tile)] = grid.before(tile).count());
        Self(counts.into_iter().map(C::new).collect())
    }

    /// Notes that `tile` is finished, and gives the caller those that can now begin.
    pub fn finish(&self, grid: &Grid, tile: Tile) -> impl Iterator<Item = Tile> + use<C> {
        let is_ready = |next: &Tile| self.0[grid.index(*next)].decrement(Ordering::AcqRel) == 1;
        let mut ready = grid.after(tile).filter(is_ready);
        [ready.next(), ready.next()].into_iter().flatten()
    }
}

#[cfg(test)]
mod model;
