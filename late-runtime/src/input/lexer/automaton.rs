//! Runs the automaton in the tables, which matches every literal and pattern at once.

use late_grammar::tables::{LexerState, Tables};

/// The tables, borrowed as plain slices.
#[derive(Clone, Copy)]
pub(super) struct Automaton<'a> {
    columns: &'a [u8],
    moves: &'a [u32],
    pub states: &'a [LexerState],
    shift: u32,
    pub first_match: u32,
}

impl<'a> Automaton<'a> {
    pub const DEAD: u32 = 0;

    #[inline]
    pub fn new(tables: &'a Tables) -> Self {
        Self {
            columns: &tables.lexer.columns[..256],
            moves: &tables.lexer.moves,
            states: &tables.lexer.states,
            shift: tables.lexer.shift,
            first_match: tables.lexer.first_match,
        }
    }

    pub fn start(self) -> u32 {
        1 << self.shift
    }

    #[inline]
    pub fn step(self, state: u32, byte: u8) -> u32 {
        self.moves[state as usize + usize::from(self.columns[usize::from(byte)])]
    }

    #[inline]
    pub fn index(self, state: u32) -> usize {
        (state >> self.shift) as usize
    }

    /// Whether the text of a skip can begin with `byte`.
    pub fn may_begin_skip(self, byte: u8) -> bool {
        let state = &self.states[self.index(self.step(self.start(), byte))];
        state.skip != 0 || state.may_skip != 0 || state.has_opener != 0
    }

    /// The longest match at the start of `bytes`, and how many of them the automaton outlived.
    #[inline]
    pub fn longest(self, bytes: &[u8]) -> (Option<(usize, &'a LexerState)>, usize) {
        let (mut state, mut at) = (self.start(), 0);
        let (mut len, mut matched) = (0, Self::DEAD);
        while at < bytes.len() {
            state = self.step(state, bytes[at]);
            if state == Self::DEAD {
                break;
            }
            at += 1;
            // In a loop on one state, no look-up waits for the one before.
            while at < bytes.len() && self.step(state, bytes[at]) == state {
                at += 1;
            }
            if state >= self.first_match {
                (len, matched) = (at, state);
            }
        }
        ((len > 0).then(|| (len, &self.states[self.index(matched)])), at)
    }
}
