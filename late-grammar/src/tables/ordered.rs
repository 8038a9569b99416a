//! What an *ordered* lexer adds to the automaton. It takes the longest match, and then the first rule,
//! whatever the parser expects.

use super::{Array, Lists, Product, Program, Symbol};
use bytemuck::{Pod, Zeroable};

/// See the module. A *rule* here is a literal, or a `token`, `skip` or `more` statement.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ordered {
    /// The default mode is the first.
    pub modes: Array<Mode>,
    /// By state of the automaton.
    pub winners: Array<Winners>,
    /// By rule.
    pub yields: Array<Yield>,
    /// By rule: what a match does to the mode, in order.
    pub switches: Lists<Switch>,
    /// By mode: its rules. There are no lists, and no program, unless a state is [`Winners::DEEP`].
    pub rules: Lists<u32>,
    /// The patterns.
    pub program: Program,
}

/// A set of rules that the lexer looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Mode {
    /// The index of the automaton's state before any text.
    pub start: u32,
    /// The first rule that matches the empty text and switches the mode, or [`Winners::NONE`].
    pub fallback: u32,
}

/// The first rules that match in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Winners {
    /// Whatever follows.
    pub anywhere: u32,
    /// By a `\z`. At the end of the input, it beats the other.
    pub at_end: u32,
}

impl Winners {
    /// No rule matches.
    pub const NONE: u32 = u32::MAX;
    /// In `anywhere`: calls nest too deep for the automaton, and only the program can tell.
    pub const DEEP: u32 = u32::MAX - 1;
}

/// What a rule makes of its match.
///
/// ```text
/// | a terminal, or a skip's index: 31 bits | is a skip: 1 bit |     all ones for `more`
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Yield(u32);

impl Yield {
    /// The match is only the beginning of the next.
    pub const MORE: Self = Self(u32::MAX);

    /// What it makes, unless it is [`Self::MORE`].
    #[inline]
    pub fn product(self) -> Option<Product> {
        (self != Self::MORE).then_some(match self.0 & 1 {
            0 => Product::Token(Symbol(self.0 >> 1)),
            _ => Product::Skip(self.0 >> 1),
        })
    }
}

impl From<Product> for Yield {
    fn from(product: Product) -> Self {
        match product {
            Product::Token(terminal) => Self(terminal.0 << 1),
            Product::Skip(index) => Self(index << 1 | 1),
        }
    }
}

/// The index of the mode to go to, or one of the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Switch(pub u32);

impl Switch {
    /// Puts the mode on the stack.
    pub const SAVE: Self = Self(u32::MAX);
    /// Takes it from there.
    pub const RESTORE: Self = Self(u32::MAX - 1);
}
