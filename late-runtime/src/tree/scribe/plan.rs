//! What the macro tells the runtime about a grammar's actions.

/// Something that an action needs to know of its rule.
#[derive(Clone, Copy, Debug)]
pub enum Read {
    /// The bytes of its symbols from the first index up to the second. They take two words.
    Bytes(u32, u32),
    /// The number of tokens before it, in one word.
    Position,
}

/// What is written down when one rule is reduced.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    /// Three words are always written, which spares a branch: the rule's number, and the bytes of its
    /// `token`-th symbol. This many of them count.
    pub(in crate::tree) words: u32,
    pub(super) token: u32,
    /// What comes after those.
    pub(in crate::tree) reads: &'a [Read],
}

impl<'a> Plan<'a> {
    /// For a rule that has nothing to do.
    pub const NOTHING: Self = Self { words: 0, token: 0, reads: &[] };

    /// For a rule that reads these things, in order.
    pub const fn new(reads: &'a [Read]) -> Self {
        Self { words: 1, token: 0, reads }
    }

    /// The same, for one that first reads the bytes of its `token`-th symbol, which is a terminal.
    pub const fn with_token(token: u32, reads: &'a [Read]) -> Self {
        Self { words: 3, token, reads }
    }

    /// Room that is enough for it.
    pub(super) fn most_words(&self) -> usize {
        3 + 2 * self.reads.len()
    }
}
