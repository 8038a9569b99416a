//! The lexer's automaton: every literal and pattern at once, over UTF-8 bytes.

use super::{Array, Class, Lists, Symbol};
use bytemuck::{Pod, Zeroable};

/// The automaton. It is empty in a grammar of words or characters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LexerTables {
    /// Each byte's column in `moves`.
    pub columns: Array<u8>,
    /// log₂ of the width of a state in `moves`.
    pub shift: u32,
    /// The next state, at `state + column`, with states already shifted left. State 0 is dead,
    /// state 1 is the start, and from any later state a match is at hand or can be reached.
    pub moves: Array<u32>,
    /// The first state, shifted, in which something matches. All later ones match too.
    pub first_match: u32,
    /// By state.
    pub states: Array<LexerState>,
    /// By state: the terminals that can match after more text, sorted.
    pub live: Lists<Symbol>,
}

/// What the text read so far matches, in one state of the lexer's automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct LexerState {
    /// The literals that match; the empty class if none does.
    pub literals: Class,
    /// The `token` patterns that match; the empty class if none does.
    pub patterns: Class,
    /// 1 if a `skip` pattern matches.
    pub skips: u16,
    /// 1 if a `skip` pattern can match after more text.
    pub may_skip: u16,
}
