//! What a search for the longest matches has found so far, which tells it what it need not follow.
//!
//! The list changes only when a match ends here and takes the place of all that begin inside it. So a
//! start inside a match is *beaten* for good, and what beats a start also beats all the later ones
//! before this position.

use super::completed::SealedCompleted;
use super::storage::Columns;
use crate::base::Position;
use late_grammar::tables::Symbol;

/// The longest of the earliest matches, then the same after it, if the input ended here.
#[derive(Clone, Default)]
pub(super) struct Matches {
    list: Vec<(Position, Position)>,
    /// The first column that has not been read.
    next: Position,
}

impl Matches {
    /// Reads the completions of `sought` in the columns before `end`.
    pub fn catch_up(&mut self, columns: &Columns, sought: Symbol, end: Position) {
        for position in self.next.up_to(end) {
            let bands = SealedCompleted(columns.at(position)).get(sought).iter();
            let mut earliest = bands.filter_map(|band| {
                band.origins().iter().filter(|&start| self.is_open(start)).last()
            });
            if let Some(start) = earliest.next() {
                while self.list.pop_if(|last| last.0 >= start).is_some() {}
                self.list.push((start, position));
            }
        }
        self.next = end;
    }

    /// The last match that begins before `position`.
    fn before(&self, position: Position) -> Option<(Position, Position)> {
        match self.list.last() {
            Some(&last) if last.0 < position => Some(last),
            _ => self.list[..self.list.partition_point(|it| it.0 < position)].last().copied(),
        }
    }

    /// Whether `start` is not beaten.
    pub fn is_open(&self, start: Position) -> bool {
        self.are_open((start, start))
    }

    /// Whether no start from `first` to `last` is beaten. In doubt, the answer is no.
    pub fn are_open(&self, (first, last): (Position, Position)) -> bool {
        self.before(last).is_none_or(|(_, end)| end <= first)
    }

    /// Whether every one is, likewise.
    pub fn are_beaten(&self, (first, last): (Position, Position)) -> bool {
        self.before(first).is_some_and(|(_, end)| last < end)
    }
}
