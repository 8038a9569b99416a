//! How a chart is cut into tiles.

use crate::base::Position;
use crate::engine::Tuning;
use crate::engine::late::storage::BAND_LEN;
use std::cmp::Reverse;
use std::ops::Range;

/// The items whose origins are in one strip, and whose ends are in one *chunk*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tile {
    pub strip: usize,
    pub chunk: usize,
}

/// Of the tiles that can begin, the greatest does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Urgency {
    /// So many tiles follow it in a chain.
    Beyond(usize),
    /// It is so far into its strip's own stretch. Those go on side by side, and so end together.
    Within(Reverse<usize>),
    /// It is within the first strip's own stretch, whose cost sets a bound for the others.
    First,
}

pub(super) struct Grid {
    /// Where each chunk begins, and one past the last position of all.
    cuts: Vec<Position>,
    /// By strip: the chunk that its origins begin with. The first strip also has those before any chunk.
    firsts: Vec<usize>,
}

impl Grid {
    /// For the columns from `start` to the end of so many `tokens`.
    pub fn new(start: Position, tokens: usize, threads: usize, tuning: &Tuning) -> Self {
        let strips = tuning.strips(tokens, threads);
        let each = Tuning::CHUNKS.div_ceil(strips);
        // Strips that share no band of origins have no entries to merge, and their replies fill whole bands.
        let is_aligned =
            tokens / strips >= 4 * BAND_LEN || (strips > 4 && tokens / strips >= BAND_LEN);
        let band = if is_aligned { BAND_LEN as u64 } else { 1 };
        let cut = |index: usize| {
            let exact = tokens as u64 * index as u64 / (strips * each) as u64;
            let is_seam = index.is_multiple_of(each);
            let rounded = if is_seam { (exact + band / 2) / band * band } else { exact };
            (Position::new(rounded as usize), is_seam)
        };
        Self::with_cuts(start, tokens, (1..strips * each).map(cut).collect())
    }

    /// With chunks that begin at `start` and at those of the `cuts` that are after it. Each says whether a
    /// strip begins there too.
    pub fn with_cuts(start: Position, tokens: usize, mut cuts: Vec<(Position, bool)>) -> Self {
        cuts.retain(|&(cut, _)| start < cut && cut.index() < tokens);
        cuts.push((start, true));
        cuts.sort_unstable_by_key(|&(cut, is_seam)| (cut, !is_seam));
        cuts.dedup_by_key(|&mut (cut, _)| cut);
        let firsts = (0..cuts.len()).filter(|&chunk| cuts[chunk].1).collect();
        let cuts = cuts.into_iter().map(|(cut, _)| cut).chain([Position::new(tokens + 1)]);
        Self { cuts: cuts.collect(), firsts }
    }

    pub fn strips(&self) -> usize {
        self.firsts.len()
    }

    fn chunks(&self) -> usize {
        self.cuts.len() - 1
    }

    /// More than any [`index`](Self::index).
    pub fn indexes(&self) -> usize {
        self.strips() * self.chunks()
    }

    pub fn index(&self, tile: Tile) -> usize {
        tile.strip * self.chunks() + tile.chunk
    }

    /// The origins of `strip`. Those of the first are given from where the run begins.
    pub fn origins(&self, strip: usize) -> Range<Position> {
        let end = self.firsts.get(strip + 1).copied().unwrap_or(self.chunks());
        self.cuts[self.firsts[strip]]..self.cuts[end]
    }

    pub fn ends(&self, tile: Tile) -> Range<Position> {
        self.cuts[tile.chunk]..self.cuts[tile.chunk + 1]
    }

    fn tile(&self, strip: usize, chunk: usize) -> Option<Tile> {
        (*self.firsts.get(strip)?..self.chunks()).contains(&chunk).then_some(Tile { strip, chunk })
    }

    /// Each strip's first tile, which needs no other.
    pub fn first_tiles(&self) -> impl DoubleEndedIterator<Item = Tile> + ExactSizeIterator {
        self.firsts.iter().enumerate().map(|(strip, &chunk)| Tile { strip, chunk })
    }

    /// Every tile, after those that it needs.
    pub fn tiles(&self) -> impl Iterator<Item = Tile> {
        let row =
            |Tile { strip, chunk }| (chunk..self.chunks()).map(move |chunk| Tile { strip, chunk });
        self.first_tiles().rev().flat_map(row)
    }

    /// The tiles of later strips with the same ends.
    pub fn below(&self, tile: Tile) -> impl Iterator<Item = Tile> {
        (tile.strip + 1..).map_while(move |strip| self.tile(strip, tile.chunk))
    }

    /// The tiles that `tile` waits for. It needs the others below it too, but so does the first of those.
    pub fn before(&self, tile: Tile) -> impl Iterator<Item = Tile> {
        let left = tile.chunk.checked_sub(1).and_then(|chunk| self.tile(tile.strip, chunk));
        left.into_iter().chain(self.tile(tile.strip + 1, tile.chunk))
    }

    /// The tiles that wait for `tile`, with its own strip's first.
    pub fn after(&self, tile: Tile) -> impl Iterator<Item = Tile> + use<> {
        let above = tile.strip.checked_sub(1).and_then(|strip| self.tile(strip, tile.chunk));
        self.tile(tile.strip, tile.chunk + 1).into_iter().chain(above)
    }

    pub fn urgency(&self, Tile { strip, chunk }: Tile) -> Urgency {
        match self.tile(strip + 1, chunk) {
            Some(_) => Urgency::Beyond(self.chunks() - chunk + strip),
            None if strip == 0 => Urgency::First,
            None => Urgency::Within(Reverse(chunk - self.firsts[strip])),
        }
    }

    /// The most `steps` of any chain of tiles that each wait for the last.
    pub fn longest_chain(&self, steps: impl Fn(Tile) -> usize) -> usize {
        let mut longest = vec![0; self.indexes()];
        for tile in self.tiles() {
            let earlier = self.before(tile).map(|it| longest[self.index(it)]).max();
            longest[self.index(tile)] = earlier.unwrap_or(0) + steps(tile);
        }
        longest.into_iter().max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_chain_goes_up_and_to_the_right() {
        let cuts = vec![(Position::new(2), true), (Position::new(4), true)];
        let grid = Grid::with_cuts(Position::FIRST, 6, cuts);
        let steps = [[5, 1, 2], [0, 7, 1], [0, 0, 9]];
        assert_eq!(grid.tiles().count(), 6);
        assert_eq!(grid.longest_chain(|tile| steps[tile.strip][tile.chunk]), 9 + 1 + 2);
    }
}
