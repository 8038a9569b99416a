//! Which matches stand as the automaton reads on, and whether more text could beat them.
//!
//! Asking what is wanted adds to `steps`, which the caller owes to the meter.

use super::{Candidate, Lexeme, Meaning, Scan};
use crate::input::lexer::automaton::Automaton;
use late_grammar::tables::{BlockEnding, Class, Flags, LexerState, Product, Symbol, Tables};
use std::cell::Cell;

impl Candidate {
    /// Whether it is a keyword of a pattern that has `matched` more.
    #[inline]
    fn is_ruled_out(&self, tables: &Tables, matched: &LexerState) -> bool {
        let terminals = |class: Class| tables.classes.get(class.index());
        let takes = |rival| {
            [matched.patterns, matched.barred].iter().any(|&it| terminals(it).contains(rival))
        };
        terminals(self.rivals).iter().any(takes)
    }
}

impl Scan {
    /// Takes account of what matches in the state with this `index`.
    pub(super) fn note(&mut self, tables: &Tables, index: usize, steps: &Cell<usize>) {
        let matched = &tables.lexer.states[index];
        self.candidates.retain(|old| !old.is_ruled_out(tables, matched));

        let opener =
            (matched.has_opener != 0).then(|| self.note_openers(tables, index, steps)).flatten();
        self.is_opened |= opener.is_some();
        let meanings = match self.is_opened {
            true => [opener.map(Meaning::Opener), None, None],
            false => self.meanings(tables, matched, steps),
        };
        let candidate =
            |meaning, rivals| Candidate { lexeme: Lexeme { len: self.len, meaning }, rivals };
        if meanings.iter().any(Option::is_some) {
            self.candidates.clear();
            self.candidates.extend(
                meanings.into_iter().flatten().map(|it| candidate(it, tables.empty_class())),
            );
        }
        if self.wants_literal(tables, matched, steps) {
            self.candidates.push(candidate(Meaning::Literals(matched.literals), matched.rivals));
        }
    }

    /// Whether [`note`](Self::note) might change anything.
    pub(super) fn may_note(&self, tables: &Tables, index: usize, steps: &Cell<usize>) -> bool {
        let matched = &tables.lexer.states[index];
        let opens =
            |&block: &u32| self.wants(tables, tables.lexer.blocks[block as usize].product, steps);
        steps.update(|steps| steps + 1);
        self.candidates.iter().any(|old| old.is_ruled_out(tables, matched))
            || (matched.has_opener != 0 && tables.lexer.openers.get(index).iter().any(opens))
            || (!self.is_opened
                && self.meanings(tables, matched, steps).iter().any(Option::is_some))
            || self.wants_literal(tables, matched, steps)
    }

    fn wants(&self, tables: &Tables, product: Product, steps: &Cell<usize>) -> bool {
        match product {
            Product::Token(terminal) => self.wanted.has(tables, terminal, steps),
            Product::Skip(_) => self.allows_skips,
        }
    }

    #[inline]
    fn wants_literal(&self, tables: &Tables, matched: &LexerState, steps: &Cell<usize>) -> bool {
        let literals = tables.classes.get(matched.literals.index());
        literals.iter().any(|&literal| self.wanted.has(tables, literal, steps))
    }

    /// What the patterns of tokens and skips make of the text, the preferred last.
    fn meanings(
        &self,
        tables: &Tables,
        matched: &LexerState,
        steps: &Cell<usize>,
    ) -> [Option<Meaning>; 3] {
        // A literal among the patterns is there only for guards to see.
        let is_acceptable = |class: Class| {
            let mut terminals = tables.classes.get(class.index()).iter();
            terminals
                .any(|&it| self.wanted.has(tables, it, steps) && !tables.is(it, Flags::LITERAL))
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
    fn note_openers(&mut self, tables: &Tables, state: usize, steps: &Cell<usize>) -> Option<u32> {
        let mut first = None;
        for &index in tables.lexer.openers.get(state) {
            let block = &tables.lexer.blocks[index as usize];
            match block.ending {
                _ if !self.wants(tables, block.product, steps) => {}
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
    pub(super) fn growing(
        &self,
        tables: &Tables,
        steps: &Cell<usize>,
    ) -> impl Iterator<Item = Symbol> {
        let can_win = move |&it: &Symbol| !self.is_opened || tables.is(it, Flags::LITERAL);
        self.live(tables)
            .iter()
            .copied()
            .filter(|&it| self.wanted.has(tables, it, steps))
            .filter(can_win)
    }

    pub(super) fn can_change(&self, tables: &Tables, steps: &Cell<usize>) -> bool {
        let state = &tables.lexer.states[Automaton::new(tables).index(self.state)];
        let mut rivals =
            self.candidates.iter().flat_map(|old| tables.classes.get(old.rivals.index()));
        let is_open_ended = match self.is_opened {
            true => state.may_open != 0,
            false => state.may_skip != 0 && self.allows_skips,
        };
        is_open_ended
            || self.growing(tables, steps).next().is_some()
            || rivals.any(|rival| self.live(tables).binary_search(rival).is_ok())
    }
}
