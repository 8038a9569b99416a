//! Every node of a tree in post-order, with each record unfolded into its chain.

use super::chains::Label;
use super::{Node, Tree};
use std::iter::FusedIterator;
use std::ops::Range;

pub(super) struct Nodes<'a> {
    tree: &'a Tree<'a>,
    /// The records that neither end has reached.
    records: Range<u32>,
    /// At each end: a record, and what is left of its chain.
    front: (u32, &'a [Label]),
    back: (u32, &'a [Label]),
    len: usize,
}

impl<'a> Nodes<'a> {
    #[inline]
    pub fn new(tree: &'a Tree<'a>) -> Self {
        let records = 0..tree.records.len() as u32;
        Self { tree, records, front: (0, &[]), back: (0, &[]), len: tree.len }
    }

    #[inline]
    fn unfold(&self, record: u32) -> (u32, &'a [Label]) {
        (record, self.tree.chains.up_to(&self.tree.records[record as usize].label))
    }
}

impl<'a> Iterator for Nodes<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        if self.front.1.is_empty() {
            self.front = match self.records.next() {
                Some(record) => self.unfold(record),
                None => std::mem::take(&mut self.back),
            };
        }
        let &label = self.front.1.split_off_first()?;
        self.len -= 1;
        Some(Node { tree: self.tree, record: self.front.0, label })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl DoubleEndedIterator for Nodes<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        if self.back.1.is_empty() {
            self.back = match self.records.next_back() {
                Some(record) => self.unfold(record),
                None => std::mem::take(&mut self.front),
            };
        }
        let &label = self.back.1.split_off_last()?;
        self.len -= 1;
        Some(Node { tree: self.tree, record: self.back.0, label })
    }
}

impl ExactSizeIterator for Nodes<'_> {}

impl FusedIterator for Nodes<'_> {}
