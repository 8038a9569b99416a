//! A grammar's text, with its name and format, and the files that it imports.

mod files;
mod format;
mod imports;
mod line_ends;
mod lookalike;
mod neighbours;
mod open;
mod render;
mod supplies;

pub use files::{File, Files, Origin};
pub use format::Format;
pub use open::OpenError;

use crate::compile::Compiled;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::GrammarLimits;
use crate::model::Model;
use crate::read;
use line_ends::Removed;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// A grammar's text. The spans of its diagnostics are bytes of [`Self::text`].
#[derive(Debug)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: String,
    removed: Removed,
    format: Format,
    /// Whether only an extension speaks for the format.
    format_is_guessed: bool,
    index: OnceLock<render::Index>,
}

impl Source {
    /// A grammar that diagnostics call `name`.
    pub fn new(name: impl Into<String>, text: &str, format: Format) -> Self {
        Self::cleaned(name.into(), line_ends::clean(text, 0), format)
    }

    fn cleaned(name: String, (text, removed): (String, Removed), format: Format) -> Self {
        let index = OnceLock::new();
        Self { name, path: None, text, removed, format, format_is_guessed: false, index }
    }

    /// The file that it was read from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// What it is read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The bytes of `span` in the text as it was given, with its own line ends.
    pub fn original_range(&self, span: Span) -> Range<usize> {
        let original = |offset| self.removed.original(self.boundary(offset));
        original(span.start)..original(span.end)
    }

    /// What diagnostics call the grammar.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, without a byte-order mark and with `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Reads the text in its format.
    pub fn read(&self, diagnostics: &mut Vec<Diagnostic>, limits: &GrammarLimits) -> Model {
        self.read_by(|errors| read_as(self.format, &self.text, errors, limits), diagnostics, limits)
    }

    /// Has `reader` read the text, unless that is plainly no grammar in its format.
    fn read_by(
        &self,
        reader: impl FnOnce(&mut Vec<Diagnostic>) -> Model,
        diagnostics: &mut Vec<Diagnostic>,
        limits: &GrammarLimits,
    ) -> Model {
        let most = limits.text_bytes.min(u32::MAX as usize);
        if self.text.len() > most {
            let message = OpenError::TooLong(most).to_string();
            diagnostics.push(Diagnostic::limit(Span::default(), message));
            return Model::default();
        }
        if let Some(error) = self.zero_byte(0) {
            diagnostics.push(error);
            return Model::default();
        }
        let mut errors = Vec::new();
        let model = reader(&mut errors);
        if self.format_is_guessed
            && let Some(error) = lookalike::check(&self.text, self.format, &model, &errors, limits)
        {
            diagnostics.push(error);
            return Model::default();
        }
        diagnostics.append(&mut errors);
        model
    }

    /// The error for a zero byte, in a text whose spans begin at `offset`.
    fn zero_byte(&self, offset: usize) -> Option<Diagnostic> {
        let at = offset + self.text.find('\0')?;
        let error = Diagnostic::error((at..at + 1).into(), "the grammar holds a zero byte");
        Some(error.with_help("it is binary data, or in an encoding that must be named"))
    }

    /// Reads and compiles the text alone, so an import is an error. [`Files`] follows imports.
    pub fn compile(&self, limits: &GrammarLimits) -> Compiled {
        let (mut files, mut diagnostics) = (Files::new(limits, None), Vec::new());
        let mut model = self.read(&mut diagnostics, limits);
        files.import(&mut model, None, &mut diagnostics);
        files.compile(&model, diagnostics)
    }
}

fn read_as(
    format: Format,
    text: &str,
    errors: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Model {
    match format {
        Format::Gr => read::gr::read(text, errors),
        Format::Nltk => read::nltk::read(text, errors),
        Format::Abnf => read::abnf::read(text, errors, limits),
        Format::Antlr => read::antlr::read(text, &mut neighbours::Alone, errors, limits),
        Format::Late => read::notation::read(text, errors, limits),
    }
}
