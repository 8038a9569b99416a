//! The functions that parse from each entry point, and run its actions.

use crate::actions::Context;
use crate::api::Api;
use crate::identifiers::{Kind, upper_case};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

impl Api<'_> {
    /// The functions for the default entry point, and named ones for each.
    pub fn entries(&self) -> TokenStream {
        let first = self.model.rules().next().map(|definition| &definition.name);
        let starts = self.model.starts.iter().chain(first.filter(|_| self.model.starts.is_empty()));
        let starts: Vec<_> = starts.map(|start| (start.text.as_str(), Kind::Rule)).collect();
        let mut items = self.entry(0, starts.first().map_or("", |(name, _)| name), "");
        for (index, suffix) in upper_case(&starts).iter().enumerate() {
            let suffix = format!("_{}", suffix.to_lowercase());
            items.extend(self.entry(index, starts[index].0, &suffix));
        }
        items.extend(self.evaluator.clone());
        items
    }

    fn entry(&self, index: usize, name: &str, suffix: &str) -> TokenStream {
        let late = &self.input.late;
        let number = self.output.map_or(0, |(lowered, _)| lowered.bnf.starts[index].0.0);
        let symbol = self.symbol(number);
        let (parse, evaluate) = (format_ident!("parse{suffix}"), format_ident!("evaluate{suffix}"));
        let parse_doc = format!("Parses `text` as `` {} ``.", name.escape_debug());
        let parsed = quote!(Self::parser().start(#symbol).parse(text));
        let recover = format_ident!("recover{suffix}");
        let recover_doc = format!("{parse_doc} It is repaired wherever the grammar rejects it.");
        let recovered = quote!(Self::parser().start(#symbol).recover(text));
        let is_rule = || self.model.rules().any(|rule| rule.name.text == name);
        let Some(value) = self.types.of(name).filter(|_| is_rule()) else {
            return quote! {
                #[doc = #parse_doc]
                ///
                /// # Errors
                ///
                /// If the grammar rejects the text.
                pub fn #parse(text: &str) -> ::core::result::Result<#late::Parse<'_>, #late::Error> {
                    #parsed
                }

                #[doc = #recover_doc]
                ///
                /// # Errors
                ///
                /// If a limit is reached.
                pub fn #recover(text: &str) -> ::core::result::Result<#late::Recovery<'_>, #late::Error> {
                    #recovered
                }
            };
        };
        let evaluate_doc = format!("Runs the actions on a parse that starts at `{name}`.");
        let (first_tree, field) = (self.notation.first_tree, Literal::usize_unsuffixed(index));
        let Context { lifetimes, parameters, arguments } = self.context;
        let value_of = format_ident!("value_of{suffix}");
        let value_of_doc =
            format!("Runs the actions on one `tree` of `{name}`, parsed from `text`.");
        let body = |reductions: TokenStream| match self.output {
            Some(_) => quote! {
                let value = Self::__reduce(#late::__private::#reductions?, #symbol, #arguments)?.#field;
                ::core::result::Result::Ok(value.expect("the start symbol has a value"))
            },
            None => {
                quote!(::core::unreachable!("{:p}", &(#late::__private::#reductions, #arguments)))
            }
        };
        let plans = self.output.map_or(quote!(&[]), |_| quote!(Self::__plans()));
        let actions = self
            .output
            .map_or(quote!(&#late::__private::Actions::NONE), |_| quote!(Self::__actions()));
        let entry = quote!(Self::grammar(), #symbol, #plans);
        let read = body(quote!(text_reductions(text, #entry, #first_tree)));
        let evaluated = body(quote!(reductions(parse, #entry, #actions, #first_tree)));
        let valued = body(quote!(tree_reductions(tree, text, #entry, #actions)));
        quote! {
            #[doc = #parse_doc]
            ///
            /// # Errors
            ///
            /// If the grammar rejects the text or finds it ambiguous, or if an action fails.
            pub fn #parse<#lifetimes>(text: &'input str, #parameters) -> ::core::result::Result<#value, #late::Error> {
                #read
            }

            #[doc = #recover_doc]
            ///
            /// There is a value beside the errors, unless an action fails, the text is ambiguous, or
            /// something is broken that has no `#[broken]` alternative around it.
            ///
            /// # Errors
            ///
            /// If a limit is reached.
            #[allow(clippy::type_complexity)]
            pub fn #recover<#lifetimes>(
                text: &'input str,
                #parameters
            ) -> ::core::result::Result<(::core::option::Option<#value>, ::std::vec::Vec<#late::Error>), #late::Error> {
                #late::__private::value_and_errors(#recovered?, |parse| Self::#evaluate(parse, #arguments))
            }

            #[doc = #evaluate_doc]
            ///
            /// # Errors
            ///
            /// If the parse is ambiguous or has another start, or if an action fails.
            pub fn #evaluate<#lifetimes>(
                parse: #late::Parse<'input>,
                #parameters
            ) -> ::core::result::Result<#value, #late::Error> {
                #evaluated
            }

            #[doc = #value_of_doc]
            ///
            /// # Errors
            ///
            /// If the tree is of another grammar, symbol or text, or if an action fails.
            pub fn #value_of<#lifetimes>(
                tree: &#late::Tree<'_>,
                text: &'input str,
                #parameters
            ) -> ::core::result::Result<#value, #late::Error> {
                #valued
            }
        }
    }
}
