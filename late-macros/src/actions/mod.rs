//! The loop that runs a grammar's actions.
//!
//! The runtime hands out the rules of the chosen tree, children first. Each rule pops its children's
//! values and pushes its own, on one stack for each type: nothing recurses and nothing is boxed.

mod arms;
mod context;
mod parameters;
mod placeholders;
mod reads;
mod types;
mod values;

pub use context::Context;
pub use parameters::mark_parameters;
pub use types::Types;

use crate::input::Input;
use crate::report::Report;
use arms::Arms;
use late_grammar::diagnostic::Diagnostic;
use late_grammar::lower::Lowered;
use late_grammar::read::notation::Notation;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use values::Values;

/// The function `__reduce`, which returns a tuple with a place for each entry point's value, `__plans`,
/// which says what each rule reads, and `__actions`, for repaired inputs. `None` after an error.
pub fn evaluator(
    input: &Input,
    notation: &Notation,
    types: &Types,
    context: &Context,
    lowered: &Lowered,
    report: &mut Report,
) -> Option<TokenStream> {
    if types.is_empty() {
        return Some(TokenStream::new());
    }
    let late = &input.late;
    let values = Values::new(input, notation, types, lowered);
    if let Some(span) = values.oversized {
        let message = "the type of this is too large: templates nest it in itself too often";
        report.inline(&[Diagnostic::error(span, message)]);
        return None;
    }
    let writer = Arms { input, notation, lowered, context, values: &values };
    let (mut arms, mut plans) = writer.all();
    let actions = writer.add_placeholders(&mut arms, &mut plans);
    let [reductions, start, text, rule, lengths] =
        ["reductions", "start", "_text", "rule", "lengths"].map(local);
    let lengths =
        values.has_lists().then(|| quote!(let mut #lengths = ::std::vec::Vec::<usize>::new();));
    let stacks = values
        .stacks()
        .map(|(name, value)| quote!(let mut #name = ::std::vec::Vec::<#value>::new();));
    let results = lowered.bnf.starts.iter().map(|&(symbol, _)| match values.stack(symbol) {
        Some(stack) => {
            let (value, number) = (values.type_of(symbol), symbol.0);
            let is_start = quote!(#start.index() == #number as usize);
            let result =
                quote!(if #is_start { #stack.pop() } else { ::core::option::Option::None });
            (quote!(::core::option::Option<#value>), result)
        }
        None => (quote!(()), quote!(())),
    });
    let (result_types, results): (Vec<_>, Vec<_>) = results.unzip();
    let Context { lifetimes, parameters, .. } = context;
    Some(quote! {
        fn __plans() -> &'static [#late::__private::Plan<'static>] {
            use #late::__private::{Plan, Read};
            const { &[#(#plans),*] }
        }

        fn __actions() -> &'static #late::__private::Actions {
            const { &#actions }
        }

        fn __reduce<#lifetimes>(
            mut #reductions: #late::__private::Reductions<'input>,
            #start: #late::Symbol,
            #parameters
        ) -> ::core::result::Result<(#(#result_types,)*), #late::Error> {
            #(#stacks)*
            #lengths
            let #text = #reductions.text();
            while let ::core::option::Option::Some(#rule) = #reductions.next_rule() {
                match #rule {
                    #arms
                    _ => {}
                }
            }
            ::core::result::Result::Ok((#(#results,)*))
        }
    })
}

/// A variable that actions cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
