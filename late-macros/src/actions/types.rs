//! The rules' types, and the checks on their actions and bindings.

use crate::input::Input;
use late_grammar::diagnostic::Diagnostic;
use late_grammar::read::notation::{AlternativeCode, Notation};
use proc_macro2::TokenStream;
use std::collections::{HashMap, HashSet};

/// The type of each rule that has one.
pub struct Types<'a>(HashMap<String, &'a TokenStream>);

impl<'a> Types<'a> {
    pub fn new(input: &'a Input, notation: &Notation, errors: &mut Vec<Diagnostic>) -> Self {
        let definitions = || notation.model.definitions.iter().zip(&notation.code);
        let mut types = HashMap::new();
        for (definition, code) in definitions() {
            let (name, Some(span)) = (definition.name.text.as_str(), code.value_type) else {
                continue;
            };
            if types.insert(name.to_owned(), input.code(span)).is_some() {
                let error = Diagnostic::error(span, format!("`{name}` already has a type"));
                errors.push(error.with_help("more alternatives are added with `name = …;`"));
            }
        }
        for (definition, code) in definitions() {
            let name = definition.name.text.as_str();
            let has_action =
                code.alternatives.iter().chain(&code.placeholder).any(|it| it.action.is_some());
            if has_action && !types.contains_key(name) {
                let message = format!("`{name}` has an action, but no type");
                let error = Diagnostic::error(definition.name.span, message);
                errors.push(error.with_help(format!("write `{name} -> Type = …`")));
            }
            errors.extend(code.alternatives.iter().filter_map(|it| check_bindings(input, it)));
        }
        Self(types)
    }

    pub fn of(&self, rule: &str) -> Option<&'a TokenStream> {
        self.0.get(rule).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn check_bindings(input: &Input, code: &AlternativeCode) -> Option<Diagnostic> {
    let elements = code.bindings.iter().flat_map(|it| [it.value].into_iter().chain(it.range));
    let mut seen = HashSet::new();
    code.range.into_iter().chain(elements).find_map(|span| {
        let name = input.code(span).to_string();
        if code.action.is_none() {
            let error = Diagnostic::error(span, format!("no action uses the binding `{name}`"));
            return Some(
                error.with_help("end the alternative with `{ … }`, or remove the binding"),
            );
        }
        let message = format!("`{name}` is bound twice in this alternative");
        (name != "_" && !seen.insert(name)).then(|| Diagnostic::error(span, message))
    })
}
