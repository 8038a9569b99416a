//! Places between tokens.

/// A place between tokens: the number of tokens before it. An item's origin is one too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(u32);

impl Position {
    /// Before the first token.
    pub const FIRST: Self = Self(0);

    /// The position after `tokens` tokens. The input's size has been checked, so it fits.
    #[inline]
    pub fn new(tokens: usize) -> Self {
        debug_assert!(u32::try_from(tokens).is_ok());
        Self(tokens as u32)
    }

    /// The number of tokens before it, which is also the index of the token after it.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// The number of tokens between `earlier` and this.
    #[inline]
    pub fn since(self, earlier: Self) -> usize {
        (self.0 - earlier.0) as usize
    }

    /// This position and those after it, short of `end`.
    #[inline]
    pub fn up_to(self, end: Self) -> impl Iterator<Item = Self> {
        (self.0..end.0).map(Self)
    }
}
