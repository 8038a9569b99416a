//! The grammar while it grows.

use super::{Instance, Lowered, Step, terminals, turns};
use crate::bnf::{Bnf, Guard, Lexing, Matcher, Nonterminal, Production, Role, Terminal};
use crate::diagnostic::Span;
use crate::model::{Hole, Model};
use crate::tables::Symbol;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Marks a terminal until the number of nonterminals is known.
const TERMINAL: u32 = 1 << 31;

/// Where a helper's name is cut, so that nested helpers' names stay linear in size.
const NAME_BYTES: usize = 80;

/// The grammar passed its size limit here.
pub struct TooLarge(pub Span);

/// Symbols and rules in the order made.
#[derive(Default)]
pub struct Draft {
    pub nonterminals: Vec<Nonterminal>,
    pub rules: Vec<(Production, Step)>,
    /// Sorted by symbol.
    pub guards: Vec<Guard>,
    pub holes: Vec<(Symbol, Hole)>,
    /// The repetitions that the greedy tree ends as soon as it can.
    pub lazy: FxHashSet<Symbol>,
    terminals: Vec<Terminal>,
    room: usize,
}

pub fn is_terminal(symbol: Symbol) -> bool {
    symbol.0 & TERMINAL != 0
}

impl Draft {
    pub fn new(size: usize) -> Self {
        let room = size.min(TERMINAL as usize / 2);
        Self { room, ..Self::default() }
    }

    pub fn nonterminal(&mut self, name: String, span: Span, role: Role) -> Symbol {
        self.nonterminals.push(Nonterminal { name, span, role });
        Symbol(self.nonterminals.len() as u32 - 1)
    }

    pub fn terminal(&mut self, name: String, span: Span, matcher: Matcher) -> Symbol {
        self.terminals.push(Terminal { name, span, matcher });
        Symbol((self.terminals.len() as u32 - 1) | TERMINAL)
    }

    pub fn is_literal(&self, symbol: Symbol) -> bool {
        is_terminal(symbol) && self.terminals[(symbol.0 & !TERMINAL) as usize].is_literal()
    }

    pub fn is_guard(&self, symbol: Symbol) -> bool {
        self.guards.binary_search_by_key(&symbol, |guard| guard.symbol).is_ok()
    }

    /// Counts `size` against the limit.
    pub fn spend(&mut self, size: usize, span: Span) -> Result<(), TooLarge> {
        self.room = self.room.checked_sub(size).ok_or(TooLarge(span))?;
        Ok(())
    }

    pub fn add(&mut self, production: Production, step: Step) -> Result<(), TooLarge> {
        self.spend(production.rhs.len() + 1, production.span)?;
        self.rules.push((production, step));
        Ok(())
    }

    /// Adds a rule that the grammar does not spell out.
    pub fn add_hidden(
        &mut self,
        lhs: Symbol,
        rhs: Vec<Symbol>,
        step: Step,
        is_tight: bool,
    ) -> Result<(), TooLarge> {
        let span = self.nonterminals[lhs.index()].span;
        let (weight, alternative, is_preferred) = (None, None, false);
        self.add(Production { lhs, rhs, weight, alternative, is_tight, is_preferred, span }, step)
    }

    /// `symbols` in the notation, cut short if that is long.
    pub fn describe(&self, symbols: &[Symbol]) -> String {
        let mut text = String::new();
        for &symbol in symbols {
            if !text.is_empty() {
                text.push(' ');
            }
            text += &self.describe_one(symbol);
            if text.len() > NAME_BYTES {
                break;
            }
        }
        shorten(&text)
    }

    fn describe_one(&self, symbol: Symbol) -> String {
        if !is_terminal(symbol) {
            return shorten(&self.nonterminals[symbol.index()].name);
        }
        terminals::describe(&self.terminals[(symbol.0 & !TERMINAL) as usize])
    }

    /// The final number of `symbol`, provided that no more nonterminals are made.
    pub fn numbered(&self, symbol: Symbol) -> Symbol {
        match is_terminal(symbol) {
            true => Symbol(self.nonterminals.len() as u32 + (symbol.0 & !TERMINAL)),
            false => symbol,
        }
    }

    /// Each terminal, after its [final number](Self::numbered).
    pub fn numbered_terminals(&self) -> impl Iterator<Item = (Symbol, &Terminal)> {
        (self.nonterminals.len() as u32..).map(Symbol).zip(&self.terminals)
    }

    /// Gives symbols and rules their final numbers.
    pub fn finish(
        mut self,
        model: &Model,
        starts: Vec<(Symbol, Span)>,
        lexing: Lexing,
        labels: BTreeMap<Symbol, String>,
        mut instances: Vec<Instance>,
    ) -> Lowered {
        let mut rules = std::mem::take(&mut self.rules);
        for symbol in rules.iter_mut().flat_map(|(production, _)| &mut production.rhs) {
            *symbol = self.numbered(*symbol);
        }
        let mut guards = std::mem::take(&mut self.guards);
        for symbol in guards.iter_mut().flat_map(|guard| &mut guard.terminals) {
            *symbol = self.numbered(*symbol);
        }
        for symbol in instances.iter_mut().flat_map(|instance| &mut instance.arguments) {
            *symbol = self.numbered(*symbol);
        }
        rules.sort_by_key(|(production, _)| production.lhs.0);
        let (rules, steps): (_, Vec<_>) = rules.into_iter().unzip();
        let rule_labels = steps.iter().enumerate().filter_map(|(rule, step)| {
            let Step::Written { definition, alternative } = *step else { return None };
            Some((rule, model.definitions[definition].alternatives[alternative].label.clone()?))
        });
        let mut bnf = Bnf {
            reading: model.reading,
            names_ignore_case: model.names_ignore_case,
            dialect: model.dialect,
            starts,
            nonterminals: self.nonterminals,
            terminals: self.terminals,
            rules,
            lexing,
            guards,
            holes: self.holes,
            labels,
            rule_labels: rule_labels.collect(),
            turns: Vec::new(),
        };
        if model.is_greedy {
            bnf.turns = turns::turns(model, &bnf, &steps, &self.lazy);
        }
        Lowered { bnf, steps, instances }
    }
}

/// `text`, or its beginning and an ellipsis.
pub fn shorten(text: &str) -> String {
    if text.len() <= NAME_BYTES {
        return text.to_owned();
    }
    let end = (0..=NAME_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    format!("{}…", &text[..end])
}
