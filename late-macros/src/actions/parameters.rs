//! A template's parameters in Rust code, where each stands for the type of its argument's value.

use crate::input::{Input, is_punct};
use late_grammar::lower::Lowered;
use late_grammar::model::Parameter;
use late_grammar::read::notation::Notation;
use late_grammar::tables::Symbol;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// Notes in the model which parameters the templates' types mention.
pub fn mark_parameters(input: &Input, notation: &mut Notation) {
    let mut types = HashMap::new();
    for (definition, code) in notation.model.definitions.iter().zip(&notation.code) {
        types.extend(code.value_type.map(|span| (definition.name.text.clone(), input.code(span))));
    }
    for definition in &mut notation.model.definitions {
        let Some(value_type) = types.get(&definition.name.text) else { continue };
        for parameter in &mut definition.parameters {
            parameter.is_in_type = mention(value_type, parameter).is_some();
        }
    }
}

/// The parameters and their arguments in the rules of `lhs`; none unless it is an instance.
pub fn arguments<'a>(
    notation: &'a Notation,
    lowered: &'a Lowered,
    lhs: Symbol,
) -> impl Iterator<Item = (&'a Parameter, Symbol)> {
    lowered.instance(lhs).into_iter().flat_map(|instance| {
        let parameters = &notation.model.definitions[instance.definition].parameters;
        parameters.iter().zip(instance.arguments.iter().copied())
    })
}

/// The first identifier in `code` that is spelt like `parameter`.
pub fn mention(code: &TokenStream, parameter: &Parameter) -> Option<Ident> {
    code.clone().into_iter().find_map(|tree| match tree {
        TokenTree::Ident(name) => Some(name).filter(|name| is_spelt_like(name, parameter)),
        TokenTree::Group(group) => mention(&group.stream(), parameter),
        _ => None,
    })
}

fn is_spelt_like(name: &Ident, parameter: &Parameter) -> bool {
    name.to_string().trim_start_matches("r#") == parameter.name.text
}

/// `value_type` with `argument(index)` in place of each of `parameters`.
pub fn substitute(
    value_type: &TokenStream,
    parameters: &[Parameter],
    argument: &impl Fn(usize) -> TokenStream,
) -> TokenStream {
    let trees = Vec::from_iter(value_type.clone());
    let is_sign = |at: usize, sign| trees.get(at).is_some_and(|tree| is_punct(tree, sign));
    let replace = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => {
            let inner = substitute(&group.stream(), parameters, argument);
            let mut replaced = Group::new(group.delimiter(), inner);
            replaced.set_span(group.span());
            quote!(#replaced)
        }
        TokenTree::Ident(name) => {
            // `path::T`, `'T` and the `T` of `Trait<T = u8>` are other things of that name.
            let before = at.wrapping_sub(1);
            let is_other = is_sign(before, ':') && is_sign(at.wrapping_sub(2), ':')
                || is_sign(before, '\'')
                || is_sign(at + 1, '=');
            match parameters.iter().position(|it| !is_other && is_spelt_like(name, it)) {
                Some(index) => argument(index),
                None => quote!(#name),
            }
        }
        _ => quote!(#tree),
    };
    trees.iter().enumerate().map(replace).collect()
}

/// Type aliases that let an action name parameters. Unlike substitution, they leave a variable or
/// a field of the same name alone.
#[derive(Default)]
pub struct Aliases {
    /// For the block around the action. Here an argument's type means what it does elsewhere, even
    /// if it has a parameter's name.
    pub outer: TokenStream,
    /// For the action's own block.
    pub inner: TokenStream,
}

impl Aliases {
    /// Makes `name` stand for `value_type`, which may hold `lifetimes`.
    pub fn add(&mut self, name: &Ident, value_type: &TokenStream, lifetimes: &TokenStream) {
        let hidden = format_ident!("__ArgumentFor{}", name, span = proc_macro2::Span::mixed_site());
        let allow = quote!(#[allow(dead_code, non_camel_case_types, unused_lifetimes)]);
        self.outer.extend(quote!(#allow type #hidden<#lifetimes> = #value_type;));
        self.inner.extend(quote!(#allow type #name<#lifetimes> = #hidden<#lifetimes>;));
    }
}
