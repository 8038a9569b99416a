//! Which symbols have a value on a stack, and of which type.
//!
//! A terminal or a rule without a type stands for its text, which needs no stack. A helper builds a
//! value only if some action can see it. A repetition leaves its items on their stack, and its length on
//! another, until its parent takes them.

use super::parameters::{arguments, mention, substitute};
use super::{Types, local};
use crate::input::Input;
use late_grammar::bnf::{Bnf, Production, Role};
use late_grammar::diagnostic::Span;
use late_grammar::lower::{Lowered, Step};
use late_grammar::read::notation::Notation;
use late_grammar::tables::Symbol;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// Each template that an argument passes through can double the size of its type.
const MAX_TYPE_BYTES: usize = 100_000;

pub struct Values<'a> {
    bnf: &'a Bnf,
    /// By nonterminal: an index into `stacks`.
    stack_of: Vec<Option<usize>>,
    /// By nonterminal: whether it is a repetition, whose stack is that of its items.
    is_list: Vec<bool>,
    /// The type of each stack. Values leave in the reverse order of their coming, so all symbols
    /// of one type can share a stack.
    stacks: Vec<TokenStream>,
    by_type: HashMap<String, usize>,
    /// The first element whose type is too large to write.
    pub oversized: Option<Span>,
}

impl<'a> Values<'a> {
    pub fn new(input: &Input, notation: &Notation, types: &Types, lowered: &'a Lowered) -> Self {
        let bnf = &lowered.bnf;
        let stack_of = vec![None; bnf.nonterminals.len()];
        let (is_list, stacks, by_type) = (vec![false; stack_of.len()], Vec::new(), HashMap::new());
        let mut values = Self { bnf, stack_of, is_list, stacks, by_type, oversized: None };
        let written_type = |symbol: Symbol| match lowered.instance(symbol) {
            Some(instance) => types.of(&notation.model.definitions[instance.definition].name.text),
            None => types.of(&bnf.nonterminals[bnf.written(symbol).index()].name),
        };
        let seen = values.seen(input, notation, lowered, |symbol| written_type(symbol).is_some());
        // The parts of a helper or an instance are numbered before it, so their types are known.
        let mut rules = bnf.rules.iter().zip(&lowered.steps).peekable();
        for (nonterminal, symbol) in bnf.nonterminals.iter().zip((0..).map(Symbol)) {
            let own = Vec::from_iter(std::iter::from_fn(|| rules.next_if(|it| it.0.lhs == symbol)));
            let value = match (nonterminal.role, lowered.instance(symbol)) {
                (Role::Level(written), _) => {
                    values.stack_of[symbol.index()] = values.stack_of[written.index()];
                    continue;
                }
                (Role::Written, None) => written_type(symbol).cloned(),
                (Role::Written, Some(instance)) => written_type(symbol).map(|written| {
                    let parameters = &notation.model.definitions[instance.definition].parameters;
                    substitute(written, parameters, &|at| values.type_of(instance.arguments[at]))
                }),
                (Role::Helper(_), _) if !seen[symbol.index()] => None,
                (Role::Helper(_), _) => {
                    let value = own.iter().find_map(|it| values.helper_type(it.0, *it.1));
                    values.is_list[symbol.index()] =
                        value.is_some() && own.iter().any(|it| is_of_repetition(*it.1));
                    value
                }
            };
            values.stack_of[symbol.index()] = value.map(|it| values.intern(it, nonterminal.span));
        }
        values
    }

    /// The type of a helper, or of a repetition's items, if this rule of it tells.
    fn helper_type(&self, rule: &Production, step: Step) -> Option<TokenStream> {
        let item = |start: usize| self.sequence_type(&rule.rhs[start..]);
        Some(match step {
            Step::Group | Step::FirstItem => item(0),
            Step::Present => {
                let item = item(0);
                quote!(::core::option::Option<#item>)
            }
            Step::NextItem { start } => item(start),
            Step::Forward => self.stacks[self.index(rule.rhs[0])?].clone(),
            Step::Written { .. } | Step::Guard | Step::Absent | Step::NoItems => return None,
        })
    }

    /// By nonterminal: whether it is a helper whose value or type is wanted.
    fn seen(
        &self,
        input: &Input,
        notation: &Notation,
        lowered: &Lowered,
        has_type: impl Fn(Symbol) -> bool,
    ) -> Vec<bool> {
        let mut seen = vec![false; self.bnf.nonterminals.len()];
        let rules = || self.bnf.rules.iter().zip(&lowered.steps);
        let is_written = |(_, step): &(_, &Step)| matches!(step, Step::Written { .. });
        let helpers_outermost_first = rules().rev().filter(|rule| !is_written(rule));
        for (rule, step) in rules().filter(is_written).chain(helpers_outermost_first) {
            let wanted = match *step {
                Step::Written { .. } if !has_type(rule.lhs) => continue,
                Step::Written { definition, alternative } => {
                    let code = &notation.code[definition].alternatives[alternative];
                    let named = code.bindings.iter().filter(|it| has_name(input, it.value));
                    let mut wanted = match code.action {
                        Some(_) => named.map(|binding| rule.rhs[binding.element]).collect(),
                        None => rule.rhs.clone(),
                    };
                    let action = code.action.map(|action| input.code(action));
                    for (parameter, argument) in arguments(notation, lowered, rule.lhs) {
                        let in_action = || action.and_then(|it| mention(it, parameter)).is_some();
                        wanted.extend((parameter.is_in_type || in_action()).then_some(argument));
                    }
                    wanted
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

    fn intern(&mut self, mut value: TokenStream, span: Span) -> usize {
        let mut text = value.to_string();
        if text.len() > MAX_TYPE_BYTES {
            self.oversized.get_or_insert(span);
            (value, text) = Default::default();
        }
        *self.by_type.entry(text).or_insert_with(|| {
            self.stacks.push(value);
            self.stacks.len() - 1
        })
    }

    /// Each stack's variable and the type of its values.
    pub fn stacks(&self) -> impl Iterator<Item = (Ident, &TokenStream)> {
        self.stacks.iter().enumerate().map(|(index, value)| (variable(index), value))
    }

    /// The stack that holds the value of `symbol`, or its items.
    pub fn stack(&self, symbol: Symbol) -> Option<Ident> {
        self.index(symbol).map(variable)
    }

    fn index(&self, symbol: Symbol) -> Option<usize> {
        *self.stack_of.get(symbol.index())?
    }

    pub fn type_of(&self, symbol: Symbol) -> TokenStream {
        let value = self.index(symbol).map_or_else(text_type, |index| self.stacks[index].clone());
        if self.is_list(symbol) { quote!(::std::vec::Vec<#value>) } else { value }
    }

    pub fn is_list(&self, symbol: Symbol) -> bool {
        self.is_list.get(symbol.index()) == Some(&true)
    }

    pub fn has_lists(&self) -> bool {
        self.is_list.contains(&true)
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
pub fn has_name(input: &Input, span: Span) -> bool {
    input.code(span).to_string() != "_"
}

/// Whether a helper that has a rule with this `step` is a repetition.
fn is_of_repetition(step: Step) -> bool {
    matches!(step, Step::FirstItem | Step::NextItem { .. } | Step::Forward)
}

fn text_type() -> TokenStream {
    quote!(&'input str)
}

fn variable(stack: usize) -> Ident {
    local(&format!("stack{stack}"))
}
