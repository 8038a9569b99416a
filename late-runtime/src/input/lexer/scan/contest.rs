//! Which matches stand as the automaton reads on, and whether more text could beat them.

use super::{Candidate, Lexeme, Meaning, Scan};
use crate::input::lexer::automaton::Automaton;
use late_grammar::tables::{BlockEnding, Class, Flags, LexerState, Product, Symbol, Tables};

impl Scan {
    /// Takes account of what matches in the state with this `index`.
    pub(super) fn note(&mut self, tables: &Tables, index: usize) {
        let matched = &tables.lexer.states[index];
        let terminals = |class: Class| tables.classes.get(class.index());
        let takes = |rival| {
            [matched.patterns, matched.barred].iter().any(|&it| terminals(it).contains(rival))
        };
        self.candidates.retain(|old| !terminals(old.rivals).iter().any(takes));

        let opener = (matched.has_opener != 0).then(|| self.note_openers(tables, index)).flatten();
        self.is_opened |= opener.is_some();
        let meanings = match self.is_opened {
            true => [opener.map(Meaning::Opener), None, None],
            false => self.meanings(tables, matched),
        };
        let candidate =
            |meaning, rivals| Candidate { lexeme: Lexeme { len: self.len, meaning }, rivals };
        if meanings.iter().any(Option::is_some) {
            self.candidates.clear();
            self.candidates.extend(
                meanings.into_iter().flatten().map(|it| candidate(it, tables.empty_class())),
            );
        }
        if terminals(matched.literals).iter().any(|&literal| self.expected.has(literal)) {
            self.candidates.push(candidate(Meaning::Literals(matched.literals), matched.rivals));
        }
    }

    /// What the patterns of tokens and skips make of the text, the preferred last.
    fn meanings(&self, tables: &Tables, matched: &LexerState) -> [Option<Meaning>; 3] {
        // A literal among the patterns is there only for guards to see.
        let is_acceptable = |class: Class| {
            let mut terminals = tables.classes.get(class.index()).iter();
            terminals.any(|&it| self.expected.has(it) && !tables.is(it, Flags::LITERAL))
        };
        [
            is_acceptable(matched.barred)
                .then_some(Meaning::Barred { is_reserved: matched.is_reserved != 0 }),
            matched.skip.checked_sub(1).filter(|_| self.allows_skips).map(Meaning::Skip),
            is_acceptable(matched.patterns).then_some(Meaning::Patterns(matched.patterns)),
        ]
    }

    /// Notes the acceptable functions that a state opens, and returns the first of its other
    /// acceptable blocks.
    fn note_openers(&mut self, tables: &Tables, state: usize) -> Option<u32> {
        let mut first = None;
        for &index in tables.lexer.openers.get(state) {
            let block = &tables.lexer.blocks[index as usize];
            let is_acceptable = match block.product {
                Product::Token(terminal) => self.expected.has(terminal),
                Product::Skip(_) => self.allows_skips,
            };
            match block.ending {
                _ if !is_acceptable => {}
                BlockEnding::Function(_) if self.functions.iter().any(|it| it.0 == index) => {}
                BlockEnding::Function(_) => self.functions.push((index, self.len)),
                _ => first = first.or(Some(index)),
            }
        }
        first
    }

    fn live<'a>(&self, tables: &'a Tables) -> &'a [Symbol] {
        tables.lexer.live.get(Automaton::new(tables).index(self.state))
    }

    /// The acceptable terminals that the automaton can match after more text, and that could win.
    pub(super) fn growing(&self, tables: &Tables) -> impl Iterator<Item = Symbol> {
        let can_win = move |&it: &Symbol| !self.is_opened || tables.is(it, Flags::LITERAL);
        self.live(tables).iter().copied().filter(|&it| self.expected.has(it)).filter(can_win)
    }

    pub(super) fn can_change(&self, tables: &Tables) -> bool {
        let state = &tables.lexer.states[Automaton::new(tables).index(self.state)];
        let mut rivals =
            self.candidates.iter().flat_map(|old| tables.classes.get(old.rivals.index()));
        let is_open_ended = match self.is_opened {
            true => state.may_open != 0,
            false => state.may_skip != 0 && self.allows_skips,
        };
        is_open_ended
            || self.growing(tables).next().is_some()
            || rivals.any(|rival| self.live(tables).binary_search(rival).is_ok())
    }
}
