//! The lexer's rules in full: of the terminals that the parser can accept here, the longest match
//! wins.

use super::automaton::Automaton;
use crate::base::{Expected, Limited, Meter};
use late_grammar::tables::{Class, LexerState, Symbol, Tables};

/// A stretch at the start of the remaining text.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub len: usize,
    /// `None` for skipped text.
    pub class: Option<Class>,
}

/// An acceptable match that nothing longer has beaten yet.
#[derive(Clone, Copy)]
struct Candidate {
    lexeme: Lexeme,
    /// The patterns that make it a keyword, and so rule it out by matching more.
    rivals: Class,
}

/// The search for one token under a known expected set. It can wait for more text.
#[derive(Clone)]
pub(super) struct Scan {
    expected: Expected,
    state: u32,
    /// The bytes read, and the longest match among them, acceptable or not.
    len: usize,
    longest: usize,
    /// The best is last.
    candidates: Vec<Candidate>,
}

impl Scan {
    pub fn new(tables: &Tables, expected: Expected) -> Self {
        Self {
            expected,
            state: Automaton::new(tables).start(),
            len: 0,
            longest: 0,
            candidates: Vec::new(),
        }
    }

    /// Reads on in `bytes`, which begin where the token does. Says whether the outcome is settled,
    /// whatever text may follow.
    pub fn read(&mut self, tables: &Tables, bytes: &[u8], meter: &mut Meter) -> Limited<bool> {
        let automaton = Automaton::new(tables);
        while self.len < bytes.len() && self.state != Automaton::DEAD {
            if self.step(automaton, bytes, meter)? {
                self.note(tables, automaton.states[automaton.index(self.state)]);
            }
            if self.len.is_multiple_of(16) && !self.can_change(tables) {
                return Ok(true);
            }
        }
        Ok(!self.can_change(tables))
    }

    /// Reads on regardless of what is expected. Returns the length of the longest match of anything.
    pub fn longest(mut self, tables: &Tables, bytes: &[u8], meter: &mut Meter) -> Limited<usize> {
        let automaton = Automaton::new(tables);
        while self.len < bytes.len() && self.state != Automaton::DEAD {
            self.step(automaton, bytes, meter)?;
        }
        Ok(self.longest)
    }

    /// Reads one byte, and says whether anything matches.
    #[inline]
    fn step(&mut self, automaton: Automaton<'_>, bytes: &[u8], meter: &mut Meter) -> Limited<bool> {
        self.state = automaton.step(self.state, bytes[self.len]);
        self.len += 1;
        let matches = self.state >= automaton.first_match;
        self.longest = if matches { self.len } else { self.longest };
        meter.work(1).map(|()| matches)
    }

    /// The outcome if the text ends here.
    pub fn best(&self) -> Option<Lexeme> {
        self.candidates.last().map(|candidate| candidate.lexeme)
    }

    /// The acceptable terminals that more text could make of what has been read.
    pub fn completions(&self, tables: &Tables) -> impl Iterator<Item = Symbol> {
        self.live(tables).iter().copied().filter(|&terminal| self.expected.has(terminal))
    }

    fn live<'a>(&self, tables: &'a Tables) -> &'a [Symbol] {
        tables.lexer.live.get(Automaton::new(tables).index(self.state))
    }

    fn note(&mut self, tables: &Tables, matched: LexerState) {
        let terminals = |class: Class| tables.classes.get(class.index());
        let acceptable =
            |class| terminals(class).iter().any(|&terminal| self.expected.has(terminal));
        let candidate =
            |class, rivals| Candidate { lexeme: Lexeme { len: self.len, class }, rivals };

        let patterns = terminals(matched.patterns);
        self.candidates
            .retain(|old| !terminals(old.rivals).iter().any(|rival| patterns.contains(rival)));
        let pattern = acceptable(matched.patterns).then_some(matched.patterns);
        if pattern.is_some() || matched.skips != 0 {
            self.candidates.clear();
            self.candidates.push(candidate(pattern, tables.empty_class()));
        }
        if acceptable(matched.literals) {
            self.candidates.push(candidate(Some(matched.literals), matched.patterns));
        }
    }

    fn can_change(&self, tables: &Tables) -> bool {
        let automaton = Automaton::new(tables);
        let mut rivals =
            self.candidates.iter().flat_map(|old| tables.classes.get(old.rivals.index()));
        automaton.states[automaton.index(self.state)].may_skip != 0
            || self.completions(tables).next().is_some()
            || rivals.any(|rival| self.live(tables).binary_search(rival).is_ok())
    }
}
