//! Checks the tokens that are made from lines, and gives them and the brackets their numbers.

use super::Lowering;
use super::draft::is_terminal;
use crate::bnf::Lines;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Form, LayoutRole};
use crate::tables::Symbol;
use std::collections::BTreeMap;

impl Lowering<'_> {
    /// None unless the grammar has a `newline` token.
    pub(super) fn lines(&mut self) -> Option<Lines> {
        let [newline, indent, dedent] = LayoutRole::ALL.map(|role| self.layout_token(role));
        let brackets = self.brackets();
        let first_bracket = self.model.lexicon.brackets.first().map(|pair| pair[0].span);
        let place = |token: Option<(Symbol, Span)>| token.map(|(_, span)| span);
        for (user, span, needed, role) in [
            ("`indent`", place(indent), dedent, "dedent"),
            ("`dedent`", place(dedent), indent, "indent"),
            ("`indent`", place(indent), newline, "newline"),
            ("`brackets`", first_bracket, newline, "newline"),
        ] {
            if let (Some(span), None) = (span, needed) {
                let message = format!("{user} needs a token that is `{role}`");
                let help = format!("declare `token {} = {role};`", role.to_uppercase());
                self.diagnostics.push(Diagnostic::error(span, message).with_help(help));
            }
        }
        let indents = indent.zip(dedent).map(|(indent, dedent)| [indent.0, dedent.0]);
        Some(Lines { newline: newline?.0, indents, brackets })
    }

    fn layout_token(&mut self, role: LayoutRole) -> Option<(Symbol, Span)> {
        let mut tokens = self.model.lexicon.tokens.iter().filter_map(|token| match token.form {
            Some(Form::Layout(other, span)) if other == role => Some((&token.name.text, span)),
            _ => None,
        });
        let (name, span) = tokens.next()?;
        for (_, span) in tokens {
            let message = format!("the token `{name}` is already `{}`", role.word());
            self.diagnostics.push(Diagnostic::error(span, message));
        }
        Some((self.draft.numbered(self.defined(name)?), span))
    }

    fn brackets(&mut self) -> BTreeMap<Symbol, i8> {
        let mut steps = BTreeMap::new();
        for (element, step) in
            self.model.lexicon.brackets.iter().flat_map(|it| it.iter().zip([1, -1]))
        {
            let Some(symbol) = self.listed(element) else { continue };
            let message = if !is_terminal(symbol) {
                "a bracket is a literal or a token, not a rule"
            } else if *steps.entry(self.draft.numbered(symbol)).or_insert(step) != step {
                "a bracket cannot both open and close"
            } else {
                continue;
            };
            self.diagnostics.push(Diagnostic::error(element.span, message));
        }
        steps
    }
}
