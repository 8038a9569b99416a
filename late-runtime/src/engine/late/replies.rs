//! The paper's *replies*: `replies[N, i]` is the positions k such that N derives the tokens from i
//! to k.
//!
//! A reply is kept so that a request which comes after it can still meet it. On one thread none can. On
//! several, only an earlier [strip](super::schedule) can still make one, and only where the
//! [outside](super::schedule::outside) of the reply's own strip waits for N.

use super::storage::{Entry, Origins};
use crate::base::Position;
use crate::engine::cache::State;

/// A band of replies that end alike.
#[derive(Clone, Copy)]
pub(super) struct Reply {
    pub end: Position,
    /// Their nonterminal and origins.
    pub completed: Entry,
}

/// The positions of one strip where items from before it may wait.
pub(super) struct Exposed {
    first_band: u32,
    /// By band from the first: each set of such items, and where in the band it waits.
    bands: Vec<Vec<(State, Origins)>>,
}

impl Exposed {
    /// For a strip that begins at `start`.
    pub fn new(start: Position) -> Self {
        Self { first_band: Origins::single(start).band, bands: Vec::new() }
    }

    /// Notes that the items of `waiting` may wait at `position`, which is after all noted so far.
    pub fn add(&mut self, position: Position, waiting: State) {
        let here = Origins::single(position);
        self.bands.resize_with((here.band - self.first_band) as usize + 1, Vec::new);
        let band = self.bands.last_mut().expect("it has just been made");
        match band.iter_mut().find(|known| known.0 == waiting) {
            Some((_, origins)) => origins.mask = origins.mask.or(here.mask),
            None => band.push((waiting, here)),
        }
    }

    /// Each set of items that may wait at some of `origins`, with those.
    #[inline(always)]
    pub fn at(&self, origins: Origins) -> impl Iterator<Item = (State, Origins)> {
        let band = self.bands.get((origins.band - self.first_band) as usize).into_iter().flatten();
        let shared = move |&(waiting, exposed): &(State, Origins)| {
            (waiting, Origins { mask: exposed.mask.and(origins.mask), ..origins })
        };
        band.map(shared).filter(|(_, origins)| !origins.is_empty())
    }
}
