//! An ABNF grammar, with the files that supply the rules it lacks. ABNF has no way to name those, so the
//! caller does.

use super::{Files, Format, OpenError, Source};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::Model;
use crate::read::abnf::{Part, read_parts};
use rustc_hash::FxHashSet;
use std::path::Path;

impl Files<'_> {
    /// As [`read`](Self::read), for a caller that has its own `starts` in mind, and has opened the files
    /// that an ABNF `source` imports. Another format has no use for either.
    pub fn read_supplied(
        &mut self,
        source: Source,
        mut imports: Vec<Source>,
        starts: &[&str],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Model {
        if source.format != Format::Abnf {
            return self.read(source, diagnostics);
        }
        let identity = |source: &Source| source.path()?.canonicalize().ok();
        let mut seen = FxHashSet::from_iter(identity(&source));
        imports.retain(|import| identity(import).is_none_or(|file| seen.insert(file)));
        self.add(source, None, Vec::new());
        for import in imports {
            let (offset, bytes) = (self.end, self.bytes + import.text().len());
            let most = self.limits.text_bytes.min(u32::MAX as usize / 2);
            let too_long = Diagnostic::limit(Span::default(), OpenError::TooLong(most).to_string());
            let too_long =
                (bytes > most).then(|| too_long.with_help("the limit counts all its files"));
            let error = too_long.or_else(|| import.zero_byte(offset));
            // A library need not be whole, where the grammar does not use it.
            self.add(import, None, vec![Lint::Undefined, Lint::Repeated]);
            if let Some(error) = error {
                diagnostics.push(error);
                return Model::default();
            }
        }
        let parts = Vec::from_iter(self.files.iter().map(|file| {
            // The tables keep this name, and should not depend on where the file lies.
            let name = Path::new(file.source.name()).file_name().and_then(|name| name.to_str());
            Part {
                name: name.unwrap_or_default(),
                text: file.source.text(),
                offset: file.offset as usize,
            }
        }));
        let read = |errors: &mut _| read_parts(&parts, starts, errors, self.limits);
        self.files[0].source.read_by(read, diagnostics, self.limits)
    }
}
