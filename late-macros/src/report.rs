//! Makes rustc show diagnostics, and watch a grammar's files.

use crate::input::Input;
use late_grammar::diagnostic::{Diagnostic, Lint, Span};
use late_grammar::source::Files;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use std::path::Path;

/// All of a file's diagnostics point at its path, so only this many of each kind are shown.
const MAX_FROM_FILES: usize = 25;

pub struct Report<'a> {
    input: &'a Input,
    items: TokenStream,
}

impl<'a> Report<'a> {
    pub fn new(input: &'a Input) -> Self {
        Self { input, items: TokenStream::new() }
    }

    /// Adds diagnostics about the macro's own tokens.
    pub fn inline(&mut self, diagnostics: &[Diagnostic]) {
        for Diagnostic { lint, span, message, other, note, help, .. } in diagnostics {
            let other = other.map(|(span, label)| {
                let place = self.input.ends(span).0.unwrap();
                format!("note: {label}: line {}, column {}", place.line(), place.column())
            });
            let help = help.as_ref().map(|help| format!("help: {help}"));
            let parts = [Some(message), note.as_ref(), other.as_ref(), help.as_ref()];
            let lines: Vec<_> = parts.into_iter().flatten().map(String::as_str).collect();
            self.add(*lint, *span, &lines.join("\n"));
        }
    }

    /// Adds `diagnostics` about `files`, and makes cargo rebuild when one of those changes. Each is
    /// shown at the path that is `included`, or else at the `import` that leads to its file.
    pub fn files(
        &mut self,
        files: &Files,
        included: Option<Span>,
        mut diagnostics: Vec<Diagnostic>,
    ) {
        files.paths().for_each(|path| self.watch(path));
        diagnostics.sort_by_key(|found| found.lint.map(Lint::word));
        for kind in diagnostics.chunk_by(|one, other| one.lint == other.lint) {
            let mut path = Span::default();
            for found in kind.iter().take(MAX_FROM_FILES) {
                let file = files.at(found.span).expect("the diagnostic is about a file");
                path = included.or(file.imported_at).unwrap_or_default();
                let rendered = file.source.render(&file.localize(found.clone()));
                // rustc prints the level itself.
                let text = rendered.split_once(": ").map_or(&*rendered, |(_, text)| text);
                self.add(found.lint, path, text);
            }
            if let Some(more @ 1..) = kind.len().checked_sub(MAX_FROM_FILES) {
                self.add(kind[0].lint, path, &format!("and {more} more; `late check` lists all"));
            }
        }
    }

    fn watch(&mut self, path: &Path) {
        if let Some(absolute) = std::path::absolute(path).ok().filter(|file| file.is_file()) {
            let (shared, path) = (self.input.shared_attributes(), absolute.to_string_lossy());
            self.items.extend(quote!(#shared const _: &[u8] = ::core::include_bytes!(#path);));
        }
    }

    fn add(&mut self, lint: Option<Lint>, span: Span, message: &str) {
        let (first, last) = self.input.ends(span);
        self.items.extend(self.input.shared_attributes());
        let Some(lint) = lint else {
            // The error covers the call, from the span of its path to that of its argument.
            self.items.extend(quote_spanned!(first=> ::core::compile_error!));
            return self.items.extend(quote_spanned!(last=> { #message }));
        };
        // A stable macro can warn only by using something deprecated.
        let note =
            format!("{message}\nnote: `allow {};` in the grammar silences this", lint.word());
        let name = Ident::new(&lint.word().to_uppercase(), first);
        self.items.extend(quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const #name: () = ();
                #name
            };
        });
    }

    pub fn finish(self) -> TokenStream {
        self.items
    }
}
