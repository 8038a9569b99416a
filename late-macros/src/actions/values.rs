//! Which symbols have a value on a stack, and of which type.
//!
//! A terminal or a rule without a type stands for its text, which needs no stack. A helper builds a
//! value only if some action can see it.

use super::{Types, local};
use crate::input::Input;
use late_grammar::bnf::{Bnf, Role};
use late_grammar::lower::{Lowered, Step};
use late_grammar::read::notation::Notation;
use late_grammar::tables::Symbol;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

pub struct Values<'a> {
    bnf: &'a Bnf,
    /// By nonterminal: an index into `stacks`.
    stack_of: Vec<Option<usize>>,
    /// The type of each stack. Values leave in the reverse order of their coming, so all symbols
    /// of one type can share a stack.
    stacks: Vec<TokenStream>,
    by_type: HashMap<String, usize>,
}

impl<'a> Values<'a> {
    pub fn new(input: &Input, notation: &Notation, types: &Types, lowered: &'a Lowered) -> Self {
        let bnf = &lowered.bnf;
        let stack_of = vec![None; bnf.nonterminals.len()];
        let mut values = Self { bnf, stack_of, stacks: Vec::new(), by_type: HashMap::new() };
        for (index, nonterminal) in bnf.nonterminals.iter().enumerate() {
            values.stack_of[index] = match nonterminal.role {
                Role::Written => types.of(&nonterminal.name).map(|it| values.intern(it.clone())),
                Role::Level(written) => values.stack_of[written.index()],
                Role::Helper(_) => None,
            };
        }
        // A helper's parts are numbered before it, so their types are known by its turn.
        let seen = values.seen(input, notation, lowered);
        for (rule, step) in bnf.rules.iter().zip(&lowered.steps) {
            if !seen[rule.lhs.index()] || values.stack_of[rule.lhs.index()].is_some() {
                continue;
            }
            let item = |start: usize| values.sequence_type(&rule.rhs[start..]);
            let wrapped = |wrapper: TokenStream, item: TokenStream| quote!(#wrapper<#item>);
            let value = match *step {
                Step::Group => item(0),
                Step::Present => wrapped(quote!(::core::option::Option), item(0)),
                Step::FirstItem => wrapped(quote!(::std::vec::Vec), item(0)),
                Step::NextItem { start } => wrapped(quote!(::std::vec::Vec), item(start)),
                Step::Forward => values.type_of(rule.rhs[0]),
                Step::Written { .. } | Step::Guard | Step::Absent | Step::NoItems => continue,
            };
            values.stack_of[rule.lhs.index()] = Some(values.intern(value));
        }
        values
    }

    /// By nonterminal: whether it is a helper whose value is wanted.
    fn seen(&self, input: &Input, notation: &Notation, lowered: &Lowered) -> Vec<bool> {
        let mut seen = vec![false; self.bnf.nonterminals.len()];
        let rules = || self.bnf.rules.iter().zip(&lowered.steps);
        let is_written = |(_, step): &(_, &Step)| matches!(step, Step::Written { .. });
        let helpers_outermost_first = rules().rev().filter(|rule| !is_written(rule));
        for (rule, step) in rules().filter(is_written).chain(helpers_outermost_first) {
            let wanted = match *step {
                Step::Written { .. } if self.stack_of[rule.lhs.index()].is_none() => continue,
                Step::Written { definition, alternative } => {
                    let code = &notation.code[definition].alternatives[alternative];
                    let named = code.bindings.iter().filter(|it| has_name(input, it.value));
                    match code.action {
                        Some(_) => named.map(|binding| rule.rhs[binding.element]).collect(),
                        None => rule.rhs.clone(),
                    }
                }
                _ if !seen[rule.lhs.index()] => continue,
                Step::Forward => vec![rule.rhs[0]],
                Step::NextItem { start } => [&rule.rhs[..1], &rule.rhs[start..]].concat(),
                _ => rule.rhs.clone(),
            };
            for symbol in wanted {
                if let Some(nonterminal) = self.bnf.nonterminals.get(symbol.index()) {
                    seen[symbol.index()] = matches!(nonterminal.role, Role::Helper(_));
                }
            }
        }
        seen
    }

    fn intern(&mut self, value: TokenStream) -> usize {
        *self.by_type.entry(value.to_string()).or_insert_with(|| {
            self.stacks.push(value);
            self.stacks.len() - 1
        })
    }

    /// Each stack's variable and the type of its values.
    pub fn stacks(&self) -> impl Iterator<Item = (Ident, &TokenStream)> {
        self.stacks.iter().enumerate().map(|(index, value)| (variable(index), value))
    }

    /// The stack that holds the value of `symbol`.
    pub fn stack(&self, symbol: Symbol) -> Option<Ident> {
        self.index(symbol).map(variable)
    }

    fn index(&self, symbol: Symbol) -> Option<usize> {
        *self.stack_of.get(symbol.index())?
    }

    pub fn type_of(&self, symbol: Symbol) -> TokenStream {
        self.index(symbol).map_or_else(text_type, |index| self.stacks[index].clone())
    }

    /// Whether `symbol` is part of the value of a sequence: all but literals and guards are.
    pub fn counts(&self, symbol: Symbol) -> bool {
        match symbol.index().checked_sub(self.bnf.nonterminals.len()) {
            Some(terminal) => !self.bnf.terminals[terminal].is_literal(),
            None => self.bnf.guard(symbol).is_none(),
        }
    }

    fn sequence_type(&self, symbols: &[Symbol]) -> TokenStream {
        let counted = symbols.iter().filter(|&&symbol| self.counts(symbol));
        match &counted.map(|&symbol| self.type_of(symbol)).collect::<Vec<_>>()[..] {
            [] => text_type(),
            [only] => only.clone(),
            several => quote!((#(#several),*)),
        }
    }
}

/// Whether the binding at `span` is more than `_`.
pub fn has_name(input: &Input, span: late_grammar::diagnostic::Span) -> bool {
    input.code(span).to_string() != "_"
}

fn text_type() -> TokenStream {
    quote!(&'input str)
}

fn variable(stack: usize) -> Ident {
    local(&format!("stack{stack}"))
}
