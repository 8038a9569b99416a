//! Runs the automaton in the tables, which matches every literal and pattern at once.

use late_grammar::tables::{LexerState, Tables};

/// The tables, borrowed as plain slices.
#[derive(Clone, Copy)]
pub(super) struct Automaton<'a> {
    columns: &'a [u8; 256],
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
            columns: tables.lexer.columns.first_chunk().expect("each byte has a column"),
            moves: &tables.lexer.moves,
            states: &tables.lexer.states,
            shift: tables.lexer.shift,
            first_match: tables.lexer.first_match,
        }
    }

    pub fn start(self) -> u32 {
        1 << self.shift
    }

    /// The `state` is not dead, and `byte` is the next of a text in UTF-8.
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
        let (end, matched, read) = self.run(bytes, 0);
        ((end > 0).then(|| (end, &self.states[self.index(matched)])), read)
    }

    /// From the byte `at` on: where the longest match ends and its state, or else `at` and the dead
    /// state; and where the automaton died.
    #[inline(always)]
    pub fn run(self, bytes: &[u8], mut at: usize) -> (usize, u32, usize) {
        let (mut state, mut end, mut matched) = (self.start(), at, Self::DEAD);
        let row = |state: u32| -> &[u32; 256] {
            self.moves[state as usize..][..256].try_into().expect("the moves are padded")
        };
        let step = |row: &[u32; 256], byte: u8| row[usize::from(self.columns[usize::from(byte)])];
        let Some(&first) = bytes.get(at) else { return (end, matched, at) };
        state = step(row(state), first);
        while state != Self::DEAD {
            let row = row(state);
            at += 1;
            // In a loop on one state, no look-up waits for the one before, and one test of the
            // length serves eight bytes.
            let next = 'same: loop {
                let Some(&byte) = bytes.get(at) else { break Self::DEAD };
                let next = step(row, byte);
                if next != state {
                    break next;
                }
                at += 1;
                while let Some(eight) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
                    for &byte in eight {
                        let next = step(row, byte);
                        if next != state {
                            break 'same next;
                        }
                        at += 1;
                    }
                }
            };
            if state >= self.first_match {
                (end, matched) = (at, state);
            }
            state = next;
        }
        (end, matched, at)
    }
}
