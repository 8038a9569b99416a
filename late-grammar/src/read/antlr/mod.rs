//! ANTLR 4 grammars.
//!
//! `parse` gives one file's `syntax`. [`read`] merges the files of a grammar, and turns their lexer
//! rules into an ordered lexer's `tokens`, and their parser `rules` into definitions.

mod code;
mod cursor;
mod elements;
mod literals;
mod patterns;
mod properties;
mod rules;
mod statements;
mod syntax;
mod tokens;

use crate::diagnostic::{Diagnostic, Lint};
use crate::limits::GrammarLimits;
use crate::model::{Model, Text};
use rustc_hash::FxHashSet;
use statements::parse;
use syntax::{File, Kind, is_token};

/// Finds the grammars that one names.
pub trait Neighbours {
    /// The text of the grammar called `name` and where its spans begin, or else the error.
    fn open(&mut self, name: &Text) -> Result<(String, usize), Diagnostic>;
}

/// Reads the grammar in `text`, with its lexer grammar and its imports.
pub fn read(
    text: &str,
    neighbours: &mut dyn Neighbours,
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Model {
    let errors = diagnostics.len();
    let mut reader = Reader { neighbours, diagnostics, limits };
    let Some(root) = reader.merged(text, 0) else { return Model::default() };
    if root.kind == Kind::Lexer {
        let help = "load the parser grammar that names it as its `tokenVocab`";
        let error = Diagnostic::error(root.name.span, "a lexer grammar has no rules to parse by");
        diagnostics.push(error.with_help(help));
        return Model::default();
    }
    // A combined grammar with lexer rules takes only the numbers of its tokens from there.
    let has_lexer = root.rules.iter().any(|rule| is_token(&rule.name.text));
    let vocabulary = root.vocabulary.as_ref().filter(|_| !has_lexer);
    let vocabulary = vocabulary.map(|name| {
        let (text, offset) = reader.open(name)?;
        reader.merged(&text, offset)
    });
    let lexer = match &vocabulary {
        Some(None) => return Model::default(),
        Some(Some(lexer)) => lexer,
        None => &root,
    };

    let mut model = Model { is_greedy: true, ..Model::default() };
    // Any rule can be the start, and a token that no rule uses still keeps its text from the others.
    model.allowed.push(Lint::Unreachable);
    model.lexicon.ordered = Some(root.name.span);
    code::report([&root].into_iter().chain(vocabulary.iter().flatten()), diagnostics);
    let vocabulary = tokens::declare(lexer, &root, &mut model, diagnostics);
    rules::define(&root, vocabulary, &mut model, diagnostics, limits);
    // Lowering would only repeat these, or report what follows from them.
    if diagnostics[errors..].iter().any(Diagnostic::is_error) { Model::default() } else { model }
}

/// Whether `text` has ANTLR's header and, unless it `is_expected` to be ANTLR's, mostly its rules.
pub fn is_likely(text: &str, is_expected: bool, limits: &GrammarLimits) -> bool {
    let mut errors = Vec::new();
    let file = parse(text, 0, &mut errors, limits);
    file.is_some_and(|file| is_expected || 2 * errors.len() < file.rules.len())
}

struct Reader<'a> {
    neighbours: &'a mut dyn Neighbours,
    diagnostics: &'a mut Vec<Diagnostic>,
    limits: &'a GrammarLimits,
}

impl Reader<'_> {
    fn open(&mut self, name: &Text) -> Option<(String, usize)> {
        self.neighbours.open(name).map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// One file, unless it has syntax errors.
    fn parsed(&mut self, text: &str, offset: usize) -> Option<File> {
        let errors = self.diagnostics.len();
        parse(text, offset, self.diagnostics, self.limits)
            .filter(|_| self.diagnostics.len() == errors)
    }

    /// A file with the rules of its imports, depth first. Of two rules with one name, the first counts.
    fn merged(&mut self, text: &str, offset: usize) -> Option<File> {
        let mut root = self.parsed(text, offset)?;
        let mut defined: FxHashSet<_> = root.rules.iter().map(|it| it.name.text.clone()).collect();
        let mut seen = FxHashSet::from_iter([root.name.text.clone()]);
        let mut pending: Vec<_> = root.imports.drain(..).rev().collect();
        while let Some(name) = pending.pop() {
            if !seen.insert(name.text.clone()) {
                continue;
            }
            let (text, offset) = self.open(&name)?;
            let File { kind, imports, rules, tokens, code, .. } = self.parsed(&text, offset)?;
            if root.kind != Kind::Combined && kind != root.kind {
                let message = format!("a {} grammar cannot import a {kind} grammar", root.kind);
                self.diagnostics.push(Diagnostic::error(name.span, message));
                return None;
            }
            pending.extend(imports.into_iter().rev());
            root.rules.extend(rules.into_iter().filter(|it| defined.insert(it.name.text.clone())));
            root.tokens.extend(tokens);
            root.code.extend(code);
        }
        Some(root)
    }
}
