//! The positions that can still be an origin, each as a *frame*.
//!
//! A frame refers only to earlier ones, so those after the latest live origin are garbage, and new
//! frames take their place. On deterministic input this is an LR parser's stack, and stays in cache.
//!
//! ```text
//! frames:   | position 0 | position 2 | position 3 |      a FrameId is an index here
//!             0..0         0..1         1..3              each frame's part of `waiting`
//! waiting:  | (frame 0, state) | (frame 1, state) (frame 0, state) |
//! ```

use crate::base::Position;
use crate::engine::cache::{NonterminalsId, State};

/// A frame's place in the [`Stack`]. The frame of a later position has a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FrameId(u32);

impl FrameId {
    pub const FIRST: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Items that share an origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Group {
    /// The frame of that origin.
    pub origin: FrameId,
    pub state: State,
}

/// What later positions need of an Earley set: what it predicts, and what waits in it.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub position: Position,
    pub predicted: NonterminalsId,
    /// Its part of [`Stack::waiting`].
    start: u32,
    end: u32,
}

/// See the module.
#[derive(Clone, Default)]
pub(super) struct Stack {
    frames: Vec<Frame>,
    /// The groups that wait for a nonterminal, by descending origin within each frame.
    waiting: Vec<Group>,
    /// The latest frame that stays, live or not.
    floor: FrameId,
}

impl Stack {
    pub fn clear(&mut self) {
        self.frames.clear();
        self.waiting.clear();
        self.floor = FrameId::FIRST;
    }

    /// Keeps the present frames from now on, so that the engine can come back to them.
    pub fn pin(&mut self) {
        self.floor = FrameId(self.frames.len().saturating_sub(1) as u32);
    }

    pub fn has(&self, id: FrameId) -> bool {
        (id.0 as usize) < self.frames.len()
    }

    #[inline(always)]
    pub fn frame(&self, id: FrameId) -> Frame {
        self.frames[id.0 as usize]
    }

    #[inline(always)]
    pub fn waiting(&self, frame: Frame) -> &[Group] {
        &self.waiting[frame.start as usize..frame.end as usize]
    }

    /// Drops the frames after `latest`.
    #[inline(always)]
    pub fn truncate(&mut self, latest: FrameId) {
        let latest = latest.max(self.floor);
        self.waiting.truncate(self.frame(latest).end as usize);
        self.frames.truncate(latest.0 as usize + 1);
    }

    #[inline(always)]
    pub fn push(
        &mut self,
        position: Position,
        predicted: NonterminalsId,
        waiting: &[Group],
    ) -> FrameId {
        let id = FrameId(self.frames.len() as u32);
        debug_assert!(waiting.iter().all(|group| group.origin < id), "live frames");
        debug_assert!(waiting.is_sorted_by(|a, b| a.origin > b.origin), "one group an origin");
        let start = self.waiting.len() as u32;
        // Field by field: a copy of the whole would wait for the two stores that made the group.
        for &Group { origin, state } in waiting {
            self.waiting.push(Group { origin, state });
        }
        self.frames.push(Frame { position, predicted, start, end: self.waiting.len() as u32 });
        id
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.frames[..]) + size_of_val(&self.waiting[..])
    }
}
