//! Merges the files that a grammar imports into its model, depth first and without recursion.

use super::files::{cannot_import, directory};
use super::{Files, Format, Source};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::{Import, Level, Model, Text};
use crate::read::notation;
use crate::tables::Reading;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;
use std::path::{Path, PathBuf};
use std::vec::IntoIter;

/// A file whose imports are being followed.
struct Open {
    /// Its canonical path; none for a text that is no file.
    identity: Option<PathBuf>,
    name: String,
    directory: PathBuf,
    imports: IntoIter<Import>,
    /// Its levels that are not merged yet. An imported file's levels go where the `import` stands.
    levels: IntoIter<Level>,
    levels_merged: usize,
}

impl Open {
    fn new(model: &mut Model, source: Option<&Source>, directory: PathBuf) -> Self {
        Self {
            identity: source.and_then(|source| source.path()?.canonicalize().ok()),
            name: source.map_or("", Source::name).to_owned(),
            directory,
            imports: take(&mut model.imports).into_iter(),
            levels: take(&mut model.levels).into_iter(),
            levels_merged: 0,
        }
    }
}

struct Importer<'f, 'a> {
    files: &'f mut Files<'a>,
    model: &'f mut Model,
    diagnostics: &'f mut Vec<Diagnostic>,
    /// The grammar itself, the file that it is importing, and so on.
    chain: Vec<Open>,
    /// By canonical path: where in the chain a file is, or was until it was done with.
    seen: FxHashMap<PathBuf, usize>,
    /// Where each rule, template and token is first defined.
    defined: FxHashMap<String, Span>,
}

impl Files<'_> {
    /// Merges in the imports of `model`, whose paths begin at `directory`. Without one, the grammar
    /// is from no file, and may read none.
    pub fn import(
        &mut self,
        model: &mut Model,
        directory: Option<PathBuf>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let Some(first) = model.imports.first() else { return };
        let Some(directory) = directory else {
            let message = "a grammar that is given as a string cannot import a file";
            let help = "load it from a file, so that the path has somewhere to begin";
            diagnostics.push(Diagnostic::error(first.path.span, message).with_help(help));
            self.is_incomplete = true;
            return;
        };
        let root = Open::new(model, self.files.first().map(|file| &*file.source), directory);
        let seen = root.identity.iter().map(|identity| (identity.clone(), 0)).collect();
        let mut defined = FxHashMap::default();
        for Text { text, span } in names(model) {
            defined.entry(text.clone()).or_insert(*span);
        }
        Importer { files: self, model, diagnostics, chain: vec![root], seen, defined }.run();
    }
}

impl Importer<'_, '_> {
    fn run(&mut self) {
        let mut outermost = Span::default();
        while let Some(open) = self.chain.last_mut() {
            let Some(Import { path, levels_before }) = open.imports.next() else {
                self.model.levels.extend(&mut open.levels);
                self.chain.pop();
                continue;
            };
            self.model.levels.extend(open.levels.by_ref().take(levels_before - open.levels_merged));
            open.levels_merged = levels_before;
            let file: PathBuf = open.directory.join(&path.text).components().collect();
            if self.chain.len() == 1 {
                outermost = path.span;
            }
            if let Err(error) = self.follow(&file, path.span, outermost) {
                let is_limit = error.is_limit;
                self.diagnostics.push(error);
                self.files.is_incomplete = true;
                if is_limit {
                    return;
                }
            }
        }
    }

    /// Merges in `file`, which is named at `span`, unless that has been done.
    fn follow(&mut self, file: &Path, span: Span, outermost: Span) -> Result<(), Diagnostic> {
        let failure = |cause: &dyn std::fmt::Display| cannot_import(file, span, cause);
        if Format::of_path(file) != Some(Format::Late) {
            return Err(failure(&"only a `.late` file can be imported"));
        }
        let identity = file.canonicalize().map_err(|error| failure(&error))?;
        if let Some(&depth) = self.seen.get(&identity) {
            let is_open = self.chain.get(depth).is_some_and(|it| it.identity == Some(identity));
            return if is_open { Err(cycle(&self.chain[depth..], span)) } else { Ok(()) };
        }
        let (offset, limits) = (self.files.end, self.files.limits);
        self.seen.insert(identity, self.chain.len());
        let source = self.files.open(file, Format::Late, span, outermost)?;
        let mut imported = notation::read_at(offset, source.text(), self.diagnostics, limits);
        self.chain.push(Open::new(&mut imported, Some(&source), directory(file)));
        // A library need not be used in full.
        imported.allowed.push(Lint::Unreachable);
        self.files.add(source, Some(outermost), take(&mut imported.allowed));
        self.check_names(&imported);
        self.merge(imported);
        Ok(())
    }

    /// Reports the names that `imported`, the last file, shares with another. Definitions of one
    /// name add up only within a file, since across files that is far more often an accident.
    fn check_names(&mut self, imported: &Model) {
        let mut own = FxHashSet::default();
        for Text { text, span } in names(imported).filter(|name| own.insert(&name.text)) {
            let first = *self.defined.entry(text.clone()).or_insert(*span);
            let Some(file) = self.files.at(*span).filter(|_| first != *span) else { continue };
            let (line, column) = file.source.position(&file.localize(Diagnostic::error(*span, "")));
            let message =
                format!("`{text}` is also defined at {}:{line}:{column}", file.source.name());
            let help = "all the files of a grammar share their names; rename one of the two";
            self.diagnostics.push(Diagnostic::error(first, message).with_help(help));
            self.files.is_incomplete = true;
        }
    }

    fn merge(&mut self, imported: Model) {
        let model = &mut *self.model;
        if model.starts.is_empty() && model.rules().next().is_none() {
            model.starts = imported.starts;
        }
        if imported.reading == Reading::Words {
            model.reading = Reading::Words;
        }
        model.definitions.extend(imported.definitions);
        model.labels.extend(imported.labels);
        model.lexicon.merge(imported.lexicon);
    }
}

fn names(model: &Model) -> impl Iterator<Item = &Text> {
    model.definitions.iter().map(|definition| &definition.name).chain(model.lexicon.names())
}

/// The error for the import at `span`, by which the last of `files` leads back to the first.
fn cycle(files: &[Open], span: Span) -> Diagnostic {
    const SHOWN: usize = 8;
    let mut names: Vec<_> = files.iter().take(SHOWN).map(|file| file.name.as_str()).collect();
    names.extend((files.len() > SHOWN).then_some("…"));
    names.push(&files[0].name);
    Diagnostic::error(span, format!("these imports form a cycle: {}", names.join(" -> ")))
        .with_help("remove this one; a file can use the names of the file that imports it")
}
