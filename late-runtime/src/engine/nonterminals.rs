//! Sets of nonterminals, a bit each.
//!
//! bitvec holds the bits. The operations that the engines' inner loops make go to its words, since
//! profiles show its bit-wise forms there; each says so.

use bitvec::slice::BitSlice;
use bitvec::vec::BitVec;
use late_grammar::tables::{Symbol, Tables};

/// A set that can change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nonterminals(BitVec);

/// A set that lies in the words of something else: a [`Nonterminals`], a column or the tables.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NonterminalsRef<'a>(pub &'a [usize]);

/// The words of one set.
#[inline]
pub(super) fn words(tables: &Tables) -> usize {
    tables.set_words() * (size_of::<u64>() / size_of::<usize>())
}

impl Nonterminals {
    pub fn new(tables: &Tables) -> Self {
        Self(BitVec::from_vec(vec![0; words(tables)]))
    }

    /// Empties the set, and gives one that was made by `default` its room.
    #[inline]
    pub fn reset(&mut self, tables: &Tables) {
        if self.0.is_empty() {
            *self = Self::new(tables);
        }
        self.clear();
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.set_elements(0);
    }

    #[inline]
    pub fn as_ref(&self) -> NonterminalsRef<'_> {
        NonterminalsRef(self.0.as_raw_slice())
    }

    /// Adds `nonterminal`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, nonterminal: Symbol) -> bool {
        !self.0.replace(nonterminal.index(), true)
    }

    #[inline]
    pub fn unite(&mut self, other: NonterminalsRef<'_>) {
        self.0 |= other.bits();
    }

    #[inline]
    pub fn intersect(&mut self, other: NonterminalsRef<'_>) {
        self.0 &= other.bits();
    }

    /// Adds those of `other` that it lacks, and removes those that it has.
    pub fn toggle(&mut self, other: NonterminalsRef<'_>) {
        self.0 ^= other.bits();
    }
}

impl<'a> NonterminalsRef<'a> {
    /// The `index`-th of the `sets` that lie end to end in the tables, if there is one.
    #[inline]
    pub fn nth(tables: &Tables, sets: &'a [u64], index: usize) -> Option<Self> {
        let len = tables.set_words();
        sets.get(index * len..(index + 1) * len).map(bytemuck::must_cast_slice).map(Self)
    }

    #[inline]
    fn bits(self) -> &'a BitSlice {
        BitSlice::from_slice(self.0)
    }

    #[inline]
    pub fn contains(self, nonterminal: Symbol) -> bool {
        self.bits()[nonterminal.index()]
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.bits().not_any()
    }

    #[inline]
    pub fn is_subset(self, other: Self) -> bool {
        self.0.iter().zip(other.0).all(|(word, other)| word & !other == 0)
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Symbol> + use<'a> {
        self.bits().iter_ones().map(|index| Symbol(index as u32))
    }
}
