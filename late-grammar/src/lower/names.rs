//! Gives each name its symbol.

use super::Lowering;
use super::draft::is_terminal;
use crate::bnf::{Matcher, Role};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Element, ElementKind, Text};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// Each suggestion reads every name, so only this many errors get one.
const MAX_SUGGESTIONS: usize = 20;

/// Comparing two names is quadratic in their length.
const MAX_SUGGESTED_BYTES: usize = 64;

#[derive(Default)]
pub struct Names<'a> {
    /// The index and the left side of each definition that is no template.
    pub defined: Vec<(usize, Symbol)>,
    symbols: FxHashMap<&'a str, Symbol>,
    /// The stand-ins for undefined names.
    undefined: FxHashMap<&'a str, Symbol>,
    stand_ins: FxHashSet<Symbol>,
    /// How often a similar name has been looked for.
    searches: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn declare_names(&mut self) {
        let definitions = self.model.definitions.iter().enumerate();
        for (index, definition) in definitions.filter(|(_, it)| !it.is_template()) {
            let Text { text, span } = &definition.name;
            let new = || self.draft.nonterminal(text.clone(), *span, Role::Written);
            self.names.defined.push((index, *self.names.symbols.entry(text).or_insert_with(new)));
        }
        let holes = self.model.holes.iter();
        self.draft.holes = holes.map(|it| (self.names.symbols[&*it.rule], it.clone())).collect();
        self.declare_tokens();
        self.declare_templates();
    }

    /// Makes the terminal for a token, unless its name is taken.
    pub(super) fn declare_token(&mut self, name: &'a Text, matcher: Matcher) -> Option<Symbol> {
        let Text { text, span } = name;
        if let Some(&other) = self.names.symbols.get(text.as_str()) {
            let message = match is_terminal(other) {
                true => format!("the token `{text}` is declared twice"),
                false => format!("`{text}` is both a token and a rule"),
            };
            self.diagnostics.push(Diagnostic::error(*span, message));
            return None;
        }
        let symbol = self.draft.terminal(text.clone(), *span, matcher);
        self.names.symbols.insert(text, symbol);
        Some(symbol)
    }

    pub(super) fn starts(&mut self) -> Vec<(Symbol, Span)> {
        if self.model.starts.is_empty() {
            if let Some(first) = self.model.rules().next() {
                return vec![(self.names.defined[0].1, first.name.span)];
            }
            // A reader that failed has already said why there is no rule.
            if !self.has_failed() {
                let message = "the grammar has no rules, so it has no start symbol";
                self.diagnostics.push(Diagnostic::error(Span::default(), message));
            }
        }
        let (mut starts, mut seen) = (Vec::new(), FxHashSet::default());
        for Text { text, span } in &self.model.starts {
            let message = match self.names.symbols.get(text.as_str()) {
                _ if !seen.insert(text) => format!("`{text}` is already a start symbol"),
                Some(&symbol) if is_terminal(symbol) => {
                    format!("the start symbol `{text}` is a token, not a rule")
                }
                Some(&symbol) => {
                    starts.push((symbol, *span));
                    continue;
                }
                None => {
                    self.undefined(text, *span, format!("the start symbol `{text}` has no rules"));
                    continue;
                }
            };
            self.diagnostics.push(Diagnostic::error(*span, message));
        }
        starts
    }

    pub(super) fn name(&mut self, name: &'a str, span: Span) -> Symbol {
        if let Some(&symbol) = self.names.symbols.get(name) {
            return symbol;
        }
        if !self.model.undefined_is_empty {
            return self.undefined(name, span, format!("`{name}` is not defined"));
        }
        let symbol = self.draft.nonterminal(name.to_owned(), span, Role::Written);
        self.names.symbols.insert(name, symbol);
        symbol
    }

    /// The symbol for a name or a literal in a declaration, unless it is undefined.
    pub(super) fn listed(&mut self, element: &'a Element) -> Option<Symbol> {
        match &element.kind {
            ElementKind::Name(name) => {
                self.name(name, element.span);
                self.names.symbols.get(name.as_str()).copied()
            }
            ElementKind::Literal { text, ignore_case } => {
                Some(self.literal(text, *ignore_case, element.span))
            }
            _ => unreachable!("a declaration lists only literals and names"),
        }
    }

    /// A symbol for what has been reported as wrong, so that the rest of the grammar can be checked.
    pub(super) fn stand_in(&mut self, name: &str, span: Span) -> Symbol {
        let symbol = self.draft.nonterminal(name.to_owned(), span, Role::Written);
        self.names.stand_ins.insert(symbol);
        symbol
    }

    pub(super) fn is_stand_in(&self, symbol: Symbol) -> bool {
        self.names.stand_ins.contains(&symbol)
    }

    /// Reports the first use of an undefined name.
    fn undefined(&mut self, name: &'a str, span: Span, message: String) -> Symbol {
        if let Some(&symbol) = self.names.undefined.get(name) {
            return symbol;
        }
        let error = match self.templates.signature(name) {
            Some(signature) => {
                Diagnostic::error(span, format!("the template `{name}` needs arguments"))
                    .with_help(format!("use it in a rule, as in `{signature}`"))
            }
            None => {
                let help = self.closest(name).map(|other| format!("did you mean `{other}`?"));
                Diagnostic { help, ..Diagnostic::error(span, message) }
            }
        };
        self.diagnostics.push(error);
        let symbol = self.stand_in(name, span);
        self.names.undefined.insert(name, symbol);
        symbol
    }

    /// The defined name that `name` most likely stands for.
    pub(super) fn closest(&mut self, name: &str) -> Option<&'a str> {
        self.may_suggest().then(|| {
            closest(name, self.names.symbols.iter().map(|(&other, &symbol)| (symbol, other)))
        })?
    }

    /// Whether one more search for a similar name is affordable.
    pub(super) fn may_suggest(&mut self) -> bool {
        self.names.searches += 1;
        self.names.searches <= MAX_SUGGESTIONS
    }

    /// The symbol of a rule or a token.
    pub(super) fn defined(&self, name: &str) -> Option<Symbol> {
        self.names.symbols.get(name).copied()
    }
}

/// The one of `names` that is spelt most like `name`, if any is near. The lower rank wins a tie.
pub fn closest<'a, Rank: Ord>(
    name: &str,
    names: impl Iterator<Item = (Rank, &'a str)>,
) -> Option<&'a str> {
    if name.len() > MAX_SUGGESTED_BYTES {
        return None;
    }
    let (lower, tolerance) = (name.to_lowercase(), (name.chars().count() + 1) / 3);
    names
        .filter(|(_, other)| other.len().abs_diff(name.len()) <= tolerance)
        .map(|(rank, other)| (strsim::osa_distance(&lower, &other.to_lowercase()), rank, other))
        .min()
        .and_then(|(distance, _, other)| (distance <= tolerance).then_some(other))
}
