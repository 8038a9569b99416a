//! Where one dotted rule has a crowd of origins, keeps one for each [future](super::futures).
//!
//! That loses derivations, but no verdict and no expected set. A search for the longest matches also
//! needs to know where they start, and there an origin gives way only if its own starts
//! [cannot win](super::matches).
//!
//! Most crowds, as in a truly ambiguous grammar, have no two futures alike. So thinning is tried only
//! now and then, with a small share of the steps taken since, and less often each time that it fails.

use super::futures::{Future, Futures};
use super::matches::Matches;
use super::open::Context;
use super::storage::{Column, Entry};
use crate::base::{Limited, Meter, Position};
use crate::engine::{Job, Purpose, Tuning};

/// See the module.
#[derive(Clone)]
pub(super) struct Thinning {
    futures: Futures,
    /// Empty but in a search.
    pub matches: Matches,
    /// The steps from one try to the next, and those that are left.
    pause: usize,
    left: usize,
    /// Scratch: a crowd, each with whether it is beaten.
    crowd: Vec<(Future, bool, Position)>,
}

impl Thinning {
    /// For `job`, if its purpose allows it.
    pub fn new(job: &Job) -> Option<Self> {
        matches!(job.purpose, Purpose::Verdict | Purpose::Incremental | Purpose::Longest).then(
            || Self {
                futures: Futures::new(job.start, job.purpose.is_search()),
                matches: Matches::default(),
                pause: job.tuning.thinning_pause,
                left: job.tuning.thinning_pause,
                crowd: Vec::new(),
            },
        )
    }

    /// Forgets the columns from `position` on.
    pub fn truncate(&mut self, position: Position) {
        self.futures.truncate(position);
    }

    /// Takes account of the matches that end before `position`, as is needed before anything is dropped.
    pub fn catch_up(&mut self, cx: &Context<'_>, job: &Job, position: Position) {
        if job.purpose == Purpose::Longest {
            self.matches.catch_up(cx.sealed, job.start, position);
        }
    }

    /// Whether it is time for a try, after `steps` more.
    #[inline]
    pub fn is_due(&mut self, steps: usize) -> bool {
        self.left = self.left.saturating_sub(steps);
        self.left == 0
    }

    /// The `column` for `position` with fewer origins, if it can do with fewer.
    #[cold]
    pub fn try_column(
        &mut self,
        cx: &Context<'_>,
        job: &Job,
        position: Position,
        column: &Column,
    ) -> Option<Column> {
        let (tuning, crowd) = (&job.tuning, job.tuning.crowded_origins);
        let mut thinned = None;
        if position.index() >= tuning.thinning_from
            && column.items().chunk_by(|a, b| a.key == b.key).any(|it| is_crowd(cx, it, crowd))
        {
            self.catch_up(cx, job, position);
            let mut items = column.items().to_vec();
            let allowance = tuning.thinning_steps + self.pause / Tuning::THINNING_SHARE;
            let (dropped, is_done) = self.thin(cx, &mut items, crowd, allowance);
            self.pause = match (dropped, is_done) {
                (0, _) => self.pause.saturating_mul(4),
                (_, false) => self.pause.saturating_mul(2),
                (_, true) => tuning.thinning_pause.max(self.pause / 2),
            };
            thinned = (dropped > 0).then(|| column.with_items(cx.tables, &mut items));
        }
        self.left =
            self.pause + tuning.thinning_pause.min(Tuning::THINNING_SHARE) * column.items().len();
        thinned
    }

    /// Thins those of the sorted `items` that have a `crowd` of origins, in about `allowance` steps and
    /// what each success earns. Returns how many origins it dropped, and whether it saw them all.
    pub fn thin(
        &mut self,
        cx: &Context<'_>,
        items: &mut Vec<Entry>,
        crowd: usize,
        allowance: usize,
    ) -> (usize, bool) {
        let (mut most, mut dropped, mut is_done) = (self.futures.steps + allowance, 0, true);
        for alike in items.chunk_by_mut(|a, b| a.key == b.key).filter(|it| is_crowd(cx, it, crowd))
        {
            is_done = self.gather(cx, alike, &mut most);
            self.leave_needless();
            dropped += self.crowd.len();
            for entry in alike {
                let stays = |origin| self.crowd.binary_search_by_key(&origin, |it| it.2).is_err();
                *entry = Entry::new(entry.key, entry.origins().filter(stays));
            }
            if !is_done {
                break;
            }
        }
        items.retain(|entry| !entry.origins().is_empty());
        (dropped, is_done)
    }

    /// Sets the crowd to the origins of `alike`, until the steps pass `most`. Says whether it has all.
    fn gather(&mut self, cx: &Context<'_>, alike: &[Entry], most: &mut usize) -> bool {
        let symbol = cx.tables.lhs(alike[0].key.item());
        self.crowd.clear();
        for origin in alike.iter().flat_map(|entry| entry.origins().iter()) {
            let Some(future) = self.futures.find(cx, symbol, origin, *most) else { return false };
            let is_beaten = self.matches.are_beaten(future.starts);
            // An origin that will be dropped pays for finding the next.
            if let Some(&(other, ..)) = self.crowd.last()
                && other.shape == future.shape
                && (is_beaten || future.starts.0 == future.starts.1)
            {
                *most += Tuning::THINNING_REWARD;
            }
            self.crowd.push((future, is_beaten, origin));
        }
        true
    }

    /// Leaves in the crowd only those that another stands for, by ascending origin.
    fn leave_needless(&mut self) {
        self.crowd.sort_unstable_by_key(|&(it, is_beaten, origin)| {
            (it.shape, is_beaten, it.starts, origin)
        });
        // The shape at hand, and a start from which on one of its origins wins against all.
        let (mut shape, mut wins_from) = (None, None);
        self.crowd.retain(|&(future, is_beaten, _)| {
            if shape.replace(future.shape) != Some(future.shape) {
                wins_from = None;
            } else if is_beaten || wins_from.is_some_and(|from| from <= future.starts.0) {
                return true;
            }
            if wins_from.is_none() && self.matches.are_open(future.starts) {
                wins_from = Some(future.starts.1);
            }
            false
        });
        self.crowd.sort_unstable_by_key(|it| it.2);
    }

    /// Makes it time for a try, and so for a [charge](Self::charge), if much has been spent since.
    pub fn hasten(&mut self) {
        if self.futures.steps > super::STEPS_BETWEEN_CHECKS {
            self.left = 0;
        }
    }

    /// Tells `meter` what has been spent.
    pub fn charge(&mut self, meter: &mut Meter) -> Limited<()> {
        let Futures { steps, bytes, .. } = &mut self.futures;
        meter.spend(std::mem::take(steps), std::mem::take(bytes))
    }
}

/// Whether the entries of one dotted rule still wait, and have at least `crowd` origins.
fn is_crowd(cx: &Context<'_>, alike: &[Entry], crowd: usize) -> bool {
    !cx.tables.is_finished(alike[0].key.item())
        && alike.iter().map(|entry| entry.origins().len()).sum::<usize>() >= crowd
}
