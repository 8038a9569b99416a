//! Checks the handshake under all the interleavings and reorderings that loom explores.

use super::{Counter, Grid, Handshake, Tile};
use crate::base::Position;
use loom::cell::Cell;
use loom::sync::Arc;
use loom::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering;

const ORDERS: [Option<Ordering>; 3] = [None, Some(Ordering::Acquire), Some(Ordering::Release)];

/// loom's atomic, with one of the [`ORDERS`] in place of the one that is asked for.
struct Loom<const ORDER: usize>(AtomicUsize);

impl<const ORDER: usize> Counter for Loom<ORDER> {
    fn new(count: usize) -> Self {
        Self(AtomicUsize::new(count))
    }

    fn decrement(&self, order: Ordering) -> usize {
        self.0.fetch_sub(1, ORDERS[ORDER].unwrap_or(order))
    }
}

struct Model<C> {
    grid: Grid,
    handshake: Handshake<C>,
    /// By tile: how often it has been filled. loom fails a read that is not ordered after the write.
    fills: Vec<Cell<usize>>,
}

impl<C: Counter> Model<C> {
    fn work(&self, first: Tile) {
        let (grid, mut ready) = (&self.grid, vec![first]);
        while let Some(tile) = ready.pop() {
            for needed in grid.before(tile).chain(grid.below(tile)) {
                assert_eq!(self.fills[grid.index(needed)].get(), 1, "{tile:?} began too soon");
            }
            let fills = &self.fills[grid.index(tile)];
            fills.set(fills.get() + 1);
            ready.extend(self.handshake.finish(grid, tile));
        }
    }
}

/// A thread begins on each strip. A chunk begins at each position from 1 on, and a strip too if it `is_seam`.
fn check<const ORDER: usize>(is_seam: &'static [bool]) {
    loom::model(move || {
        let cuts = (1..).map(Position::new).zip(is_seam.iter().copied()).collect();
        let grid = Grid::with_cuts(Position::FIRST, is_seam.len() + 1, cuts);
        let fills = (0..grid.indexes()).map(|_| Cell::new(0)).collect();
        let model =
            Arc::new(Model { handshake: Handshake::<Loom<ORDER>>::new(&grid), grid, fills });
        let spawn = |tile| {
            let model = Arc::clone(&model);
            loom::thread::spawn(move || model.work(tile))
        };
        let others = Vec::from_iter(model.grid.first_tiles().skip(1).map(spawn));
        model.work(Tile { strip: 0, chunk: 0 });
        others.into_iter().for_each(|other| other.join().unwrap());
        assert!(model.grid.tiles().all(|tile| model.fills[model.grid.index(tile)].get() == 1));
    });
}

#[test]
fn every_tile_is_filled_once_and_sees_those_that_it_needs() {
    check::<0>(&[true]);
    check::<0>(&[false, true, false, false]);
    check::<0>(&[true, true]);
}

#[test]
#[should_panic(expected = "Causality violation")]
fn acquiring_is_not_enough() {
    check::<1>(&[true]);
}

#[test]
#[should_panic(expected = "Causality violation")]
fn releasing_is_not_enough() {
    check::<2>(&[true]);
}
