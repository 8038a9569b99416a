//! Carries a block's items to the end of the input over the replies of later blocks, visiting only
//! the positions where something happens to them.

use super::States;
use super::chart::Visits;
use super::stack::{FrameId, Group};
use crate::base::{Limited, Meter, Position};
use crate::engine::cache::{self, NonterminalsId};
use crate::engine::nonterminals::{self, NonterminalsRef};
use crate::engine::recognizer::Stoppable;
use late_grammar::tables::{Class, Outlook, Tables};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The nonterminals that derive the tokens `origin..end`.
#[derive(Clone, Copy)]
pub(super) struct Reply<R = NonterminalsId> {
    pub origin: Position,
    pub end: Position,
    pub completed: R,
}

/// The replies that begin in one block, in a form that any engine can read.
pub(super) struct BlockReplies {
    start: Position,
    /// By origin. Each names the first word of its set in `sets`.
    replies: Vec<Reply<usize>>,
    sets: Vec<usize>,
}

impl BlockReplies {
    /// For the block that begins at `start`.
    pub fn new(start: Position) -> Self {
        Self { start, replies: Vec::new(), sets: Vec::new() }
    }

    fn from(&self, origin: Position) -> impl Iterator<Item = &Reply<usize>> {
        let rest = &self.replies[self.replies.partition_point(|reply| reply.origin < origin)..];
        rest.iter().take_while(move |reply| reply.origin == origin)
    }
}

impl States {
    /// Moves the replies that the engine has noted into `block`.
    pub(super) fn hand_over(&mut self, block: &mut BlockReplies, meter: &mut Meter) -> Limited<()> {
        if self.replies.is_empty() {
            return Ok(());
        }
        meter.spend(self.replies.len(), self.replies.len() * size_of::<Reply<usize>>())?;
        let mut starts = vec![None; self.cache.nonterminal_sets_len()];
        block.replies.extend(self.replies.drain(..).map(|Reply { origin, end, completed }| {
            let completed = *starts[completed.index()].get_or_insert_with(|| {
                let words = self.cache.nonterminals(completed).0;
                block.sets.extend_from_slice(words);
                block.sets.len() - words.len()
            });
            Reply { origin, end, completed }
        }));
        block.replies.sort_by_key(|reply| reply.origin);
        Ok(())
    }

    /// Jumps over the `later` blocks, given from the last to the first, and fills the set at the end
    /// of the input if anything reaches it. For a forest, it adds its part of each set to `visits`.
    pub(super) fn jump(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        mut later: &[BlockReplies],
        visits: &mut Visits,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        // Requests that a reply will meet: where, the reply, and the request.
        let mut meetings: BinaryHeap<Reverse<(Position, NonterminalsId, Group)>> =
            BinaryHeap::new();
        loop {
            let next = classes.get(self.position.index()).copied();
            let class = next.unwrap_or_else(|| cache::any(tables, Outlook::PLAIN));
            self.begin_set(tables, class);
            while let Some(&Reverse((_, completed, group))) =
                meetings.peek().filter(|next| next.0.0 == self.position)
            {
                meetings.pop();
                self.advance(tables, group, completed);
            }
            self.finish_set(tables, class, meter)?;
            if self.job.purpose.keeps_sets() {
                self.chart.move_set(self.position, visits);
            }
            if next.is_none() {
                return Ok(());
            }
            if self.job.purpose.notes_replies() {
                // What began before this block is followed by the block that it really began in.
                self.waiting.retain(|group| group.origin != FrameId::FIRST);
                self.scanning.retain(|group| group.origin != FrameId::FIRST);
            }

            // Drop the blocks that have been passed, so that the last one holds this position.
            while let [rest @ .., next, _] = later
                && next.start <= self.position
            {
                later = &later[..=rest.len()];
            }
            if let Some(block) = later.last().filter(|_| !self.waiting.is_empty()) {
                for reply in block.from(self.position) {
                    let words = &block.sets[reply.completed..][..nonterminals::words(tables)];
                    let completed = self.cache.adopt(NonterminalsRef(words));
                    meetings.extend(
                        self.waiting.iter().map(|&group| Reverse((reply.end, completed, group))),
                    );
                    meter.spend(
                        self.waiting.len(),
                        self.waiting.len() * size_of::<(Position, NonterminalsId, Group)>(),
                    )?;
                }
            }
            self.carry_scanning();
            self.position = match meetings.peek() {
                _ if !self.scanned.is_empty() => self.position.next(),
                Some(Reverse((end, ..))) => *end,
                None => return Ok(()),
            };
        }
    }
}
