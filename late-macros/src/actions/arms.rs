//! What each rule does to the stacks.

use super::parameters::{Aliases, arguments, mention};
use super::reads::Reads;
use super::values::{Values, has_name};
use super::{Context, local};
use crate::input::{Input, is_punct};
use late_grammar::bnf::Production;
use late_grammar::diagnostic::Span;
use late_grammar::lower::{Lowered, Step};
use late_grammar::read::notation::{AlternativeCode, Notation};
use late_grammar::tables::Symbol;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span as RustSpan, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::HashMap;

pub struct Arms<'a> {
    pub input: &'a Input,
    pub notation: &'a Notation,
    pub lowered: &'a Lowered,
    pub context: &'a Context,
    pub values: &'a Values<'a>,
}

/// Rules with equal keys share an arm.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// A nonterminal, and the number of its alternative.
    Written(Symbol, u32),
    Helper(String),
}

impl Arms<'_> {
    /// The match arms for the rules that have anything to do, and each rule's plan.
    pub fn all(&self) -> (TokenStream, Vec<TokenStream>) {
        // Each with its rules' numbers, its code, and its plan.
        let mut arms: Vec<(Vec<usize>, TokenStream, TokenStream)> = Vec::new();
        let (mut by_key, mut plans) = (HashMap::new(), Vec::new());
        let rules = self.lowered.bnf.rules.iter().zip(&self.lowered.steps);
        for (number, (rule, &step)) in rules.enumerate() {
            let key = match rule.alternative {
                Some(alternative) => Key::Written(self.lowered.bnf.written(rule.lhs), alternative),
                None => {
                    let (code, plan) = self.arm(rule, step);
                    Key::Helper(format!("{code} {plan}"))
                }
            };
            let index = *by_key.entry(key).or_insert_with(|| {
                let (code, plan) = self.arm(rule, step);
                arms.push((Vec::new(), code, plan));
                arms.len() - 1
            });
            arms[index].0.push(number);
            plans.push(arms[index].2.clone());
        }
        let arms = arms.iter().filter(|(_, code, _)| !code.is_empty()).map(|(numbers, code, _)| {
            let runs = numbers.chunk_by(|one, next| one + 1 == *next).map(|run| {
                let [first, last] = [run[0], run[run.len() - 1]].map(Literal::usize_unsuffixed);
                quote!(#first..=#last)
            });
            quote!(#(#runs)|* => { #code })
        });
        (arms.collect(), plans)
    }

    /// The code for `rule`, and its plan.
    fn arm(&self, rule: &Production, step: Step) -> (TokenStream, TokenStream) {
        let mut reads = Reads::new(&self.lowered.bnf, rule);
        let body = self.body(rule, step, &mut reads);
        if body.is_empty() {
            return (body, quote!(Plan::NOTHING));
        }
        let (bindings, plan) = reads.finish();
        (quote!(#bindings #body), plan)
    }

    fn body(&self, rule: &Production, step: Step, reads: &mut Reads) -> TokenStream {
        let Some(stack) = self.values.stack(rule.lhs) else { return self.pops(rule, 0) };
        let (late, lengths) = (&self.input.late, local("lengths"));
        let value = match step {
            Step::Forward => return self.pops(rule, 1),
            Step::NoItems => return quote!(#lengths.push(0);),
            Step::FirstItem => {
                let push = self.push_item(rule, 0, 0, reads);
                return quote!(#push #lengths.push(1););
            }
            Step::NextItem { start } => {
                let push = self.push_item(rule, 1, start, reads);
                return quote!(#push #late::__private::lengthen(&mut #lengths););
            }
            Step::Absent => quote!(::core::option::Option::None),
            Step::Present => {
                let item = self.sequence(rule, 0, reads);
                quote!(::core::option::Option::Some(#item))
            }
            Step::Written { definition, alternative } => {
                let code = &self.notation.code[definition].alternatives[alternative];
                match code.action {
                    Some(action) => match self.action(rule, code, action, reads) {
                        (value, false) => value,
                        // Its `?` must leave the loop, and not a closure.
                        (value, true) => {
                            let pops = self.pops(rule, 0);
                            return quote!(#pops #stack.push(#value););
                        }
                    },
                    None => return self.pass_on(rule, &stack, reads),
                }
            }
            Step::Guard => return TokenStream::new(),
            Step::Group => return self.pass_on(rule, &stack, reads),
        };
        let pops = self.pops(rule, 0);
        quote!(#pops #late::__private::push(&mut #stack, || #value);)
    }

    /// Leaves on a repetition's stack, in place of the children from `first` on, the item that begins at
    /// `start`.
    fn push_item(
        &self,
        rule: &Production,
        first: usize,
        start: usize,
        reads: &mut Reads,
    ) -> TokenStream {
        let stack = self.values.stack(rule.lhs).expect("a repetition with a value has a stack");
        let is_bare = |symbol: &Symbol| self.values.stack(*symbol).is_none();
        if rule.rhs[first..start].iter().all(is_bare) && self.lies_on(&stack, &rule.rhs[start..]) {
            return TokenStream::new();
        }
        let (pops, item) = (self.pops(rule, first), self.sequence(rule, start, reads));
        let late = &self.input.late;
        quote!(#pops #late::__private::push(&mut #stack, || #item);)
    }

    /// Whether the value of the sequence of `symbols` is on top of `stack` already.
    fn lies_on(&self, stack: &Ident, symbols: &[Symbol]) -> bool {
        let mut counted = symbols.iter().filter(|&&symbol| self.values.counts(symbol));
        let (Some(&only), None) = (counted.next(), counted.next()) else { return false };
        self.values.stack(only).as_ref() == Some(stack) && !self.values.is_list(only)
    }

    /// Takes the values of the children from `first` on off their stacks.
    fn pops(&self, rule: &Production, first: usize) -> TokenStream {
        let (late, lengths) = (&self.input.late, local("lengths"));
        let children = rule.rhs.iter().enumerate().skip(first).rev();
        let pops = children.filter_map(|(index, &symbol)| {
            let (stack, variable) = (self.values.stack(symbol)?, child_variable(index));
            Some(match self.values.is_list(symbol) {
                true => {
                    quote!(let #variable = #late::__private::pop_list(&mut #stack, &mut #lengths);)
                }
                false => quote!(let #variable = #late::__private::pop(&mut #stack);),
            })
        });
        pops.collect()
    }

    fn child(&self, rule: &Production, index: usize, reads: &mut Reads) -> TokenStream {
        match self.values.stack(rule.rhs[index]) {
            Some(_) => child_variable(index).into_token_stream(),
            None => text_at(reads.child(index)),
        }
    }

    /// The value of the children from `first` on.
    fn sequence(&self, rule: &Production, first: usize, reads: &mut Reads) -> TokenStream {
        let counted = (first..rule.rhs.len()).filter(|&index| self.values.counts(rule.rhs[index]));
        match &counted.map(|index| self.child(rule, index, reads)).collect::<Vec<_>>()[..] {
            [] if first == 0 => text_at(reads.whole()),
            [] => {
                let (start, whole) = (reads.child(first), reads.whole());
                text_at(quote!(#start.start..#whole.end))
            }
            [only] => only.clone(),
            several => quote!((#(#several),*)),
        }
    }

    /// Makes the children's value the rule's. A mismatch of types is shown at the alternative.
    fn pass_on(&self, rule: &Production, stack: &Ident, reads: &mut Reads) -> TokenStream {
        if self.lies_on(stack, &rule.rhs) {
            return TokenStream::new();
        }
        let (pops, sequence) = (self.pops(rule, 0), self.sequence(rule, 0, reads));
        let expected = self.values.type_of(rule.lhs);
        let found = Ident::new("found", self.generated_at(rule.span));
        quote! {
            #pops
            let #found = #sequence;
            let value: #expected = #found;
            #stack.push(value);
        }
    }

    /// Marks code as generated, which lints pass over, while errors in it are shown at `span`.
    fn generated_at(&self, span: Span) -> RustSpan {
        RustSpan::mixed_site().located_at(self.input.ends(span).0)
    }

    /// Runs an action in a closure, which is what `return` and `?` then leave. Says whether it may fail.
    pub fn action(
        &self,
        rule: &Production,
        code: &AlternativeCode,
        action: Span,
        reads: &mut Reads,
    ) -> (TokenStream, bool) {
        let late = &self.input.late;
        let mut bindings = TokenStream::new();
        let mut bind = |mutable: bool, name: Span, value: TokenStream| {
            let (first, _) = self.input.ends(Span { start: name.start - 1, ..name });
            let mutable = mutable.then(|| quote_spanned!(first=> mut));
            let name = self.input.code(name);
            bindings.extend(quote!(let #mutable #name = #value;));
        };
        if let Some(name) = code.range {
            bind(false, name, reads.whole());
        }
        for binding in &code.bindings {
            let index = binding.element;
            if has_name(self.input, binding.value) {
                bind(binding.mutable, binding.value, self.child(rule, index, reads));
            }
            if let Some(name) = binding.range {
                bind(false, name, reads.child(index));
            }
        }

        let value = self.values.type_of(rule.lhs);
        let (block, span) = (self.input.code(action), self.generated_at(action));
        let Aliases { outer, inner } = self.aliases(rule, block);
        bindings.extend(outer);
        let (block, is_fallible) = prepared(block, inner, span);
        if !is_fallible {
            return (
                quote_spanned!(span=> { #bindings #late::__private::run(|| -> #value #block) }),
                false,
            );
        }
        let (text, number, position, whole) =
            (local("_text"), local("rule"), reads.position(), reads.whole());
        let value = quote_spanned!(span=> {
            #bindings
            #[allow(unreachable_code)]
            let result = #late::__private::run(|| {
                #[allow(unused_imports)]
                use #late::__private::BoxCause as _;
                let result: ::core::result::Result<#value, _> = #block;
                #late::__private::Outcome(result).boxed()
            });
            result.map_err(|cause| {
                #late::__private::action_error((Self::grammar(), #number), (#text, #position, #whole), cause)
            })?
        });
        (value, true)
    }

    /// The aliases for the parameters that `action` mentions.
    fn aliases(&self, rule: &Production, action: &TokenStream) -> Aliases {
        let mut aliases = Aliases::default();
        for (parameter, argument) in arguments(self.notation, self.lowered, rule.lhs) {
            if let Some(name) = mention(action, parameter) {
                aliases.add(&name, &self.values.type_of(argument), &self.context.lifetimes);
            }
        }
        aliases
    }
}

fn text_at(bytes: TokenStream) -> TokenStream {
    let text = local("_text");
    quote!(&#text[#bytes])
}

fn child_variable(index: usize) -> Ident {
    local(&format!("_child{index}"))
}

/// The block of `action` with `items` in it and without a leading `?`, and whether it had that.
fn prepared(action: &TokenStream, mut items: TokenStream, span: RustSpan) -> (Group, bool) {
    let Some(TokenTree::Group(block)) = action.clone().into_iter().next() else {
        unreachable!("an action is a block")
    };
    let mut trees = block.stream().into_iter().peekable();
    let is_fallible = trees.next_if(|first| is_punct(first, '?')).is_some();
    if !is_fallible && items.is_empty() {
        return (block, false);
    }
    items.extend(trees);
    let mut body = Group::new(Delimiter::Brace, items);
    body.set_span(span);
    (body, is_fallible)
}
