//! A short, plain text that leads to each state of the lexer's automaton, for messages to show.

use crate::tables::{LexerTables, continues_character};

/// The result of a breadth-first search from the start of each mode.
pub struct Lexemes {
    /// The states that were reached, those with the shortest and plainest texts first.
    order: Vec<usize>,
    /// By state: the state and the byte before it.
    previous: Vec<Option<(usize, u8)>>,
    /// By state: its place in the order.
    ranks: Vec<usize>,
}

impl Lexemes {
    /// The texts of `lexer`, which is that of a lexed grammar.
    pub fn new(lexer: &LexerTables) -> Self {
        let bytes = plain_bytes(lexer);
        let (mut order, mut previous) =
            (Vec::from_iter(lexer.starts()), vec![None; lexer.states.len()]);
        let (starts, mut done) = (order.len(), 0);
        while let Some(&state) = order.get(done) {
            done += 1;
            for &byte in &bytes {
                let next = lexer.step(state, byte);
                if next > START && previous[next].is_none() {
                    previous[next] = Some((state, byte));
                    order.push(next);
                }
            }
        }
        let mut ranks = vec![usize::MAX; previous.len()];
        order.iter().enumerate().for_each(|(rank, &state)| ranks[state] = rank);
        order.drain(..starts);
        Self { order, previous, ranks }
    }

    /// The indexes of the states that some text leads to, the shortest and plainest first.
    pub fn states(&self) -> impl Iterator<Item = usize> {
        self.order.iter().copied()
    }

    /// Orders states as [`Self::states`] does.
    pub(crate) fn rank(&self, state: usize) -> usize {
        self.ranks[state]
    }

    /// The text of `state`.
    pub fn text(&self, state: usize) -> String {
        let steps = std::iter::successors(self.previous[state], |&(state, _)| self.previous[state]);
        let mut bytes: Vec<_> = steps.map(|(_, byte)| byte).collect();
        bytes.reverse();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

pub(crate) const DEAD: usize = LexerTables::DEAD;
pub(crate) const START: usize = LexerTables::START;

/// The plainest byte of each column, the plainest first.
pub(crate) fn plain_bytes(lexer: &LexerTables) -> Vec<u8> {
    let (mut bytes, mut is_taken) = (Vec::from_iter(0..=u8::MAX), [[false; 256]; 2]);
    bytes.sort_by_key(|&byte| plainness(byte));
    bytes.retain(|&it| {
        let is_taken = &mut is_taken[usize::from(continues_character(it))];
        !std::mem::replace(&mut is_taken[usize::from(lexer.columns[usize::from(it)])], true)
    });
    bytes
}

/// Orders bytes by how well they read in an example, the best lowest.
pub fn plainness(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'1'..=b'9' => 1,
        b'0' | b'A'..=b'Z' => 2,
        b' ' => 3,
        b'!'..=b'~' => 4,
        b'\n' => 5,
        128.. => 6,
        _ => 7,
    }
}
