//! Runs the automaton in the tables, which matches every literal and pattern at once.

use late_grammar::tables::{Class, LexerState, LexerTables, Tables};

/// The tables, borrowed as plain slices.
#[derive(Clone, Copy)]
pub(super) struct Automaton<'a> {
    columns: &'a [u8; 256],
    moves: &'a [u32],
    firsts: &'a [u32; 256],
    plain: &'a [Class],
    pub states: &'a [LexerState],
    shift: u32,
    start: u32,
    pub first_match: u32,
    first_final: u32,
    space: u32,
}

impl<'a> Automaton<'a> {
    pub const DEAD: u32 = 0;

    #[inline]
    pub fn new(tables: &'a Tables) -> Self {
        Self {
            columns: tables.lexer.columns.first_chunk().expect("each byte has a column"),
            moves: &tables.lexer.moves,
            firsts: tables.lexer.firsts.first_chunk().expect("each byte has a state"),
            plain: &tables.lexer.plain,
            states: &tables.lexer.states,
            shift: tables.lexer.shift,
            start: 1 << tables.lexer.shift,
            first_match: tables.lexer.first_match,
            space: tables.lexer.space,
            first_final: tables.lexer.first_final,
        }
    }

    /// The same, for a mode whose [`start`](Self::start) has this index.
    #[inline]
    pub fn from(self, index: u32) -> Self {
        Self { start: index << self.shift, ..self }
    }

    #[inline]
    pub fn start(self) -> u32 {
        self.start
    }

    /// Whether something matches in `state`, and nothing can after more text.
    pub fn is_final(self, state: u32) -> bool {
        state >= self.first_final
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
        let (mut at, mut end, mut matched) = (0, 0, Self::DEAD);
        let mut state = self.first(bytes, 0);
        while state != Self::DEAD {
            let next;
            (at, next) = self.leave(state, bytes, at + 1);
            if state >= self.first_match {
                (end, matched) = (at, state);
            }
            state = next;
        }
        ((end > 0).then(|| (end, &self.states[self.index(matched)])), at)
    }

    /// From the byte `at` on: the first that is no [space](LexerTables::space), and the state after it.
    #[inline(always)]
    pub fn pass_spaces(self, bytes: &[u8], mut at: usize) -> (usize, u32) {
        let mut state = self.first(bytes, at);
        while state == self.space {
            at += 1;
            state = self.first(bytes, at);
            // Two in a row are likely to be indentation, which repeats one byte.
            if state == self.space {
                let same = u64::from_le_bytes([bytes[at]; 8]);
                while let Some(&eight) = bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
                    let differences = u64::from_le_bytes(eight) ^ same;
                    if differences != 0 {
                        at += differences.trailing_zeros() as usize / 8;
                        break;
                    }
                    at += 8;
                }
                state = self.first(bytes, at);
            }
        }
        (at, state)
    }

    /// From the byte `at`, which leads to `state`: where the automaton dies, and what it
    /// [plainly](LexerTables::plain) is that ends there.
    #[inline(always)]
    pub fn plain(self, mut state: u32, bytes: &[u8], mut at: usize) -> (usize, Class) {
        if state == Self::DEAD {
            return (at, LexerTables::HARD);
        }
        at += 1;
        while state < self.first_final {
            let next;
            (at, next) = self.leave(state, bytes, at);
            if next == Self::DEAD {
                break;
            }
            (state, at) = (next, at + 1);
        }
        (at, self.plain[self.index(state)])
    }

    /// The state after the byte `at`, if that is the first.
    #[inline(always)]
    fn first(self, bytes: &[u8], at: usize) -> u32 {
        bytes.get(at).map_or(Self::DEAD, |&byte| self.firsts[usize::from(byte)])
    }

    /// From the byte `at` on: the first that leads out of `state`, and where to. The end leads nowhere.
    #[inline(always)]
    fn leave(self, state: u32, bytes: &[u8], mut at: usize) -> (usize, u32) {
        let row = Self::row(self.moves, state);
        // In a loop on one state, no look-up waits for the one before, and one test of the length
        // serves eight bytes. Vector instructions are no faster on tokens of a usual length.
        loop {
            let Some(&byte) = bytes.get(at) else { return (at, Self::DEAD) };
            let next = row[self.column(byte)];
            if next != state {
                return (at, next);
            }
            at += 1;
            while let Some(eight) = bytes.get(at..at + 8) {
                for &byte in eight {
                    let next = row[self.column(byte)];
                    if next != state {
                        return (at, next);
                    }
                    at += 1;
                }
            }
        }
    }

    #[inline(always)]
    fn row(moves: &[u32], state: u32) -> &[u32; 256] {
        moves[state as usize..state as usize + 256].try_into().expect("the moves are padded")
    }

    #[inline(always)]
    fn column(self, byte: u8) -> usize {
        usize::from(self.columns[usize::from(byte)])
    }
}
