//! Threads for nearly unambiguous input: speculative blocks.
//!
//! A reply depends only on the tokens that it spans. So while one thread leads from the start of the
//! input, the others take blocks from its end. Each assumes that any item may be open where its block
//! begins, and notes the replies that such an item would take. When the threads meet, each block in
//! turn, from the last to the first, [jumps](super::jump) over the replies of those after it. What
//! nobody really requested is never used. The leader's items are the real ones, so its jump gives
//! the verdict.
//!
//! No reply that is needed is missed. A block's first frame stands for all earlier positions: it holds
//! every dotted rule that can follow the token before, and has anything waiting in it. So whatever a
//! real earlier item requests inside the block, an item from that frame requests too.
//!
//! That tells whether the input is accepted, and the blocks' sets [merge](super::merge) into a chart. But it
//! does not tell where the input fails: after anything but acceptance, the leader carries on alone.

use super::chart::Visits;
use super::jump::BlockReplies;
use super::merge::Part;
use super::stack::{FrameId, Group};
use super::{Chains, States};
use crate::base::relay::lock;
use crate::base::{Meter, Position};
use crate::engine::cache::NonterminalsId;
use crate::engine::recognizer::{Recognizer, Stop, Stoppable};
use crate::engine::{Job, Purpose, Tuning};
use late_grammar::tables::{Class, Tables};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// All that an engine needs to go on from a position whose frames are pinned.
struct Bookmark {
    position: Position,
    scanned: Vec<Group>,
}

/// A block that has been taken to its end.
pub(in crate::engine) struct Block {
    bookmark: Bookmark,
    replies: BlockReplies,
    /// Its sets in its follower's chart, for a forest.
    sets: Range<usize>,
}

/// An engine, and the blocks that it has taken.
pub(in crate::engine) type Follower = (States, Vec<Block>);

/// What the threads know of each other.
struct Shared {
    /// The tokens that nobody has claimed.
    gap: Mutex<Range<usize>>,
    threads: usize,
    tuning: Tuning,
    /// The followers that are still running.
    running: AtomicUsize,
    is_called_off: AtomicBool,
}

impl Shared {
    /// A follower's next block: most of its share of what is left, so that they end together.
    fn claim_back(&self) -> Option<Range<usize>> {
        let mut gap = lock(&self.gap);
        let len = gap.len() / (self.threads + 1);
        (len >= self.tuning.block_tokens).then(|| {
            gap.end -= len;
            gap.end..gap.end + len
        })
    }

    /// How far the leader may go next.
    fn claim_front(&self) -> Option<usize> {
        let mut gap = lock(&self.gap);
        (!gap.is_empty()).then(|| {
            gap.start = gap.end.min(gap.start + self.tuning.block_stride);
            gap.start
        })
    }
}

impl States {
    /// Whether `threads` find `classes` accepted; the engine is then of no more use for it. If they
    /// do not, the engine has taken a prefix of it, and can go on.
    pub fn accepts_in_blocks(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        debug_assert!(self.position == Position::FIRST);
        let shared = &Shared {
            gap: Mutex::new(0..classes.len()),
            threads,
            tuning: self.job.tuning,
            running: 0.into(),
            is_called_off: false.into(),
        };
        let firsts: Vec<_> = (1..threads).map_while(|_| shared.claim_back()).collect();
        let mut followers: Vec<_> =
            firsts.iter().map(|first| self.follower(tables, first.len())).collect();
        shared.running.store(followers.len(), Relaxed);

        let at_edge = rayon::in_place_scope(|scope| {
            for ((engine, blocks), first) in followers.iter_mut().zip(firsts) {
                let mut meter = meter.fork();
                scope.spawn(move |_| {
                    let goes_on = || !shared.is_called_off.load(Relaxed);
                    for range in
                        std::iter::once(first).chain(std::iter::from_fn(|| shared.claim_back()))
                    {
                        let Some(block) =
                            engine.speculate(tables, classes, range, goes_on, &mut meter)
                        else {
                            shared.is_called_off.store(true, Relaxed);
                            break;
                        };
                        blocks.push(block);
                    }
                    shared.running.fetch_sub(1, Relaxed);
                });
            }
            let at_edge = self.lead(tables, classes, shared, meter);
            shared.is_called_off.fetch_or(!matches!(at_edge, Ok(Some(_))), Relaxed);
            at_edge
        })?;
        let Some(at_edge) =
            at_edge.filter(|_| !followers.is_empty() && !shared.is_called_off.load(Relaxed))
        else {
            return Ok(false);
        };
        let overrun = self.resume(at_edge);
        let is_accepted = self.stitch(tables, classes, followers, meter)?;
        self.resume(overrun);
        Ok(is_accepted)
    }

