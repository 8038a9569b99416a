//! The log of a sprint, in room that somebody else has made.

use super::{Plan, Read};
use crate::base::Position;
use crate::engine::Log;
use crate::input::Span;
use late_grammar::tables::Rule;
use std::ops::Range;

/// Where a symbol begins. A reduction leaves its first symbol's slot to its left side, so only tokens
/// and empty rules fill one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slot {
    /// The bytes of the token after `position`. At the end of the input, there are none.
    /// Its start is the low half: a load of both halves would have to wait for two stores.
    token: u64,
    /// Where the token before `position` ends.
    before: u32,
    position: Position,
}

/// How far a [`Pen`] has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Written {
    pub words: usize,
    /// Where the last token ends.
    before: u32,
}

/// Writes down rules by their [`Plan`]s.
pub(crate) struct Pen<'a> {
    plans: &'a [Plan<'a>],
    /// By depth.
    slots: &'a mut [Slot],
    /// What empty rules have overwritten since the last token, and at which depth.
    saved: &'a mut Vec<(usize, Slot)>,
    words: &'a mut [u32],
    pub written: Written,
    /// The next token.
    token: Span,
}

impl<'a> Pen<'a> {
    #[inline(always)]
    pub(super) fn new(
        plans: &'a [Plan<'a>],
        (slots, saved): (&'a mut [Slot], &'a mut Vec<(usize, Slot)>),
        words: &'a mut [u32],
        written: Written,
    ) -> Self {
        Self { plans, slots, saved, words, written, token: Span::default() }
    }

    /// Comes before the reductions that the token at `span` calls for, or else the end of the input.
    #[inline(always)]
    pub fn expect(&mut self, span: Option<Span>) {
        let before = self.written.before;
        self.token = span.unwrap_or(Span { start: before, end: before });
    }

    /// The slot of what begins at `position`, which is after the last token.
    #[inline(always)]
    fn next(&self, position: Position) -> Slot {
        Slot {
            token: u64::from(self.token.start) | u64::from(self.token.end) << 32,
            before: self.written.before,
            position,
        }
    }
}

/// Writes `reads` at the start of `words`, for a rule whose `symbols` end where `next` begins. Returns
/// how many words that took.
#[inline(never)]
fn write(reads: &[Read], symbols: &[Slot], next: &Slot, words: &mut [u32]) -> usize {
    let slot = |index: u32| symbols.get(index as usize).unwrap_or(next);
    let mut len = 0;
    for &read in reads {
        let Read::Bytes(first, last) = read else {
            words[len] = slot(0).position.index() as u32;
            len += 1;
            continue;
        };
        let (start, end) = (slot(first), slot(last));
        // What is empty lies where the last token ends, but never before its rule's first, or the input's.
        let leads = end.position == slot(0).position && end.position < next.position;
        [words[len], words[len + 1]] = match start.position < end.position {
            true => [start.token as u32, end.before],
            false if leads || end.position == Position::FIRST => [end.token as u32; 2],
            false => [end.before; 2],
        };
        len += 2;
    }
    len
}

impl Log for Pen<'_> {
    #[inline(always)]
    fn mark(&self) -> usize {
        self.written.words
    }

    #[inline(always)]
    fn reduce(&mut self, rule: Rule, depths: Range<usize>, end: Position) -> bool {
        let (plan, at) = (&self.plans[rule.index()], self.written.words);
        let Some(words) = self.words.get_mut(at..at + 3) else { return false };
        let token = self.slots[depths.start + plan.token as usize].token;
        words.copy_from_slice(&[rule.0, token as u32, (token >> 32) as u32]);
        self.written.words += plan.words as usize;
        if !plan.reads.is_empty() {
            let next = self.next(end);
            let Some(words) = self.words.get_mut(self.written.words..at + plan.most_words()) else {
                return false;
            };
            self.written.words += write(plan.reads, &self.slots[depths], &next, words);
        }
        true
    }

    #[inline(always)]
    fn undo(&mut self, mark: usize) {
        self.written.words = mark;
        while let Some((depth, slot)) = self.saved.pop() {
            self.slots[depth] = slot;
        }
    }

    #[inline(always)]
    fn open(&mut self, depth: usize, is_needed: bool, end: Position) -> bool {
        let next = self.next(end);
        let Some(slot) = self.slots.get_mut(depth) else { return false };
        let old = std::mem::replace(slot, next);
        if is_needed {
            self.saved.push((depth, old));
        }
        true
    }

    #[inline(always)]
    fn shift(&mut self, depth: usize, position: Position) -> bool {
        let next = self.next(position);
        let Some(slot) = self.slots.get_mut(depth) else { return false };
        *slot = next;
        self.saved.clear();
        self.written.before = self.token.end;
        true
    }
}
