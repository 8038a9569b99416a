//! The files of one grammar. Each has a range of spans to itself, so a span tells its file.

use super::{Format, OpenError, Source};
use crate::compile::{Compiled, compile};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits::GrammarLimits;
use crate::model::Model;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The files that have been read for a grammar.
pub struct Files<'a> {
    pub(super) limits: &'a GrammarLimits,
    pub(super) encoding: Option<&'a str>,
    /// In the order of their offsets.
    pub(super) files: Vec<File>,
    /// The first offset that is free.
    pub(super) end: usize,
    /// The bytes of all the texts.
    pub(super) bytes: usize,
    /// Whether an import failed, so that compiling would only add errors about missing names.
    pub(super) is_incomplete: bool,
}

/// Where the rules of a compiled grammar were written.
#[derive(Clone, Default)]
pub struct Origin {
    /// By rule.
    pub rules: Vec<Span>,
    /// The files that those spans lie in, in the order of their offsets.
    pub files: Vec<File>,
}

/// One of a grammar's files.
#[derive(Clone)]
pub struct File {
    /// Its text.
    pub source: Arc<Source>,
    /// Where its spans begin.
    pub offset: u32,
    /// The path in the grammar's own `import` that led to it; none if it is the grammar's own text.
    pub imported_at: Option<Span>,
    /// The warnings that are silenced in it alone.
    pub(super) allowed: Vec<Lint>,
}

impl<'a> Files<'a> {
    /// No files yet. Those that are imported are read under `limits`, and in `encoding`.
    pub fn new(limits: &'a GrammarLimits, encoding: Option<&'a str>) -> Self {
        Self { limits, encoding, files: Vec::new(), end: 0, bytes: 0, is_incomplete: false }
    }

    /// Reads the grammar in `source`, which must be the first file, with all that it imports.
    pub fn read(&mut self, source: Source, diagnostics: &mut Vec<Diagnostic>) -> Model {
        if let (Format::Antlr, Some(path)) = (source.format, source.path.clone()) {
            return self.read_antlr(source, &path, diagnostics);
        }
        let mut model = source.read(diagnostics, self.limits);
        let directory = source.path().map(directory);
        self.add(source, None, Vec::new());
        self.import(&mut model, directory, diagnostics);
        model
    }

    /// Opens the further `file` that is named at `span`, within what is left of the limits. It is then to
    /// be [added](Self::add), as imported at `outermost`.
    pub(super) fn open(
        &mut self,
        file: &Path,
        format: Format,
        span: Span,
        outermost: Span,
    ) -> Result<Source, Diagnostic> {
        let failure = |cause: &dyn Display| cannot_import(file, span, cause);
        // Reading a pipe or a device might never end.
        if !file.metadata().map_err(|error| failure(&error))?.is_file() {
            return Err(failure(&"it is not a regular file"));
        }
        let Self { limits, encoding, end: offset, bytes, .. } = *self;
        let text_bytes = limits.text_bytes.saturating_sub(bytes);
        let room = GrammarLimits { text_bytes, ..*limits };
        let too_long = || {
            let error = failure(&OpenError::TooLong(limits.text_bytes));
            Diagnostic { is_limit: true, ..error.with_help("the limit counts all its files") }
        };
        let source = match Source::open(file, Some(format), encoding, &room) {
            Err(OpenError::TooLong(_)) => return Err(too_long()),
            opened => opened.map_err(|cause| failure(&cause))?,
        };
        // Decoding can make a text longer.
        if source.text().len() > text_bytes.min((u32::MAX as usize / 2).saturating_sub(offset)) {
            return Err(too_long());
        }
        if let Some(error) = source.zero_byte(offset) {
            self.add(source, Some(outermost), Vec::new());
            return Err(error);
        }
        Ok(source)
    }

    /// Sets `count` spans aside for what is in no file, and returns the first.
    pub fn reserve(&mut self, count: usize) -> u32 {
        let offset = self.end;
        // A span may lie at the very end of a text.
        self.end += count + 1;
        offset as u32
    }

    pub(super) fn add(&mut self, source: Source, imported_at: Option<Span>, allowed: Vec<Lint>) {
        let offset = self.reserve(source.text().len());
        self.bytes += source.text().len();
        self.files.push(File { source: Arc::new(source), offset, imported_at, allowed });
    }

    /// Compiles `model`, whose reading gave `diagnostics`.
    pub fn compile(&self, model: &Model, diagnostics: Vec<Diagnostic>) -> Compiled {
        let model = if self.is_incomplete { &Model::default() } else { model };
        let mut compiled = compile(model, diagnostics, self.limits);
        compiled.diagnostics.retain(|found| !self.silences(found));
        compiled
    }

    /// Whether `diagnostic` is a warning that its own file allows.
    pub fn silences(&self, diagnostic: &Diagnostic) -> bool {
        let allowed = self.at(diagnostic.span).map_or(&[][..], |file| &file.allowed);
        diagnostic.lint.is_some_and(|lint| allowed.contains(&lint))
    }

    /// The file that `span` lies in.
    pub fn at(&self, span: Span) -> Option<&File> {
        File::among(&self.files, span)
    }

    /// The files, in the order of their offsets.
    pub fn into_vec(self) -> Vec<File> {
        self.files
    }

    /// The path of each file.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.source.path())
    }
}

impl File {
    /// The only file of a grammar.
    pub fn alone(source: Source) -> Self {
        Self { source: Arc::new(source), offset: 0, imported_at: None, allowed: Vec::new() }
    }

    /// The one of the sorted `files` that `span` lies in.
    pub fn among(files: &[Self], span: Span) -> Option<&Self> {
        let file = files[..files.partition_point(|it| it.offset <= span.start)].last()?;
        file.holds(span).then_some(file)
    }

    fn holds(&self, span: Span) -> bool {
        span.start
            .checked_sub(self.offset)
            .is_some_and(|at| at as usize <= self.source.text().len())
    }

    /// `diagnostic`, which lies in this file, with spans that its source understands. A second place
    /// in another file is left out.
    pub fn localize(&self, diagnostic: Diagnostic) -> Diagnostic {
        let other = diagnostic.other.filter(|&(span, _)| self.holds(span));
        let other = other.map(|(span, label)| (span.relative_to(self.offset), label));
        Diagnostic { span: diagnostic.span.relative_to(self.offset), other, ..diagnostic }
    }
}

/// The error for a `file` that is named at `span`.
pub(super) fn cannot_import(file: &Path, span: Span, cause: &dyn Display) -> Diagnostic {
    Diagnostic::error(span, format!("cannot import {}: {cause}", file.display()))
}

/// What the imports of the file at `path` are relative to.
pub(super) fn directory(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}
