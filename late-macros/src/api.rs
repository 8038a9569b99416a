//! The type that a grammar becomes, with its constants and functions.

use crate::actions::{Context, Types};
use crate::identifiers::{Kind, upper_case};
use crate::input::{Input, is_named};
use crate::tables;
use late_grammar::bnf::Role;
use late_grammar::diagnostic::Span;
use late_grammar::lower::Lowered;
use late_grammar::model::{ElementKind, Model, Text};
use late_grammar::read::notation::Notation;
use late_grammar::tables::{Symbol, Tables};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::HashSet;

pub struct Api<'a> {
    pub input: &'a Input,
    pub notation: &'a Notation,
    /// The notation's model, or the included file's.
    pub model: &'a Model,
    pub types: &'a Types<'a>,
    pub context: &'a Context,
    /// `None` after an error. The items are then stubs, so that their uses are not errors too.
    pub output: Option<&'a (Lowered, Tables)>,
    /// The function that runs the actions.
    pub evaluator: Option<TokenStream>,
}

/// A symbol that gets a constant.
struct Named<'a> {
    name: &'a str,
    kind: Kind,
    number: usize,
    span: Span,
}

impl Api<'_> {
    pub fn items(&self, name: &Text) -> TokenStream {
        let Input { late, visibility, .. } = self.input;
        let (attributes, shared) =
            (self.input.attributes(0, |_| true), self.input.shared_attributes());
        let undocumented = self.input.attributes(0, |group| is_named(group, &["doc"])).is_empty();
        let doc = undocumented.then(|| quote!(#[doc = "A grammar."]));
        let name = self.input.code(name.span);
        let (constants, grammar, entries) = (self.constants(), self.grammar(), self.entries());
        quote! {
            #doc
            #attributes
            #[derive(Clone, Copy, Debug)]
            #visibility struct #name;

            #shared
            impl #name {
                #constants

                /// The compiled grammar.
                #[must_use]
                pub fn grammar() -> &'static #late::Grammar {
                    #grammar
                }

                /// A new parser for the grammar.
                #[must_use]
                pub fn parser() -> #late::Parser {
                    #late::Parser::new(Self::grammar())
                }

                #entries
            }
        }
    }

    fn grammar(&self) -> TokenStream {
        let late = &self.input.late;
        let Some((_, tables)) = self.output else { return quote!(::core::unreachable!()) };
        let tables = tables::expression(late, tables);
        let functions = tables::functions(self.input, &self.model.lexicon);
        quote! {
            #functions
            {
                use #late::__private::tables::*;
                static TABLES: Tables = #tables;
                static GRAMMAR: #late::Grammar = #late::__private::static_grammar(&TABLES);
                &GRAMMAR
            }
        }
    }

    fn constants(&self) -> TokenStream {
        let late = &self.input.late;
        let symbols = match self.output {
            Some((lowered, _)) => compiled_symbols(lowered),
            None => written_symbols(self.model),
        };
        let names: Vec<_> = symbols.iter().map(|symbol| (symbol.name, symbol.kind)).collect();
        let constants = symbols.iter().zip(upper_case(&names)).map(|(symbol, constant)| {
            let (constant, doc) = (format_ident!("{constant}"), self.doc(symbol));
            let symbol = self.symbol(symbol.number as u32);
            quote!(#doc pub const #constant: #late::Symbol = #symbol;)
        });
        constants.collect()
    }

    /// An expression for the symbol with this `number`.
    pub fn symbol(&self, number: u32) -> TokenStream {
        let late = &self.input.late;
        let fingerprint = self.output.map_or(0, |(_, tables)| tables.fingerprint);
        quote!(#late::__private::symbol(#number, #fingerprint))
    }

    /// The symbol's doc comment, or else what it is.
    fn doc(&self, symbol: &Named) -> TokenStream {
        let (what, documented) = match symbol.kind {
            Kind::Rule => ("rule", Some(symbol.span.start)),
            Kind::Token => ("token", symbol.span.start.checked_sub(1)),
            Kind::Literal => ("literal", None),
        };
        let written = documented.filter(|_| self.notation.include.is_none());
        let written = written.map(|index| self.input.attributes(index, |_| true));
        written.filter(|doc| !doc.is_empty()).unwrap_or_else(|| {
            let text = format!("The {what} `` {} ``.", symbol.name.escape_debug());
            quote!(#[doc = #text])
        })
    }
}

fn compiled_symbols(lowered: &Lowered) -> Vec<Named<'_>> {
    let bnf = &lowered.bnf;
    let rules = bnf.nonterminals.iter().zip(0..).map(|(nonterminal, number)| {
        let is_named =
            nonterminal.role == Role::Written && lowered.instance(Symbol(number)).is_none();
        let kind = is_named.then_some(Kind::Rule);
        (&nonterminal.name, kind, nonterminal.span)
    });
    let terminals = bnf.terminals.iter().map(|terminal| {
        let kind = terminal.is_token().then_some(Kind::Token);
        let kind = kind.or(terminal.is_literal().then_some(Kind::Literal));
        (&terminal.name, kind, terminal.span)
    });
    let all = rules.chain(terminals).enumerate();
    all.filter_map(|(number, (name, kind, span))| Some(Named { name, kind: kind?, number, span }))
        .collect()
}

/// The symbols of a grammar that did not compile.
fn written_symbols(model: &Model) -> Vec<Named<'_>> {
    let rules = model.rules().map(|rule| (rule.name.text.as_str(), Kind::Rule));
    let tokens = model.lexicon.names().map(|name| (name.text.as_str(), Kind::Token));
    let mut symbols: Vec<_> = rules.chain(tokens).collect();
    let alternatives = model.definitions.iter().flat_map(|rule| &rule.alternatives);
    for element in alternatives.flat_map(|it| &it.elements) {
        element.walk(&mut |element| {
            if let ElementKind::Literal { text, .. } = &element.kind {
                symbols.push((text, Kind::Literal));
            }
        });
    }
    let mut seen = HashSet::new();
    symbols.retain(|&symbol| seen.insert(symbol));
    let nowhere = Span { start: u32::MAX, end: u32::MAX };
    symbols.into_iter().map(|(name, kind)| Named { name, kind, number: 0, span: nowhere }).collect()
}
