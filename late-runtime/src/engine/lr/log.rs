//! Where reductions are written down.

use crate::base::Position;
use crate::engine::Reduction;
use late_grammar::tables::Rule;
use std::ops::Range;

/// What a [`Sprint`](super::Sprint) tells of its actions. A symbol that awaits its parent is known by its
/// *depth*: the number of others before it. A call that returns `false` has found no room.
///
/// Reductions can be taken back until their token is taken, since a refused token must change nothing.
pub(crate) trait Log {
    /// How much has been written, for [`Self::undo`].
    fn mark(&self) -> usize;

    /// Notes that `rule` is made of the symbols at these `depths`, and ends at `end`.
    fn reduce(&mut self, rule: Rule, depths: Range<usize>, end: Position) -> bool;

    fn undo(&mut self, mark: usize);

    /// Comes before an empty rule is reduced at `depth`. The symbol that was there `is_needed` if that
    /// is taken back.
    #[inline(always)]
    fn open(&mut self, _depth: usize, _is_needed: bool, _end: Position) -> bool {
        true
    }

    /// Notes that the token at `position` is taken at `depth`.
    #[inline(always)]
    fn shift(&mut self, _depth: usize, _position: Position) -> bool {
        true
    }
}

/// The engine's own log.
#[derive(Clone, Default)]
pub(crate) struct Listed {
    /// The first first.
    pub reductions: Vec<Reduction>,
    /// If not, only a verdict is wanted, and the list stays empty.
    pub(super) is_kept: bool,
}

impl Log for Listed {
    #[inline(always)]
    fn mark(&self) -> usize {
        self.reductions.len()
    }

    #[inline(always)]
    fn reduce(&mut self, rule: Rule, _depths: Range<usize>, end: Position) -> bool {
        if self.is_kept {
            self.reductions.push(Reduction { rule, end });
        }
        true
    }

    #[inline(always)]
    fn undo(&mut self, mark: usize) {
        self.reductions.truncate(mark);
    }
}
