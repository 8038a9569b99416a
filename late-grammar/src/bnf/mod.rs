//! A grammar as plain rules over numbered symbols: names, groups, repetitions, precedence and
//! repeated rules are gone.

mod terminals;

pub use terminals::*;

use crate::diagnostic::Span;
use crate::model::Hole;
use crate::tables::{Dialect, Reading, Symbol, Turn};
use std::collections::BTreeMap;

/// What lowering produces. Symbols and rules have the numbers that they keep in the tables.
#[derive(Clone, Debug, Default)]
pub struct Bnf {
    /// How the grammar's input becomes tokens.
    pub reading: Reading,
    /// Whether nonterminals' names ignore ASCII case.
    pub names_ignore_case: bool,
    /// What its format can say.
    pub dialect: Dialect,
    /// The entry points, at least one, each with the place that makes it so.
    pub starts: Vec<(Symbol, Span)>,
    /// The first symbols.
    pub nonterminals: Vec<Nonterminal>,
    /// The symbols after the nonterminals.
    pub terminals: Vec<Terminal>,
    /// Sorted by left side, and otherwise in the order written.
    pub rules: Vec<Production>,
    /// What the lexer needs besides the terminals.
    pub lexing: Lexing,
    /// Sorted by symbol.
    pub guards: Vec<Guard>,
    /// What messages call the written nonterminals and the tokens that have a `#[label]`.
    pub labels: BTreeMap<Symbol, String>,
    /// Each after the nonterminal that it is in.
    pub holes: Vec<(Symbol, Hole)>,
    /// The ANTLR `# Label` of each rule that has one, by its index.
    pub rule_labels: BTreeMap<usize, String>,
    /// By rule. Empty unless the first tree is the greedy one.
    pub turns: Vec<Turn>,
}

impl Bnf {
    /// The nonterminal that precedence has split `nonterminal` off, or else itself.
    pub fn written(&self, nonterminal: Symbol) -> Symbol {
        match self.nonterminals[nonterminal.index()].role {
            Role::Level(written) => written,
            Role::Written | Role::Helper(_) => nonterminal,
        }
    }

    /// The terminal that `symbol` is.
    pub fn terminal(&self, symbol: Symbol) -> &Terminal {
        &self.terminals[symbol.index() - self.nonterminals.len()]
    }

    /// Where each rule stands.
    pub fn rule_spans(&self) -> Vec<Span> {
        self.rules.iter().map(|rule| rule.span).collect()
    }

    /// The guard that `symbol` stands for, if any.
    pub fn guard(&self, symbol: Symbol) -> Option<&Guard> {
        let index = self.guards.binary_search_by_key(&symbol, |guard| guard.symbol).ok()?;
        Some(&self.guards[index])
    }
}

/// A `!x`, which matches nothing and holds unless `x` is the next token.
#[derive(Clone, Debug)]
pub struct Guard {
    /// A helper with one rule, which is empty. Equal guards share it.
    pub symbol: Symbol,
    /// What may not come next: sorted, and at least one.
    pub terminals: Vec<Symbol>,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// Its name. A helper is named after what it stands for, such as `("," item)*`.
    pub name: String,
    /// Its first definition or, without one, its first use.
    pub span: Span,
    /// Where it comes from.
    pub role: Role,
}

/// Where a nonterminal comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The grammar names it, or it is a template with arguments.
    Written,
    /// A group, option, repetition or guard, first used in a rule of this written nonterminal.
    Helper(Symbol),
    /// A part of this written nonterminal that precedence has split off, such as one level.
    Level(Symbol),
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Production {
    /// The left side.
    pub lhs: Symbol,
    /// The right side.
    pub rhs: Vec<Symbol>,
    /// Its weight, from 0 to 1, with frequencies already normalised. None counts as 1.
    pub weight: Option<f64>,
    /// Which of its nonterminal's written alternatives this is; none if lowering made it.
    pub alternative: Option<u32>,
    /// Whether nothing is skipped between its symbols. A guard's rule never is tight.
    pub is_tight: bool,
    /// Whether it is made from a `#[prefer]` alternative. Its rivals are the other alternatives of
    /// the written nonterminal, which precedence may spread over several levels; the rule that
    /// leads from one level to the next is not marked.
    pub is_preferred: bool,
    /// Where it stands.
    pub span: Span,
}
