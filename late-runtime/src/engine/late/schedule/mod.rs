//! LATE on several threads. `docs/threads.md` has an example.
//!
//! The chart is cut by origin into *strips*, and each strip by end into *tiles*:
//!
//! ```text
//!             ends →
//! origins   | a | b | c |      A tile needs the one to its left, for its strip's requests,
//!    ↓          | d | e |      and those below it, for their replies. So a, d and f can
//!                   | f |      all begin at once.
//! ```
//!
//! A [`strip`] does not know what is requested from before it, so it takes that to be anything that could be:
//! its [`outside`]. It passes on only the replies that such a request would take. What nobody really
//! requested is never met, and [`settle`] drops it from the chart. [`grid`] has the tiles, and [`handshake`]
//! says when each can begin.

mod grid;
mod handshake;
pub(super) mod outside;
mod settle;
#[cfg(test)]
mod shuffled;
mod strip;

use super::Late;
use super::replies::Reply;
use crate::base::relay::lock;
use crate::base::{Limit, Limited, Meter, Position};
use crate::engine::Purpose;
use grid::{Grid, Tile, Urgency};
use handshake::Handshake;
use late_grammar::tables::{Class, Tables};
use rayon::prelude::*;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use strip::Strip;

/// One run on threads.
struct Run<'a> {
    tables: &'a Tables,
    classes: &'a [Class],
    grid: Grid,
    /// The locks are never contended: a strip's tiles come one after another.
    strips: Vec<Mutex<Strip>>,
    handshake: Handshake,
    /// The tiles that can begin.
    ready: Mutex<BinaryHeap<(Urgency, Tile)>>,
    /// By tile.
    finished: Vec<OnceLock<Finished>>,
    /// No column from here on is of use, since the input is rejected before it. 0 stops the run.
    horizon: AtomicUsize,
    /// The steps that the first strip took within its stretch, once that is known.
    usual_steps: AtomicUsize,
    failure: OnceLock<Limit>,
}

/// What a tile leaves.
struct Finished {
    /// By ascending end.
    replies: Vec<Reply>,
    steps: usize,
}

/// Stops the run if its thread panics.
struct StopOnPanic<'a>(&'a AtomicUsize);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.store(0, Relaxed);
        }
    }
}

impl Late {
    /// Takes as much of the rest of `classes` as `threads` of the current pool can, which may be none of it.
    pub(super) fn push_in_tiles(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Limited<()> {
        let grid = Grid::new(self.position, classes.len(), threads, &self.open.job.tuning);
        let run = &Run::new(tables, self, classes, grid);
        // No thread waits for a particular other one, so in a busy pool this one does all the work.
        let shared = &*meter;
        rayon::in_place_scope(|scope| {
            (1..run.grid.strips()).for_each(|_| scope.spawn(move |scope| run.work(scope, shared)));
            run.work(scope, shared);
        });
        self.take_over(run, meter)
    }

    /// Goes on from what a `run` has found.
    fn take_over(&mut self, run: &Run<'_>, meter: &mut Meter) -> Limited<()> {
        run.failure.get().map_or(Ok(()), |&limit| Err(limit))?;
        let (tables, classes) = (run.tables, run.classes);
        let steps = |tile| run.finished[run.grid.index(tile)].get().map_or(0, |it| it.steps);
        meter.overlap(run.grid.tiles().map(steps).sum::<usize>() - run.grid.longest_chain(steps));

        let mut strips = Vec::from_iter(run.strips.iter().map(|it| std::mem::take(&mut *lock(it))));
        if self.open.job.purpose == Purpose::Verdict && strips[0].accepts {
            (self.position, self.is_accepted) = (Position::new(classes.len()), true);
            strips.into_par_iter().with_max_len(1).for_each(drop);
            return Ok(());
        }
        self.columns = std::mem::take(&mut strips[0].columns);
        if run.horizon.load(Relaxed) > 0 {
            self.settle(tables, classes, strips, meter)?;
        }
        // The last token is left to one thread, which so finds any error.
        let taken = self.columns.end().index().min(classes.len()).saturating_sub(1);
        self.resume_after(tables, &classes[..taken]);
        Ok(())
    }
}

impl<'a> Run<'a> {
    /// The first strip goes on from the columns of `engine`.
    fn new(tables: &'a Tables, engine: &mut Late, classes: &'a [Class], grid: Grid) -> Self {
        let mut strips = vec![Strip::first(engine, grid.origins(0).end)];
        strips.extend((1..grid.strips()).map(|it| Strip::later(engine, grid.origins(it))));
        Self {
            tables,
            classes,
            strips: strips.into_iter().map(Mutex::new).collect(),
            handshake: Handshake::new(&grid),
            ready: Mutex::new(grid.first_tiles().map(|tile| (grid.urgency(tile), tile)).collect()),
            finished: (0..grid.indexes()).map(|_| OnceLock::new()).collect(),
            horizon: usize::MAX.into(),
            usual_steps: usize::MAX.into(),
            failure: OnceLock::new(),
            grid,
        }
    }

    /// Fills the most urgent of the ready tiles, until there are none. It is spawned once for each tile that
    /// becomes ready, unless the thread that freed the tile goes on with it.
    fn work<'s>(&'s self, scope: &rayon::Scope<'s>, meter: &'s Meter) {
        let _guard = StopOnPanic(&self.horizon);
        let mut next = lock(&self.ready).pop();
        while let Some((_, tile)) = next.filter(|&(_, tile)| self.fill(tile, meter)) {
            let (freed, mut ready) = (self.handshake.finish(&self.grid, tile), lock(&self.ready));
            for (index, tile) in freed.enumerate() {
                ready.push((self.grid.urgency(tile), tile));
                if index > 0 {
                    scope.spawn(move |scope| self.work(scope, meter));
                }
            }
            next = ready.pop();
        }
    }

    /// Fills `tile`, and says whether the run goes on.
    fn fill(&self, tile: Tile, meter: &Meter) -> bool {
        let below = self.grid.below(tile).map(|other| self.finished[self.grid.index(other)].get());
        let heard = below.map(|it| &it.expect("a tile begins after those below it").replies[..]);
        let (mut strip, mut meter) = (lock(&self.strips[tile.strip]), meter.fork());
        let earlier = strip.steps;
        let replies = strip.fill(self, self.grid.ends(tile), heard.collect(), &mut meter);
        match replies.and_then(|replies| meter.settle().map(|()| replies)) {
            Ok(replies) => {
                let steps = strip.steps - earlier;
                self.finished[self.grid.index(tile)].get_or_init(|| Finished { replies, steps });
            }
            Err(limit) => {
                self.failure.get_or_init(|| limit);
                self.stop();
            }
        }
        self.horizon.load(Relaxed) > 0
    }

    fn stop(&self) {
        self.horizon.store(0, Relaxed);
    }
}