    /// Takes tokens until it meets the followers and, rather than wait for them, goes on. Returns
    /// the state where they met, unless they are of no more use.
    fn lead(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        shared: &Shared,
        meter: &mut Meter,
    ) -> Stoppable<Option<Bookmark>> {
        while let Some(end) = shared.claim_front() {
            if !self.push_up_to(tables, &classes[..end], meter)? {
                return Ok(None);
            }
        }
        let at_edge = self.pin();
        while shared.running.load(Relaxed) > 0 && self.job.tuning.overruns {
            let end = self.position.index() + self.job.tuning.overrun_stride();
            if end >= classes.len() || !self.push_up_to(tables, &classes[..end], meter)? {
                return Ok(None);
            }
        }
        Ok(Some(at_edge))
    }

    /// An engine for about `tokens` of speculation, whose first frame stands for everything before.
    pub fn follower(&self, tables: &Tables, tokens: usize) -> Follower {
        let mut engine = Self::default();
        let purpose = if self.job.purpose.keeps_sets() { Purpose::Block } else { Purpose::Replies };
        engine.begin(tables, Job { purpose, tokens, ..self.job });
        engine.stack.push(Position::FIRST, NonterminalsId::ANYTHING, &[]);
        (engine, Vec::new())
    }

    /// Takes the tokens in `range`, with anything open before. `None` if that comes to nothing.
    pub fn speculate(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        range: Range<usize>,
        goes_on: impl Fn() -> bool,
        meter: &mut Meter,
    ) -> Option<Block> {
        let first_set = self.chart.sets();
        let state = self.cache.after_anything(tables, classes[range.start - 1]);
        self.resume(Bookmark {
            position: Position::new(range.start),
            scanned: vec![Group { origin: FrameId::FIRST, state }],
        });
        while self.position.index() < range.end {
            let end = range.end.min(self.position.index() + self.job.tuning.block_stride);
            (self.push_up_to(tables, &classes[..end], meter).ok()? && goes_on()).then_some(())?;
        }
        let mut replies = BlockReplies::new(Position::new(range.start));
        self.hand_over(&mut replies, meter).ok()?;
        let mut bookmark = self.pin();
        bookmark.scanned.retain(|group| group.origin != FrameId::FIRST);
        Some(Block { bookmark, replies, sets: first_set..self.chart.sets() })
    }

    /// Joins the blocks of `followers`, which cover the rest of the input, and says whether it is
    /// accepted.
    pub fn stitch(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        followers: Vec<Follower>,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        let (mut engines, mut blocks) = (Vec::new(), Vec::new());
        for (engine, own) in followers {
            blocks.extend(own.into_iter().map(|block| (engines.len(), block)));
            engines.push(engine);
        }
        blocks.sort_unstable_by_key(|(_, block)| block.bookmark.position);
        let (mut later, mut parts) = (Vec::new(), Vec::new());
        while let Some((index, Block { bookmark, mut replies, sets })) = blocks.pop() {
            let (engine, mut visits) = (&mut engines[index], Visits::default());
            engine.resume(bookmark);
            match engine.jump(tables, classes, &later, &mut visits, meter) {
                Ok(()) => engine.hand_over(&mut replies, meter)?,
                Err(Stop::OverBudget(_)) => return Ok(false),
                Err(limit) => return Err(limit),
            }
            later.push(replies);
            parts.push(Part { engine: index, sets, visits });
        }
        let (edge, mut visits) = (self.position, Visits::default());
        self.jump(tables, classes, &later, &mut visits, meter)?;
        let is_accepted = self.position.index() == classes.len() && self.is_complete(tables);
        if is_accepted && self.job.purpose.keeps_sets() {
            parts.reverse();
            self.merge(tables, (edge, visits), (&engines, &parts), meter)?;
        }
        Ok(is_accepted)
    }

    fn pin(&mut self) -> Bookmark {
        self.stack.pin();
        Bookmark { position: self.position, scanned: self.scanned.clone() }
    }

    /// Moves to `bookmark`, and returns where the engine was.
    fn resume(&mut self, mut bookmark: Bookmark) -> Bookmark {
        (self.audit.taken_before, self.audit.moved_to) = (self.taken(), bookmark.position);
        std::mem::swap(&mut self.position, &mut bookmark.position);
        std::mem::swap(&mut self.scanned, &mut bookmark.scanned);
        self.chains = Chains::default();
        bookmark
    }
}
