//! Numbers for what the engine holds between tokens. Where two are equal, the same tokens can follow.

use super::States;
use super::stack::{FrameId, Group};
use crate::base::Position;
use rustc_hash::FxHashMap;

/// Stands for some groups, the frames of their origins, the groups that wait in those, and so on down.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::engine) struct Signature(u32);

impl Signature {
    /// What lists of groups begin with: in the first frame, in a later one, and after a token.
    const FIRST_FRAME: Self = Self(0);
    const FRAME: Self = Self(1);
    const SCANNED: Self = Self(2);
}

/// Valid for as long as the engine keeps its cache.
#[derive(Clone, Default)]
pub(in crate::engine) struct Signatures {
    /// A list is known by the list before its last element, and that element: a group or predictions.
    lists: FxHashMap<(Signature, Signature, u32), Signature>,
    /// By frame, with the position that it had, since frames are reused.
    frames: Vec<(Position, Signature)>,
}

impl Signatures {
    /// For when the engine begins again.
    pub fn forget_frames(&mut self) {
        self.frames.clear();
    }

    pub fn bytes(&self) -> usize {
        32 * self.lists.len() + size_of_val(&self.frames[..])
    }

    /// That of `states`, which has taken a token or more, and the steps that it took to find.
    pub fn of(&mut self, states: &States) -> (Signature, usize) {
        let stack = &states.stack;
        while let Some(&(position, _)) = self.frames.last() {
            let id = FrameId::new(self.frames.len() - 1);
            if stack.has(id) && stack.frame(id).position == position {
                break;
            }
            self.frames.pop();
        }
        let mut steps = states.scanned.len();
        for id in (self.frames.len()..).map(FrameId::new).take_while(|&id| stack.has(id)) {
            let frame = stack.frame(id);
            let kind = if id == FrameId::FIRST { Signature::FIRST_FRAME } else { Signature::FRAME };
            let head = self.extended(kind, kind, frame.predicted.number());
            let signature = self.with_groups(head, stack.waiting(frame));
            self.frames.push((frame.position, signature));
            steps += 1 + stack.waiting(frame).len();
        }
        (self.with_groups(Signature::SCANNED, &states.scanned), steps)
    }

    fn with_groups(&mut self, head: Signature, groups: &[Group]) -> Signature {
        groups.iter().fold(head, |list, group| {
            self.extended(list, self.frames[group.origin.index()].1, group.state.number())
        })
    }

    fn extended(&mut self, list: Signature, origin: Signature, number: u32) -> Signature {
        let new = Signature(Signature::SCANNED.0 + 1 + self.lists.len() as u32);
        *self.lists.entry((list, origin, number)).or_insert(new)
    }
}
