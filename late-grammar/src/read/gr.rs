//! `.gr`: one rule a line, as words.

use super::text::{composed, span_in, weight};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Definition, Element, ElementKind, Model, Text};
use crate::tables::Reading;
use rustc_hash::FxHashSet;

/// Reads a `.gr` grammar.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let mut words = Vec::new();
    let mut ends = vec![0];
    for line in text.lines() {
        words.extend(line[..line.find('#').unwrap_or(line.len())].split_whitespace());
        ends.push(words.len());
    }
    ends.dedup();
    let lines: Vec<&[&str]> = ends.windows(2).map(|ends| &words[ends[0]..ends[1]]).collect();

    let numbered = lines.iter().filter(|line| is_number(line[0])).count();
    let weighted = numbered == lines.len();
    let lhs_at = usize::from(weighted);
    if !weighted && numbered * 2 > lines.len() {
        diagnostics.extend(forgotten_weight(text, &lines));
    }
    let nonterminals: FxHashSet<String> =
        lines.iter().filter_map(|line| line.get(lhs_at)).map(|lhs| composed(lhs)).collect();

    let mut model = Model { reading: Reading::Words, ..Model::default() };
    for line in lines {
        let first = span_in(text, line[0]);
        let Some(lhs) = line.get(lhs_at) else {
            diagnostics.push(Diagnostic::error(first, "expected a rule after this weight"));
            continue;
        };
        let weight = weighted.then(|| weight(line[0], first));
        let weight = weight.and_then(|weight| weight.map_err(|error| diagnostics.push(error)).ok());
        let element = |word: &&str| {
            let name = composed(word);
            let kind = if nonterminals.contains(&name) {
                ElementKind::Name(name)
            } else {
                ElementKind::Literal { text: name, ignore_case: false }
            };
            Element { kind, span: span_in(text, word) }
        };
        let elements = line[lhs_at + 1..].iter().map(element).collect();
        let span = Span { end: span_in(text, line[line.len() - 1]).end, ..first };
        let alternative = Alternative::new(elements, weight, span);
        define(&mut model, &composed(lhs), span_in(text, lhs), alternative);
    }
    let named = |name| model.definitions.iter().find(|definition| definition.name.text == name);
    let start: Option<Text> = named("START").or_else(|| named("ROOT")).map(|d| d.name.clone());
    model.starts.extend(start);
    model
}

/// Adds a right side for `name`, to the last definition if that is its own.
fn define(model: &mut Model, name: &str, span: Span, alternative: Alternative) {
    match model.definitions.last_mut() {
        Some(last) if last.name.text == name => last.alternatives.push(alternative),
        _ => model
            .definitions
            .push(Definition::new(Text { text: name.to_owned(), span }, vec![alternative])),
    }
}

/// Whether `word` is meant as a number. One with a decimal comma is, so that it gets an error.
fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['+', '-', '.']);
    digits.starts_with(|first: char| first.is_ascii_digit())
        && word.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// An error for the first line without a number, if the other lines' numbers are plainly weights:
/// taken as nonterminals, most of them would never be used.
fn forgotten_weight(text: &str, lines: &[&[&str]]) -> Option<Diagnostic> {
    let used: FxHashSet<_> = lines.iter().flat_map(|line| &line[1..]).collect();
    let (numbered, bare): (Vec<_>, Vec<_>) =
        lines.iter().map(|line| line[0]).partition(|first| is_number(first));
    let unused = numbered.iter().filter(|number| !used.contains(number)).count();
    (unused * 2 > numbered.len()).then(|| {
        Diagnostic::error(span_in(text, bare[0]), "this rule has no weight, but most rules do")
            .with_help("begin every rule with a weight, or none")
    })
}
