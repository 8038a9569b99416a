//! Sets of nonterminals, a bit each.
//!
//! bitvec holds the bits. Testing, uniting and listing them are the inner loops of prediction and of
//! cache misses, and go to its words: with bitvec's own operators, which allow for slices that begin
//! inside a word, a cold parse of `arith-10` takes more than twice the instructions.

use bitvec::vec::BitVec;
use late_grammar::tables::{Symbol, Tables};

const WORD_BITS: usize = usize::BITS as usize;

/// A set that can change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nonterminals(BitVec);

/// A set that lies in the words of something else: a [`Nonterminals`], a column or the tables.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NonterminalsRef<'a>(pub &'a [usize]);

/// The words of a [`Nonterminals`], borrowed once for a whole loop.
pub(super) struct NonterminalsMut<'a>(&'a mut [usize]);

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
        self.0.as_raw_mut_slice().fill(0);
    }

    #[inline]
    pub fn as_ref(&self) -> NonterminalsRef<'_> {
        NonterminalsRef(self.0.as_raw_slice())
    }

    #[inline]
    pub fn as_mut(&mut self) -> NonterminalsMut<'_> {
        NonterminalsMut(self.0.as_raw_mut_slice())
    }
}

impl NonterminalsMut<'_> {
    #[inline]
    pub fn as_ref(&self) -> NonterminalsRef<'_> {
        NonterminalsRef(self.0)
    }

    /// Adds `nonterminal`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, nonterminal: Symbol) -> bool {
        mark(self.0, nonterminal.index())
    }

    pub fn remove(&mut self, nonterminal: Symbol) {
        self.0[nonterminal.index() / WORD_BITS] &= !(1 << (nonterminal.index() % WORD_BITS));
    }

    #[inline]
    pub fn unite(&mut self, other: NonterminalsRef<'_>) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn intersect(&mut self, other: NonterminalsRef<'_>) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word &= other);
    }
}

impl<'a> From<&'a [u64]> for NonterminalsRef<'a> {
    /// A set as the tables have it.
    #[inline(always)]
    fn from(set: &'a [u64]) -> Self {
        Self(bytemuck::must_cast_slice(set))
    }
}

impl<'a> NonterminalsRef<'a> {
    /// The `index`-th of the `sets` that lie end to end in the tables, if there is one.
    #[inline]
    pub fn nth(tables: &Tables, sets: &'a [u64], index: usize) -> Option<Self> {
        let len = tables.set_words();
        sets.get(index * len..(index + 1) * len).map(Self::from)
    }

    #[inline]
    pub fn contains(self, nonterminal: Symbol) -> bool {
        self.0[nonterminal.index() / WORD_BITS] >> (nonterminal.index() % WORD_BITS) & 1 != 0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    #[inline]
    pub fn is_subset(self, other: Self) -> bool {
        self.0.iter().zip(other.0).all(|(word, other)| word & !other == 0)
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Symbol> + use<'a> {
        ones(self.0).map(|index| Symbol(index as u32))
    }
}

/// Sets the `index`-th bit of `words`, and says whether it was clear.
#[inline(always)]
pub(super) fn mark(words: &mut [usize], index: usize) -> bool {
    let (word, bit) = (&mut words[index / WORD_BITS], 1 << (index % WORD_BITS));
    std::mem::replace(word, *word | bit) & bit == 0
}

/// The indexes of the bits that are set in `words`, ascending.
#[inline]
pub(super) fn ones(words: &[usize]) -> impl Iterator<Item = usize> {
    let (mut next_word, mut rest) = (0, 0_usize);
    std::iter::from_fn(move || {
        while rest == 0 {
            rest = *words.get(next_word)?;
            next_word += 1;
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some((next_word - 1) * WORD_BITS + bit)
    })
}
