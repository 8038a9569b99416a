//! Grammars that a program puts together.

use super::Loader;
use crate::base::{Error, Grammar};
use late_grammar::diagnostic::{Diagnostic, Span, printable};
use late_grammar::model::{
    Alternative, Definition, Element, ElementKind, Modal, Model, Skip, Text, Token,
};
use late_grammar::tables::Reading;
use std::collections::HashSet;

/// A grammar put together rule by rule, from [`Grammar::builder`].
///
/// A symbol of a right side is a nonterminal if it has a rule, a token if it is declared as one,
/// and otherwise a literal. One in double quotes, such as `"\"sum\""`, is always a literal.
/// Diagnostics point into a listing with one line for each call.
///
/// ```
/// # use late_runtime as late;
/// use late::{Grammar, Parser};
///
/// let grammar = Grammar::builder()
///     .skip(r"\s+")
///     .token("NUMBER", "[0-9]+")
///     .rule("sum", ["sum", "+", "NUMBER"])
///     .rule("sum", ["NUMBER"])
///     .build()?;
/// Parser::new(&grammar).recognize("1 + 23")?;
/// # Ok::<(), late::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    /// Every symbol of a right side is a name here, since later calls may define it.
    model: Model,
    listing: String,
}

impl GrammarBuilder {
    /// Adds a rule. The first one's left side is the start symbol, unless [`start`](Self::start)
    /// names another.
    pub fn rule<'s>(&mut self, lhs: &str, rhs: impl IntoIterator<Item = &'s str>) -> &mut Self {
        self.add_rule(lhs, rhs, None)
    }

    /// Adds a rule with a weight. If any weight exceeds 1, they are all frequencies, and are
    /// normalised for each left side.
    pub fn weighted_rule<'s>(
        &mut self,
        lhs: &str,
        rhs: impl IntoIterator<Item = &'s str>,
        weight: f64,
    ) -> &mut Self {
        self.add_rule(lhs, rhs, Some(weight))
    }

    /// Declares a token that matches the regular expression `pattern`.
    pub fn token(&mut self, name: &str, pattern: &str) -> &mut Self {
        let (name, pattern) = (self.list("token ", name), self.list(" = ", pattern));
        self.model.lexicon.tokens.push(Token {
            name,
            form: Some(pattern.into()),
            modal: Modal::default(),
        });
        self.end_line()
    }

    /// Declares a token that only your own lexer supplies.
    pub fn external_token(&mut self, name: &str) -> &mut Self {
        let name = self.list("token ", name);
        self.model.lexicon.tokens.push(Token { name, form: None, modal: Modal::default() });
        self.end_line()
    }

    /// Lets text that matches the regular expression `pattern` stand between tokens.
    pub fn skip(&mut self, pattern: &str) -> &mut Self {
        let pattern = self.list("skip ", pattern);
        self.model.lexicon.skips.push(Skip {
            name: None,
            form: pattern.into(),
            modal: Modal::default(),
        });
        self.end_line()
    }

    /// Reads input as words between white space, rather than with the lexer.
    pub fn words(&mut self) -> &mut Self {
        self.model.reading = Reading::Words;
        self.listing.push_str("words");
        self.end_line()
    }

    /// Adds an entry point. The first is the default start symbol.
    pub fn start(&mut self, name: &str) -> &mut Self {
        let name = self.list("start ", name);
        self.model.starts.push(name);
        self.end_line()
    }

    /// Compiles the grammar. [`Loader::build`] takes limits, and gives the warnings too.
    ///
    /// # Errors
    ///
    /// If the grammar has errors or passes a limit.
    pub fn build(&self) -> Result<Grammar, Error> {
        Ok(Loader::new().build(self)?.0)
    }

    fn add_rule<'s>(
        &mut self,
        lhs: &str,
        rhs: impl IntoIterator<Item = &'s str>,
        weight: Option<f64>,
    ) -> &mut Self {
        let name = self.list("", lhs);
        self.listing.push_str(" =");
        let element = |symbol| {
            let Text { text, span } = self.list(" ", symbol);
            Element { kind: ElementKind::Name(text), span }
        };
        let elements = rhs.into_iter().map(element).collect();
        self.listing.extend(weight.map(|weight| format!(" @ {weight:?}")));
        let span = Span { end: self.listing.len() as u32, ..name.span };
        let alternatives = vec![Alternative::new(elements, weight, span)];
        self.model.definitions.push(Definition::new(name, alternatives));
        self.end_line()
    }

    /// Writes `text` into the listing, after `lead`.
    fn list(&mut self, lead: &str, text: &str) -> Text {
        self.listing.push_str(lead);
        let start = self.listing.len();
        self.listing.push_str(&printable(text));
        Text { text: text.to_owned(), span: (start..self.listing.len()).into() }
    }

    fn end_line(&mut self) -> &mut Self {
        self.listing.push('\n');
        self
    }

    pub(super) fn listing(&self) -> &str {
        &self.listing
    }

    /// The model with its literals told from its names, and the errors in its weights.
    pub(super) fn model(&self) -> (Model, Vec<Diagnostic>) {
        let rules = self.model.definitions.iter().map(|definition| &definition.name.text);
        let names: HashSet<_> =
            rules.chain(self.model.lexicon.names().map(|name| &name.text)).collect();
        let (mut model, mut errors) = (self.model.clone(), Vec::new());
        for alternative in model.definitions.iter_mut().flat_map(|it| &mut it.alternatives) {
            if alternative
                .weight
                .take_if(|weight| !(weight.is_finite() && *weight >= 0.0))
                .is_some()
            {
                let message = "a weight must be finite, and not negative";
                errors.push(Diagnostic::error(alternative.span, message));
            }
            for Element { kind, .. } in &mut alternative.elements {
                let ElementKind::Name(name) = &*kind else { continue };
                let quoted = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                let unnamed = || (!names.contains(name)).then_some(name.as_str());
                if let Some(text) = quoted.filter(|text| !text.is_empty()).or_else(unnamed) {
                    *kind = ElementKind::Literal { text: text.to_owned(), ignore_case: false };
                }
            }
        }
        (model, errors)
    }
}
