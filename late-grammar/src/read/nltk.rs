//! NLTK's `.cfg` and `.pcfg`.

use super::text::{composed, span_in, weight};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Definition, Element, ElementKind, Model, Text};
use crate::tables::Reading;
use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

const NO_FEATURES: &str = "feature grammars are not supported";

/// Reads a grammar in NLTK's format, with or without probabilities.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let model = Model { reading: Reading::Words, undefined_is_empty: true, ..Model::default() };
    let mut reader = Reader { text, rest: text, model };
    loop {
        reader.rest = reader.rest.trim_start();
        let result = match reader.rest.chars().next() {
            None => break,
            Some('%') => reader.directive(),
            Some(_) => reader.rule(),
        };
        if let Err(error) = result {
            diagnostics.push(error);
            while reader.take_line().trim_end().ends_with('\\') && !reader.rest.is_empty() {
                reader.rest = &reader.rest[1..];
            }
        }
    }
    fill_weights(&mut reader.model, diagnostics);
    reader.model
}

struct Reader<'t> {
    text: &'t str,
    rest: &'t str,
    model: Model,
}

impl<'t> Reader<'t> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        self.take(self.rest.find(|next| !wanted(next)).unwrap_or(self.rest.len()))
    }

    fn take_line(&mut self) -> &'t str {
        self.take(self.rest.find('\n').unwrap_or(self.rest.len()))
    }

    /// The next character of this line and its continuations, past blanks and a comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            match self.rest.chars().next()? {
                '\n' => return None,
                '#' => _ = self.take_line(),
                '\\' if self.continuation() => {}
                next => return Some(next),
            }
        }
    }

    /// Steps over a backslash that ends its line.
    fn continuation(&mut self) -> bool {
        let after = self.rest[1..].trim_start_matches(is_blank);
        let next_line = after.strip_prefix('\n').or(after.is_empty().then_some(after));
        next_line.inspect(|next_line| self.rest = next_line).is_some()
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let next = self.peek();
        let span = self.offset()..self.offset() + next.map_or(0, char::len_utf8);
        let found = next.map_or("the end of the line".to_owned(), |next| format!("`{next}`"));
        let error = Diagnostic::error(span.into(), format!("expected {what}, found {found}"));
        let help = match next {
            Some('‘' | '’' | '“' | '”') => "a terminal has straight quotes: ' or \"",
            Some('→' | '⟶') => "the arrow is `->`",
            Some('(' | '?' | '*' | '+') => {
                "this format has no options or repetitions: write the alternatives out, or use `.late`"
            }
            _ => return error,
        };
        error.with_help(help)
    }

    fn name(&mut self) -> Option<Text> {
        self.peek().filter(|&first| begins_name(first))?;
        let name = self.take_while(|next| {
            begins_name(next) || matches!(next, '^' | '<' | '>' | '-') || is_combining_mark(next)
        });
        Some(Text { text: composed(name), span: span_in(self.text, name) })
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        let start = self.offset();
        self.take(1);
        if self.name().is_none_or(|name| name.text != "start") {
            let span = (start..self.offset()).into();
            return Err(Diagnostic::error(span, "unknown directive; the only one is `%start`"));
        }
        let name = self.name().ok_or_else(|| self.expected("a nonterminal after `%start`"))?;
        self.model.starts = vec![name];
        match self.peek() {
            Some(_) => Err(self.expected("the end of the line")),
            None => Ok(()),
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        if self.peek().is_none() {
            return Ok(());
        }
        let lhs = self.name().ok_or_else(|| self.expected("a nonterminal"))?;
        if self.peek().is_none() || !self.rest.starts_with("->") {
            let error = self.expected(&format!("`->` after `{}`", lhs.text));
            return Err(if lhs.text.contains("->") {
                error.with_help("a name may hold `-` and `>`, so put a space before the arrow")
            } else if self.rest.starts_with('[') {
                error.with_help(NO_FEATURES)
            } else {
                error
            });
        }
        let arrow = span_in(self.text, self.take(2));
        let mut alternatives = vec![self.alternative(arrow)?];
        while self.peek().is_some() {
            let bar = span_in(self.text, self.take(1));
            alternatives.push(self.alternative(bar)?);
        }
        self.model.definitions.push(Definition::new(lhs, alternatives));
        Ok(())
    }

    /// Reads up to a `|` or the end of the line. An empty alternative stands at its `opener`.
    fn alternative(&mut self, opener: Span) -> Result<Alternative, Diagnostic> {
        let (mut elements, mut weight) = (Vec::new(), None);
        loop {
            match self.peek() {
                None | Some('|') => break,
                Some('[') => weight = Some(self.probability()?),
                Some(quote @ ('"' | '\'')) => elements.push(self.terminal(quote)?),
                Some(_) => {
                    let Text { text, span } = self
                        .name()
                        .ok_or_else(|| self.expected("a nonterminal, a quoted terminal or `|`"))?;
                    elements.push(Element { kind: ElementKind::Name(text), span });
                }
            }
        }
        let ends = elements.first().zip(elements.last());
        let span = ends.map_or(opener, |(first, last)| Span { end: last.span.end, ..first.span });
        Ok(Alternative::new(elements, weight, span))
    }

    fn probability(&mut self) -> Result<f64, Diagnostic> {
        self.take(1);
        let number = self.take_while(|next| !matches!(next, ']' | '|' | '\n')).trim();
        if !self.rest.starts_with(']') {
            return Err(self.expected("`]`"));
        }
        self.take(1);
        let has_features = number.contains('=');
        weight(number, span_in(self.text, number))
            .map_err(|error| if has_features { error.with_help(NO_FEATURES) } else { error })
    }

    fn terminal(&mut self, quote: char) -> Result<Element, Diagnostic> {
        let start = self.offset();
        self.take(1);
        let mut text = String::new();
        loop {
            let part = self.take_while(|next| next != quote && next != '\n');
            if self.rest.starts_with(quote) {
                self.take(1);
                text.push_str(part);
                let kind = ElementKind::Literal { text: composed(&text), ignore_case: false };
                return Ok(Element { kind, span: (start..self.offset()).into() });
            }
            let Some(part) = part.trim_end().strip_suffix('\\').filter(|_| !self.rest.is_empty())
            else {
                let span = (start..self.offset()).into();
                return Err(Diagnostic::error(
                    span,
                    format!("this terminal lacks its closing {quote}"),
                ));
            };
            text.extend([part.trim_end(), " "]);
            self.rest = self.rest[1..].trim_start_matches(is_blank);
        }
    }
}

fn is_blank(character: char) -> bool {
    character != '\n' && character.is_whitespace()
}

fn begins_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '/')
}

/// Among probabilities, NLTK counts a missing one as 0, and accepts that if the rest add up to 1.
fn fill_weights(model: &mut Model, diagnostics: &mut Vec<Diagnostic>) {
    const TOLERANCE: f64 = 0.01;
    let mut sums = FxHashMap::<String, f64>::default();
    for definition in &model.definitions {
        let weights = definition.alternatives.iter().filter_map(|alternative| alternative.weight);
        if let Some(sum) = weights.reduce(|sum, weight| sum + weight) {
            *sums.entry(definition.name.text.clone()).or_default() += sum;
        }
    }
    if sums.is_empty() {
        return;
    }
    for definition in &mut model.definitions {
        let sum = sums.get(&definition.name.text).copied().unwrap_or(0.0);
        for alternative in &mut definition.alternatives {
            if alternative.weight.is_none() && (sum - 1.0).abs() >= TOLERANCE {
                let message = "this alternative has no probability, but others do";
                let error = Diagnostic::error(alternative.span, message);
                diagnostics.push(error.with_help("add one after it, such as `[0.5]`"));
            }
            alternative.weight.get_or_insert(0.0);
        }
    }
}
