//! ABNF as RFCs print it: RFC 5234, with the case-sensitive strings of RFC 7405 and the lists of RFC 9110.
//!
//! Each file is split into `tokens`, without what belongs to its `pages`, and its `syntax` is read. Then
//! `scopes` says which rule each name means, and `link` makes one model of all the files.

mod link;
mod lists;
mod pages;
mod prose;
mod scopes;
mod syntax;
mod tokens;
mod values;

use crate::diagnostic::{Diagnostic, Lint};
use crate::limits::GrammarLimits;
use crate::model::Model;
use crate::tables::Reading;
use link::Linker;
use scopes::{Scope, Scopes};

/// The core rules, from appendix B of RFC 5234.
const CORE: &str = include_str!("core.abnf");

/// One file of a grammar.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// Its name, without a directory.
    pub name: &'a str,
    /// Its text.
    pub text: &'a str,
    /// Where its spans begin.
    pub offset: usize,
}

/// Reads an ABNF grammar that is one text.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>, limits: &GrammarLimits) -> Model {
    read_parts(&[Part { name: "grammar", text, offset: 0 }], &[], diagnostics, limits)
}

/// Reads the grammar in the first of `parts`; the others supply what it lacks. The core rules among `starts`
/// are in the model even if nothing uses them.
pub fn read_parts(
    parts: &[Part],
    starts: &[&str],
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Model {
    let (core, core_limits) =
        (Part { name: "core", text: CORE, offset: 0 }, GrammarLimits::default());
    let files = parts.iter().map(|part| (part, limits)).chain([(&core, &core_limits)]);
    let files = files.map(|(part, limits)| {
        let stem = part.name.rsplit_once('.').map_or(part.name, |(stem, _)| stem);
        Scope::new(stem, syntax::rules(part, diagnostics, limits), diagnostics)
    });
    let model = Model {
        reading: Reading::Characters,
        names_ignore_case: true,
        // Any rule of a specification is an entry point.
        allowed: vec![Lint::Unreachable],
        ..Model::default()
    };
    Linker::new(Scopes::new(files.collect()), parts, model).link(starts, diagnostics)
}
