//! The lexer's traps: places where the longest match takes text that was meant for something else.
//! Each warning shows a text that goes wrong. A search that runs out of steps gives none.

mod comments;
mod neighbours;
mod ordered;
mod reserved;
mod skips;
mod words;

use crate::analysis::Analysis;
use crate::bnf::{Bnf, Matcher, Terminal};
use crate::build::SkipOverlap;
use crate::diagnostic::{Diagnostic, Span};
use crate::lexemes::{self, Lexemes, START};
use crate::lr::Budget;
use crate::model::Form;
use crate::tables::{Class, LexerState, Reading, Symbol, Tables};
use std::cell::OnceCell;

/// For each kind of trap. A step is one move of the lexer's automaton.
const STEPS: u64 = 1_000_000;

/// Warns of the traps in a grammar that has compiled to `tables`.
pub fn check(
    bnf: &Bnf,
    analysis: &Analysis,
    tables: &Tables,
    overlaps: &[SkipOverlap],
    diagnostics: &mut Vec<Diagnostic>,
) {
    match bnf.reading {
        Reading::Words => words::check(bnf, diagnostics),
        Reading::Characters => {}
        Reading::Lexed if !tables.is_guided() => ordered::check(bnf, tables, diagnostics),
        Reading::Lexed => {
            let lexer = &Lexer::new(bnf, tables);
            let _ = skips::check_tokens(lexer, analysis, &mut Budget(STEPS), diagnostics);
            comments::check(lexer, analysis, diagnostics);
            reserved::check(lexer, diagnostics);
            let _ = skips::check_overlaps(lexer, overlaps, &mut Budget(STEPS), diagnostics);
            let _ = neighbours::check(lexer, analysis, &mut Budget(STEPS), diagnostics);
        }
    }
}

/// The lexer's automaton, with states known by their indexes.
struct Lexer<'a> {
    bnf: &'a Bnf,
    tables: &'a Tables,
    /// One byte for each column, the plainest first.
    bytes: Vec<u8>,
    /// By terminal: the states in which it matches.
    matches: Vec<Vec<usize>>,
    /// Most grammars have no suspect, and never need these.
    lexemes: OnceCell<Lexemes>,
}

impl<'a> Lexer<'a> {
    fn new(bnf: &'a Bnf, tables: &'a Tables) -> Self {
        let bytes = lexemes::plain_bytes(&tables.lexer);
        let mut lexer = Self { bnf, tables, bytes, matches: Vec::new(), lexemes: OnceCell::new() };
        let mut matches = vec![Vec::new(); bnf.terminals.len()];
        for state in 0..tables.lexer.states.len() {
            lexer.terminals(state).for_each(|it| matches[tables.class_of(it).index()].push(state));
        }
        lexer.matches = matches;
        lexer
    }

    fn state(&self, state: usize) -> &LexerState {
        &self.tables.lexer.states[state]
    }

    fn step(&self, state: usize, byte: u8) -> usize {
        self.tables.lexer.step(state, byte)
    }

    fn run(&self, state: usize, text: &str) -> usize {
        self.tables.lexer.run(state, text)
    }

    fn class(&self, class: Class) -> &[Symbol] {
        self.tables.classes.get(class.index())
    }

    /// The terminals that match in `state`. A literal that a guard names comes twice.
    fn terminals(&self, state: usize) -> impl Iterator<Item = Symbol> {
        let LexerState { literals, patterns, .. } = *self.state(state);
        self.class(literals).iter().chain(self.class(patterns)).copied()
    }

    fn is_match(&self, state: usize, terminal: Symbol) -> bool {
        self.terminals(state).any(|other| other == terminal)
    }

    fn matches(&self, text: &str, terminal: Symbol) -> bool {
        self.is_match(self.run(START, text), terminal)
    }

    /// Whether a skip's pattern matches in `state`, and no opener decides in its place.
    fn is_skipped(&self, state: usize) -> bool {
        self.state(state).skip != 0 && self.state(state).has_opener == 0
    }

    /// Whether `terminal` is meant for white space. A pattern for the rest of a line matches some too.
    fn is_blank(&self, terminal: Symbol) -> bool {
        self.text_of(terminal).is_some_and(|text| text.trim().is_empty())
    }

    /// Whether `terminal` is meant for the end of a line.
    fn is_line_end(&self, terminal: Symbol) -> bool {
        (self.matches("\n", terminal) || self.matches("\r\n", terminal)) && self.is_blank(terminal)
    }

    /// Where the first skip that matches in `state` is declared.
    fn skip_span(&self, state: usize) -> Span {
        self.bnf.lexing.skips[self.state(state).skip as usize - 1].form.span()
    }

    fn states_of(&self, terminal: Symbol) -> &[usize] {
        &self.matches[self.tables.class_of(terminal).index()]
    }

    fn terminal(&self, terminal: Symbol) -> &Terminal {
        &self.bnf.terminals[self.tables.class_of(terminal).index()]
    }

    /// Whether the automaton alone finds `terminal`, as it does a literal or a pattern.
    fn is_plain(&self, terminal: Symbol) -> bool {
        let matcher = &self.terminal(terminal).matcher;
        matches!(matcher, Matcher::Literal { .. } | Matcher::Lexed(Form::Pattern { .. }))
    }

    fn lexemes(&self) -> &Lexemes {
        self.lexemes.get_or_init(|| Lexemes::new(&self.tables.lexer))
    }

    /// The one of `states` with the shortest and plainest text.
    fn plainest(&self, states: impl Iterator<Item = usize>) -> Option<usize> {
        states.min_by_key(|&state| self.lexemes().rank(state))
    }

    /// The plainest text of `terminal`, if the automaton has any.
    fn text_of(&self, terminal: Symbol) -> Option<String> {
        Some(self.lexemes().text(self.plainest(self.states_of(terminal).iter().copied())?))
    }

    /// `terminal` as a rule spells it.
    fn spelling(&self, terminal: Symbol) -> String {
        let terminal = self.terminal(terminal);
        if terminal.is_literal() {
            format!("{:?}", terminal.name)
        } else {
            format!("`{}`", terminal.name)
        }
    }
}
