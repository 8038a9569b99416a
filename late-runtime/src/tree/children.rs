//! A node's children from either end, without an allocation.
//!
//! Post-order leads from a child only to the one before it. To go forwards, the children that remain
//! are kept as a stack of runs, and the foremost run is halved until it is one child. The stack is as
//! deep as the logarithm of their number, and so is the work for each.

use super::Node;
use std::iter::FusedIterator;

/// Neighbouring children.
#[derive(Clone, Copy, Default)]
struct Siblings {
    /// The record of the last.
    last: u32,
    len: u32,
}

pub(super) struct Children<'a> {
    parent: Node<'a>,
    /// The first `depth` are in use, from the last children to the first. None is empty.
    runs: [Siblings; u32::BITS as usize + 1],
    depth: usize,
    len: usize,
}

impl<'a> Children<'a> {
    pub fn new(parent: Node<'a>) -> Self {
        let len = parent.children_backwards().count();
        let mut runs = [Siblings::default(); _];
        runs[0] = Siblings { last: parent.record.saturating_sub(1), len: len as u32 };
        Self { parent, runs, depth: len.min(1), len }
    }

    /// The child in `record`, unless the only one shares its parent's.
    fn child(&self, record: u32) -> Node<'a> {
        match self.parent.tree.chains.below(self.parent.label) {
            Some(label) => Node { label, ..self.parent },
            None => self.parent.tree.top_of(record),
        }
    }

    /// `run` without its last `count` children, which are not all of them.
    fn shortened(&self, run: Siblings, count: u32) -> Siblings {
        let last = (0..count)
            .fold(run.last, |last, _| last - self.parent.tree.records[last as usize].size());
        Siblings { last, len: run.len - count }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        self.depth = self.depth.checked_sub(1)?;
        let mut front = self.runs[self.depth];
        while front.len > 1 {
            let behind = front.len.div_ceil(2);
            self.runs[self.depth] = Siblings { len: behind, ..front };
            self.depth += 1;
            front = self.shortened(front, behind);
        }
        self.len -= 1;
        Some(self.child(front.last))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.len = self.len.checked_sub(1)?;
        let back = self.runs[0];
        if back.len > 1 {
            self.runs[0] = self.shortened(back, 1);
        } else {
            self.runs.copy_within(1..self.depth, 0);
            self.depth -= 1;
        }
        Some(self.child(back.last))
    }
}

impl ExactSizeIterator for Children<'_> {}

impl FusedIterator for Children<'_> {}
