//! What the runtime needs to keep a repaired input from actions, and the arms of `#[broken]` alternatives.

use super::arms::Arms;
use super::local;
use super::reads::Reads;
use super::values::has_name;
use late_grammar::bnf::{Production, Role};
use late_grammar::lower::Step;
use late_grammar::read::notation::AlternativeCode;
use late_grammar::tables::Symbol;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::HashMap;

impl Arms<'_> {
    /// Adds each placeholder to the rules' `arms` and `plans`. Returns an expression for the runtime's
    /// `Actions`.
    pub fn add_placeholders(
        &self,
        arms: &mut TokenStream,
        plans: &mut Vec<TokenStream>,
    ) -> TokenStream {
        let (bnf, late) = (&self.lowered.bnf, &self.input.late);
        let definitions = self.notation.model.definitions.iter().zip(&self.notation.code);
        let by_name: HashMap<_, _> = definitions
            .filter_map(|(it, code)| Some((it.name.text.as_str(), code.placeholder.as_ref()?)))
            .collect();
        let is_typed = |&symbol: &Symbol| {
            bnf.nonterminals[symbol.index()].role == Role::Written
                && self.values.stack(symbol).is_some()
        };
        let typed: Vec<_> =
            (0..bnf.nonterminals.len() as u32).map(Symbol).filter(is_typed).collect();
        let mut placeholders = Vec::new();
        for &symbol in &typed {
            let name = match self.lowered.instance(symbol) {
                Some(instance) => &self.notation.model.definitions[instance.definition].name.text,
                None => &bnf.nonterminals[symbol.index()].name,
            };
            if let Some(code) = by_name.get(name.as_str()) {
                let number = Literal::usize_unsuffixed(plans.len());
                let (body, plan) = self.placeholder(symbol, code);
                arms.extend(quote!(#number => { #body }));
                plans.push(plan);
                placeholders.push(symbol);
            }
        }
        let rules = bnf.rules.iter().zip(&self.lowered.steps).enumerate();
        let reads = rules.flat_map(|(number, (rule, &step))| {
            self.reads(rule, step).into_iter().map(move |child| {
                let [rule, child] = [number, child].map(Literal::usize_unsuffixed);
                quote!([#rule, #child])
            })
        });
        let [typed, placeholders] = [typed, placeholders]
            .map(|all| all.into_iter().map(|it| Literal::u32_unsuffixed(it.0)));
        quote!(#late::__private::Actions {
            reads: &[#(#reads),*],
            typed: &[#(#typed),*],
            placeholders: &[#(#placeholders),*],
        })
    }

    /// The code for the placeholder of `lhs`, and its plan.
    fn placeholder(&self, lhs: Symbol, code: &AlternativeCode) -> (TokenStream, TokenStream) {
        let (stack, bnf, variable) = (self.values.stack(lhs), &self.lowered.bnf, local("rule"));
        // If it fails, the error takes its name from one of the real rules.
        let number = bnf.rules.iter().position(|it| bnf.written(it.lhs) == lhs).unwrap_or(0);
        let rule = Production { lhs, rhs: Vec::new(), ..bnf.rules[number].clone() };
        let (mut reads, number) = (Reads::new(bnf, &rule), number as u32);
        let action = code.action.map(|action| self.action(&rule, code, action, &mut reads));
        let renumbering =
            matches!(action, Some((_, true))).then(|| quote!(let #variable = #number;));
        let (value, (bindings, plan)) = (action.map(|it| it.0), reads.finish());
        (quote!(#bindings #renumbering #stack.push(#value);), plan)
    }

    /// The children whose text the value of `rule` needs. The number of its children plus `n` stands for
    /// the text from the `n`-th to the end.
    fn reads(&self, rule: &Production, step: Step) -> Vec<usize> {
        let first = match step {
            _ if self.values.stack(rule.lhs).is_none() => return Vec::new(),
            Step::Forward | Step::Absent | Step::NoItems | Step::Guard => return Vec::new(),
            Step::NextItem { start } => start,
            Step::Present | Step::FirstItem | Step::Group | Step::Written { .. } => 0,
        };
        let code = match step {
            Step::Written { definition, alternative } => {
                Some(&self.notation.code[definition].alternatives[alternative])
            }
            _ => None,
        };
        let mut children: Vec<_> = match code.filter(|code| code.action.is_some()) {
            Some(code) => {
                let named = code.bindings.iter().filter(|it| has_name(self.input, it.value));
                named.map(|binding| binding.element).collect()
            }
            None => {
                let counted =
                    (first..rule.rhs.len()).filter(|&it| self.values.counts(rule.rhs[it]));
                match Vec::from_iter(counted) {
                    none if none.is_empty() => return vec![rule.rhs.len() + first],
                    some => some,
                }
            }
        };
        children.retain(|&child| self.values.stack(rule.rhs[child]).is_none());
        children
    }
}
