//! An ANTLR grammar, with the files beside it that it names.

use super::files::directory;
use super::{Files, Format, Source};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Model, Text};
use crate::read::antlr::{self, Neighbours};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A grammar that is no file has no neighbours.
pub struct Alone;

impl Neighbours for Alone {
    fn open(&mut self, name: &Text) -> Result<(String, usize), Diagnostic> {
        let message = "a grammar that is given as a string cannot name another";
        let help = format!("load it from a file, with `{}.g4` beside it", name.text);
        Err(Diagnostic::error(name.span, message).with_help(help))
    }
}

struct Folder<'f, 'a> {
    files: &'f mut Files<'a>,
    path: PathBuf,
    /// The name in the grammar's own file that led to the latest neighbour.
    outermost: Span,
}

impl Neighbours for Folder<'_, '_> {
    fn open(&mut self, name: &Text) -> Result<(String, usize), Diagnostic> {
        if Path::new(&name.text).file_name().is_none_or(|it| it != &*name.text) {
            return Err(Diagnostic::error(name.span, "this is a path, not a grammar's name"));
        }
        if self.files.at(name.span).is_some_and(|file| file.imported_at.is_none()) {
            self.outermost = name.span;
        }
        let (file, offset) = (self.path.join(format!("{}.g4", name.text)), self.files.end);
        let source = self.files.open(&file, Format::Antlr, name.span, self.outermost)?;
        let text = source.text().to_owned();
        self.files.add(source, Some(self.outermost), Vec::new());
        Ok((text, offset))
    }
}

impl Files<'_> {
    /// Reads the ANTLR grammar in `source`, which lies at `path` and must be the first file.
    pub(super) fn read_antlr(
        &mut self,
        source: Source,
        path: &Path,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Model {
        self.add(source, None, Vec::new());
        let (source, limits) = (Arc::clone(&self.files[0].source), self.limits);
        let folder = &mut Folder { files: self, path: directory(path), outermost: Span::default() };
        source.read_by(
            |errors| antlr::read(source.text(), folder, errors, limits),
            diagnostics,
            limits,
        )
    }
}
