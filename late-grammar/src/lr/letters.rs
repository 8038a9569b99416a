//! What the automaton reads: the token classes that an input can hold, and its end.

use crate::graph::group;
use crate::tables::{Class, Flags, Lists, Outlook, Symbol, Tables};
use bytemuck::{Pod, Zeroable};
use std::collections::BTreeSet;

/// A token class, or the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Letter(pub u32);

impl Letter {
    /// The end of the input.
    pub const END: Self = Self(0);
}

/// A grammar's letters.
pub struct Alphabet {
    /// By letter. The end has the empty class.
    classes: Vec<Class>,
    /// By symbol: the letters that match it.
    matching: Lists<Letter>,
}

impl Alphabet {
    /// Each terminal alone, which a user's own lexer may supply, and the sets that a text can give.
    pub fn new(tables: &Tables) -> Self {
        let empty = tables.empty_class();
        let lexed = tables.lexer.states.iter().flat_map(|state| [state.literals, state.patterns]);
        let sets = lexed.chain(tables.character_classes.iter().copied());
        let sets = BTreeSet::from_iter(sets.filter(|&class| class > empty));
        let classes: Vec<_> =
            [empty].into_iter().chain((0..empty.0).map(Class)).chain(sets).collect();

        // The lexer puts a literal among patterns only for guards to see: it offers that class once
        // the parser has refused the literal.
        let patterns = BTreeSet::from_iter(tables.lexer.states.iter().map(|state| state.patterns));
        let mut pairs = Vec::new();
        for (class, letter) in classes.iter().zip((0..).map(Letter)) {
            let is_matched = |&&terminal: &&Symbol| {
                !(tables.is(terminal, Flags::LITERAL) && patterns.contains(class))
            };
            let matched = tables.classes.get(class.index()).iter().filter(is_matched);
            pairs.extend(matched.map(|terminal| (terminal.0, letter)));
        }
        Self { classes, matching: group(tables.symbols() as usize, &pairs) }
    }

    /// Every letter.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = Letter> + use<> {
        (0..self.classes.len() as u32).map(Letter)
    }

    /// The class that `letter` stands for.
    pub fn class(&self, letter: Letter) -> Class {
        self.classes[letter.0 as usize]
    }

    /// The letters that match `symbol`; none for a nonterminal.
    pub fn matching(&self, symbol: Symbol) -> &[Letter] {
        self.matching.get(symbol.index())
    }

    /// The set of `letters`.
    pub fn set(&self, letters: impl IntoIterator<Item = Letter>) -> LetterSet {
        let mut set = LetterSet(vec![0; self.classes.len().div_ceil(64)]);
        letters.into_iter().for_each(|letter| set.insert(letter));
        set
    }

    /// The steps of one operation on a set.
    pub fn set_steps(&self) -> usize {
        4 + self.classes.len().div_ceil(64)
    }

    /// What guards see of `letter`.
    pub(super) fn outlook(&self, tables: &Tables, letter: Letter) -> Outlook {
        if letter == Letter::END { Outlook::PLAIN } else { tables.outlook(self.class(letter)) }
    }
}

/// A bit for each letter of one [`Alphabet`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LetterSet(Vec<u64>);

/// Runs `$body` for each word of `$set`. A macro is compiled without optimisation, and then this
/// loop is several times as fast as an iterator.
macro_rules! each_word {
    ($index:ident in $set:expr, $body:expr) => {{
        let (mut $index, len) = (0, $set.len());
        while $index < len {
            $body;
            $index += 1;
        }
    }};
}

impl LetterSet {
    /// Adds `letter`.
    pub fn insert(&mut self, letter: Letter) {
        self.0[letter.0 as usize / 64] |= 1 << (letter.0 % 64);
    }

    /// Adds the letters of `other`, and says whether any is new.
    pub fn add(&mut self, other: &Self) -> bool {
        self.add_common(other, other)
    }

    /// Adds the letters that are in both `one` and `other`, and says whether any is new.
    pub fn add_common(&mut self, one: &Self, other: &Self) -> bool {
        let (words, one, other, mut new) = (&mut *self.0, &*one.0, &*other.0, 0);
        each_word!(at in words, {
            new |= one[at] & other[at] & !words[at];
            words[at] |= one[at] & other[at];
        });
        new != 0
    }

    /// Adds the letters that are in `one` but not in `other`.
    pub fn add_difference(&mut self, one: &Self, other: &Self) {
        let (words, one, other) = (&mut *self.0, &*one.0, &*other.0);
        each_word!(at in words, words[at] |= one[at] & !other[at]);
    }

    /// Keeps only the letters that are in `other`.
    pub fn keep(&mut self, other: &Self) {
        let (words, other) = (&mut *self.0, &*other.0);
        each_word!(at in words, words[at] &= other[at]);
    }

    /// Removes every letter.
    pub fn clear(&mut self) {
        let words = &mut *self.0;
        each_word!(at in words, words[at] = 0);
    }

    /// Whether a letter is in both sets.
    pub fn meets(&self, other: &Self) -> bool {
        let (words, other, mut common) = (&*self.0, &*other.0, 0);
        each_word!(at in words, common |= words[at] & other[at]);
        common != 0
    }

    /// Whether there is no letter.
    pub fn is_empty(&self) -> bool {
        !self.meets(self)
    }

    /// The letters, in order.
    pub fn iter(&self) -> impl Iterator<Item = Letter> {
        self.0.iter().zip(0..).flat_map(|(&word, index)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Letter(64 * index + rest.trailing_zeros()))
        })
    }
}
