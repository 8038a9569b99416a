//! Blocks: tokens and skips of which the automaton matches only the opener.

use super::{Lists, Symbol};
use bytemuck::{Pod, Zeroable};
use std::borrow::Cow;

/// A token or a skip with a body that no pattern describes.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// What it makes.
    pub product: Product,
    /// Where its body ends.
    pub ending: BlockEnding,
}

/// What a stretch of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// A token of this terminal.
    Token(Symbol),
    /// Text for the skip with this index.
    Skip(u32),
}

impl Product {
    /// The terminal, if it is a token.
    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Self::Token(terminal) => Some(terminal),
            Self::Skip(_) => None,
        }
    }
}

/// Where the body of a block ends.
#[derive(Clone, Debug, PartialEq)]
pub enum BlockEnding {
    /// At the closer that balances the opener.
    Nested {
        /// What opens one more level.
        opener: Cow<'static, str>,
        /// What closes one.
        closer: Cow<'static, str>,
    },
    /// At the first closer.
    Closer {
        /// The closer, with [`TAG`] for the part of the opener that it repeats.
        text: Cow<'static, str>,
        /// Where it counts.
        place: CloserPlace,
        /// An automaton that finds that part: by state, its steps, the preferred first. The last
        /// state is the start. There is none if the closer repeats nothing.
        tagger: Lists<TagStep>,
    },
    /// Where the function with this index says.
    Function(u32),
}

/// In a closer, what the opener's first group matched: the *tag*.
pub const TAG: &str = "$1";

/// Where a closer counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CloserPlace {
    /// Anywhere.
    Anywhere,
    /// As a whole line.
    Line,
    /// As a whole line, after any spaces and tabs.
    IndentedLine,
}

/// A step of the automaton that finds the tag in an opener.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct TagStep {
    /// One of the constants.
    pub kind: u16,
    /// The lowest and the highest byte that a [`Self::BYTE`] takes.
    pub bytes: [u8; 2],
    /// The next state.
    pub target: u32,
}

impl TagStep {
    /// Takes a byte.
    pub const BYTE: u16 = 0;
    /// Takes nothing.
    pub const EMPTY: u16 = 1;
    /// The tag begins here.
    pub const BEGIN: u16 = 2;
    /// The tag ends here.
    pub const END: u16 = 3;
    /// The opener may end here.
    pub const MATCH: u16 = 4;
}
