//! The skipped text around a node.

use super::{Node, Record, Tree};
use crate::input::SkippedIter;
use std::ops::Range;

impl Tree<'_> {
    /// The skipped text after the last token; all the text, if there is no token.
    pub fn skipped_at_end(&self) -> SkippedIter<'_, '_> {
        self.skipped(self.end_of_tokens(self.records.len())..usize::MAX)
    }

    fn skipped(&self, gap: Range<usize>) -> SkippedIter<'_, '_> {
        SkippedIter::new(
            &self.grammar,
            self.text.get(),
            self.text_start,
            gap,
            self.marks.as_deref(),
        )
    }

    /// The tokens among the records `indexes`.
    fn tokens_among(&self, indexes: Range<usize>) -> impl DoubleEndedIterator<Item = &Record> {
        self.records[indexes].iter().filter(|record| record.has_token())
    }

    /// The byte at which the last token before the record `index` ends.
    fn end_of_tokens(&self, index: usize) -> usize {
        match self.tokens_among(0..index).next_back() {
            Some(token) => token.bytes.end as usize,
            None if self.root().tokens().start == 0 => 0,
            // The tree is one reading of a stretch in the middle of the input.
            None => self.root().span().start,
        }
    }
}

impl<'a> Node<'a> {
    /// The skipped text between the token before it and its own first token. An empty node has none.
    pub fn skipped_before(self) -> SkippedIter<'a, 'a> {
        if self.tokens().is_empty() {
            return self.tree.skipped(0..0);
        }
        let first = self.first_record() as usize;
        self.tree.skipped(self.tree.end_of_tokens(first)..self.span().start)
    }

    /// The skipped text between its last token and the next, or the end. An empty node has none.
    pub fn skipped_after(self) -> SkippedIter<'a, 'a> {
        if self.tokens().is_empty() {
            return self.tree.skipped(0..0);
        }
        let next = self.tree.tokens_among(self.record as usize + 1..self.tree.records.len()).next();
        self.tree.skipped(self.span().end..next.map_or(usize::MAX, |it| it.bytes.start as usize))
    }
}
