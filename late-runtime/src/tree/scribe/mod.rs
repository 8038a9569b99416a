//! Follows a shift-reduce parse, and writes down only what the actions will ask for: the number of each
//! rule that has something to do, and then what its [`Plan`] reads.

mod pen;
mod plan;

pub use plan::{Plan, Read};

pub(crate) use pen::{Pen, Written};

use crate::base::Position;
use crate::engine::{Log, Reduction};
use crate::input::Span;
use late_grammar::tables::Tables;
use pen::Slot;

/// The room that a [`Pen`] writes in, and what it has written.
pub(crate) struct Scribe<'a> {
    /// By rule.
    plans: &'a [Plan<'a>],
    slots: Vec<Slot>,
    saved: Vec<(usize, Slot)>,
    /// The latest words, and room for more.
    words: Vec<u32>,
    pub written: Written,
    /// The words before those. None is empty, and none ends between a rule and what it reads.
    chunks: Vec<Vec<u32>>,
    chunk_words: usize,
}

impl<'a> Scribe<'a> {
    /// Small enough for an allocator to keep a chunk among small values, and not apart.
    const CHUNK_WORDS: usize = 4096;

    pub fn new(plans: &'a [Plan<'a>]) -> Self {
        let (slots, saved, words, chunks) = Default::default();
        Self { plans, slots, saved, words, written: Written::default(), chunks, chunk_words: 0 }
    }

    /// The words that `run` writes in a little room on the stack, if it says that they are whole.
    #[inline(always)]
    pub fn briefly(
        plans: &[Plan<'_>],
        run: impl FnOnce(Pen<'_>) -> Option<Written>,
    ) -> Option<Vec<u32>> {
        let (slots, words) = (&mut [Slot::default(); 16], &mut [0; 128]);
        let written = run(Pen::new(plans, (slots, &mut Vec::new()), words, Written::default()))?;
        Some(words[..written.words].to_vec())
    }

    /// A pen with some room above `depth`, and for `words` at least. What it has [`Written`] is to be
    /// put back.
    #[inline(always)]
    pub fn pen(&mut self, depth: usize, words: usize) -> Pen<'_> {
        if self.slots.len() < depth + 16 {
            self.slots.resize(2 * depth + 64, Slot::default());
        }
        if self.words.len() < self.written.words + words {
            self.make_room(words);
        }
        Pen::new(self.plans, (&mut self.slots, &mut self.saved), &mut self.words, self.written)
    }

    /// Follows `reductions`, and the tokens at `spans` that are taken among them. They begin at
    /// `position`, where `depth` symbols await their parent.
    pub fn transcribe(
        &mut self,
        tables: &Tables,
        (mut position, mut depth): (Position, usize),
        reductions: impl IntoIterator<Item = Reduction>,
        spans: &[Span],
    ) {
        let (mut reductions, mut spans) = (reductions.into_iter().peekable(), spans.iter());
        loop {
            let reduction = reductions.next_if(|it| it.end == position);
            let words = reduction.map_or(0, |it| self.plans[it.rule.index()].most_words());
            let mut pen = self.pen(depth, words);
            pen.expect(spans.as_slice().first().copied());
            let has_room = if let Some(Reduction { rule, end }) = reduction {
                let depths = depth - tables.rules[rule.index()].len as usize..depth;
                depth = depths.start;
                (!depths.is_empty() || pen.open(depth, false, end)) && pen.reduce(rule, depths, end)
            } else if spans.next().is_some() {
                position = position.next();
                pen.shift(depth, position.previous())
            } else {
                return debug_assert!(reductions.next().is_none());
            };
            debug_assert!(has_room);
            (self.written, depth) = (pen.written, depth + 1);
        }
    }

    /// About how many bytes it holds.
    pub fn bytes(&self) -> usize {
        (self.chunk_words + self.words.len()) * size_of::<u32>() + size_of_val(&self.slots[..])
    }

    /// All the words.
    pub(super) fn into_chunks(mut self) -> Vec<Vec<u32>> {
        self.words.truncate(self.written.words);
        self.chunks.push(self.words);
        self.chunks
    }

    #[cold]
    fn make_room(&mut self, words: usize) {
        if self.written.words >= Self::CHUNK_WORDS {
            self.chunks.push(self.words[..self.written.words].to_vec());
            self.chunk_words += std::mem::take(&mut self.written.words);
        }
        let len = 2 * self.written.words + words;
        self.words.resize(len.max(self.words.len()), 0);
    }
}
