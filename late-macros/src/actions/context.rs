//! The arguments that `context` statements add to the generated functions.

use crate::input::{Input, is_punct};
use late_grammar::diagnostic::Diagnostic;
use late_grammar::read::notation::Notation;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashSet;

/// Parts of a signature or a call. Each item in them has its comma.
pub struct Context {
    /// `'input`, and the lifetimes that the types name.
    pub lifetimes: TokenStream,
    /// The names with their types.
    pub parameters: TokenStream,
    /// The names.
    pub arguments: TokenStream,
}

impl Context {
    pub fn new(input: &Input, notation: &Notation, errors: &mut Vec<Diagnostic>) -> Self {
        let mut context =
            Self { lifetimes: quote!('input,), parameters: quote!(), arguments: quote!() };
        let mut taken = HashSet::from(["input", "static", "_"].map(String::from));
        let mut names = HashSet::new();
        let has_types = notation.code.iter().any(|code| code.value_type.is_some());
        for written in &notation.contexts {
            let (text, span) = (&written.name.text, written.name.span);
            let (name, value_type) = (input.code(span), input.code(written.value_type));
            if text == "_" {
                errors.push(Diagnostic::error(span, "a context needs a name, for actions to use"));
                continue;
            } else if !names.insert(text) {
                errors
                    .push(Diagnostic::error(span, format!("there is already a context `{text}`")));
                continue;
            } else if !is_reference(value_type) {
                let error = Diagnostic::error(written.value_type, "a context must be a reference");
                errors.push(error.with_help("write `&mut` or `&` before its type"));
            } else if !has_types && errors.is_empty() {
                let error = Diagnostic::error(span, format!("no action can use `{text}`"));
                errors.push(error.with_help("actions need a rule with a type: `name -> Type = …`"));
            }
            context.add_lifetimes(value_type, &mut taken);
            context.parameters.extend(quote!(#name: #value_type,));
            context.arguments.extend(quote!(#name,));
        }
        context
    }

    /// Adds the lifetimes in `value_type` that are not `taken`, nor bound by a `for<…>` in it.
    fn add_lifetimes(&mut self, value_type: &TokenStream, taken: &mut HashSet<String>) {
        let (mut trees, mut is_binding) = (value_type.clone().into_iter(), false);
        while let Some(tree) = trees.next() {
            match &tree {
                TokenTree::Group(group) => self.add_lifetimes(&group.stream(), taken),
                TokenTree::Ident(word) if word == "for" => is_binding = true,
                _ if is_punct(&tree, '>') => is_binding = false,
                _ if is_punct(&tree, '\'') => {
                    let name = trees.next().filter(|name| taken.insert(name.to_string()));
                    self.lifetimes
                        .extend(name.filter(|_| !is_binding).map(|it| quote!(#tree #it,)));
                }
                _ => {}
            }
        }
    }
}

fn is_reference(value_type: &TokenStream) -> bool {
    match value_type.clone().into_iter().next() {
        // Another macro's `$type` arrives in invisible brackets.
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_reference(&group.stream())
        }
        first => first.is_some_and(|first| is_punct(&first, '&')),
    }
}
