//! The `grammar!` macro of `late-parser`, which is the crate to depend on.
//!
//! Rust tokens become the notation's tokens (`input`), `late-grammar` compiles them with the
//! `files` that they name, `late-runtime` checks them for `ambiguity`, and the results become Rust:
//! `tables`, `actions`, `api`, `entries` and `report`.

mod actions;
mod ambiguity;
mod api;
mod entries;
mod files;
mod identifiers;
mod input;
mod report;
mod tables;

use actions::{Context, Types};
use api::Api;
use input::Input;
use late_grammar::diagnostic::{Diagnostic, Span};
use late_grammar::read::notation;
use proc_macro2::TokenStream;
use quote::quote;
use report::Report;

/// Expands a grammar that follows the path of the `late` crate. Call it through `late::grammar!`.
#[proc_macro]
pub fn grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(&Input::new(tokens.into())).into()
}

fn expand(input: &Input) -> TokenStream {
    let mut diagnostics = Vec::new();
    let mut notation = notation::parse(&input.tokens, &mut diagnostics);
    actions::mark_parameters(input, &mut notation);
    let mut report = Report::new(input);
    let Some(name) = notation.name.clone() else {
        if diagnostics.is_empty() {
            let first = input.tokens.first().map_or(Span::default(), |token| token.span);
            let message = "a grammar begins with a header such as `pub grammar Name;`";
            diagnostics.push(Diagnostic::error(first, message));
        }
        report.inline(&diagnostics);
        return report.finish();
    };

    let types = Types::new(input, &notation, &mut diagnostics);
    let context = Context::new(input, &notation, &mut diagnostics);
    let included;
    let (model, output) = match &notation.include {
        Some(path) => {
            report.inline(&diagnostics);
            let output;
            (included, output) = files::compile_included(input, &notation, path, &mut report);
            (&included, output)
        }
        None => {
            let output =
                files::compile_inline(input, &mut notation, &types, diagnostics, &mut report);
            (&notation.model, output)
        }
    };

    let evaluator = output.as_ref().and_then(|(lowered, _)| {
        actions::evaluator(input, &notation, &types, &context, lowered, &mut report)
    });
    let output = output.as_ref().filter(|_| evaluator.is_some());
    let api = Api {
        input,
        notation: &notation,
        model,
        types: &types,
        context: &context,
        output,
        evaluator,
    };
    let (items, report) = (api.items(&name), report.finish());
    quote!(#items #report)
}
