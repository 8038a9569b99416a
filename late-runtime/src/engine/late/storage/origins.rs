//! Sets of origins, a bit each, so that items which differ only in their origin are handled at once.
//!
//! Positions are cut into bands of a machine word. With 64 to a word, the origins 130 and 133 are:
//!
//! ```text
//! band 2, for the positions 128 to 191      mask  …0 1 0 0 1 0 0
//!                                                     133   130 128
//! ```

use crate::base::Position;
use bitvec::array::BitArray;

/// The positions in one band.
pub(in crate::engine::late) const BAND_LEN: usize = usize::BITS as usize;

/// Which positions of a band are meant.
///
/// These operations are the completer's inner loop, so they go to the array's one word. With bitvec's
/// own operators, LATE takes four times the instructions on the paper's Java and English.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engine::late) struct Mask(pub(super) BitArray<usize>);

impl Mask {
    pub const ALL: Self = Self::from_word(usize::MAX);

    #[inline(always)]
    pub const fn from_word(word: usize) -> Self {
        let mut bits = BitArray::ZERO;
        bits.data = word;
        Self(bits)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.data == 0
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self::from_word(self.0.data | other.0.data)
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self::from_word(self.0.data & other.0.data)
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self::from_word(self.0.data & !other.0.data)
    }
}

/// Some of the positions of one band.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine::late) struct Origins {
    pub band: u32,
    pub mask: Mask,
}

impl Origins {
    #[inline(always)]
    pub fn single(origin: Position) -> Self {
        let (band, bit) = (origin.index() / BAND_LEN, origin.index() % BAND_LEN);
        Self { band: band as u32, mask: Mask::from_word(1 << bit) }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.mask.is_empty()
    }

    #[inline]
    pub fn len(self) -> usize {
        self.mask.0.data.count_ones() as usize
    }

    /// None of its band.
    #[inline(always)]
    pub fn none(self) -> Self {
        Self { mask: Mask::default(), ..self }
    }

    #[inline(always)]
    pub fn has(self, origin: Position) -> bool {
        let single = Self::single(origin);
        single.band == self.band && !self.mask.and(single.mask).is_empty()
    }

    /// How many are before `origin`, which is in its band.
    #[inline(always)]
    pub fn count_before(self, origin: Position) -> usize {
        (self.mask.0.data & (Self::single(origin).mask.0.data - 1)).count_ones() as usize
    }

    /// The same less `origin`, which is in its band.
    #[inline(always)]
    pub fn without(self, origin: Position) -> Self {
        Self { mask: self.mask.without(Self::single(origin).mask), ..self }
    }

    /// Those that pass `test`.
    #[inline(always)]
    pub fn filter(self, mut test: impl FnMut(Position) -> bool) -> Self {
        let bit = |origin: Position| usize::from(test(origin)) << (origin.index() % BAND_LEN);
        Self { mask: Mask::from_word(self.iter().map(bit).sum()), ..self }
    }

    /// Whether there is exactly one.
    #[inline(always)]
    pub fn is_single(self) -> bool {
        self.mask.0.data.is_power_of_two()
    }

    /// The origins, descending.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Position> {
        let mut rest = self.mask.0.data;
        std::iter::from_fn(move || {
            let bit = rest.checked_ilog2()? as usize;
            rest ^= 1 << bit;
            Some(Position::new(self.band as usize * BAND_LEN + bit))
        })
    }
}
