//! Compiles a grammar with the files that it includes or imports.

use crate::actions::Types;
use crate::ambiguity;
use crate::input::Input;
use crate::report::Report;
use late_grammar::compile::Compiled;
use late_grammar::diagnostic::{Diagnostic, Span};
use late_grammar::lower::Lowered;
use late_grammar::model::{Model, Text};
use late_grammar::read::notation::{AlternativeCode, DefinitionCode, Notation};
use late_grammar::source::{Files, Format, OpenError, Source};
use late_grammar::tables::Tables;
use std::path::{Path, PathBuf};

pub type Output = Option<(Lowered, Tables)>;

/// Merges what the macro imports into `notation`, and compiles that.
pub fn compile_inline(
    input: &Input,
    notation: &mut Notation,
    types: &Types,
    mut diagnostics: Vec<Diagnostic>,
    report: &mut Report,
) -> Output {
    let Notation { model, code, limits, first_tree, .. } = notation;
    let mut files = Files::new(limits, None);
    files.reserve(input.tokens.len());
    let directory = model.imports.first().map(|import| directory(input, import.path.span));
    files.import(model, directory, &mut diagnostics);
    code.extend(model.definitions[code.len()..].iter().map(|imported| DefinitionCode {
        placeholder: None,
        value_type: None,
        alternatives: vec![AlternativeCode::default(); imported.alternatives.len()],
    }));

    let mut compiled = files.compile(model, diagnostics);
    ambiguity::check(&mut compiled, model, &files, Some(types).filter(|_| !*first_tree));
    let Compiled { output, mut diagnostics } = compiled;
    let mut own: Vec<_> = diagnostics.extract_if(.., |it| files.at(it.span).is_none()).collect();
    for found in &mut own {
        found.other.take_if(|(span, _)| files.at(*span).is_some());
    }
    report.inline(&own);
    report.files(&files, None, diagnostics);
    output
}

/// Compiles the file that the header includes from `path`.
pub fn compile_included(
    input: &Input,
    notation: &Notation,
    path: &Text,
    report: &mut Report,
) -> (Model, Output) {
    let file = directory(input, path.span).join(&path.text);
    let encoding = notation.encoding.as_ref().map(|encoding| encoding.text.as_str());
    let opened = open(&file, encoding, notation, path.span)
        .and_then(|source| Ok((open_imports(input, notation, &source, encoding)?, source)));
    let (imports, source) = match opened {
        Ok(sources) => sources,
        Err(error) => {
            report.inline(&[error]);
            return (Model::default(), None);
        }
    };
    let (mut files, mut diagnostics) = (Files::new(&notation.limits, encoding), Vec::new());
    let starts = Vec::from_iter(notation.model.starts.iter().map(|start| start.text.as_str()));
    let mut model = files.read_supplied(source, imports, &starts, &mut diagnostics);
    model.allowed.extend(&notation.model.allowed);
    model.is_greedy |= notation.model.is_greedy;

    // The macro's own spans are moved past the files', to tell them apart afterwards.
    let offset = files.reserve(input.tokens.len());
    let moved = |span: Span| Span { start: span.start + offset, end: span.end + offset };
    model.unambiguous = notation.model.unambiguous.map(moved).or(model.unambiguous);
    if !notation.model.starts.is_empty() {
        let starts = notation.model.starts.iter().map(|start| Text {
            text: model.rule_called(&start.text).unwrap_or(start).text.clone(),
            span: moved(start.span),
        });
        model.starts = starts.collect();
    }
    let mut compiled = files.compile(&model, diagnostics);
    ambiguity::check(&mut compiled, &model, &files, None);
    let Compiled { output, mut diagnostics } = compiled;
    let mut own: Vec<_> = diagnostics.extract_if(.., |it| it.span.start >= offset).collect();
    for found in &mut own {
        (found.span, found.other) = (found.span.relative_to(offset), None);
    }
    report.inline(&own);
    report.files(&files, Some(path.span), diagnostics);
    (model, output)
}

/// The directory of the source file that holds `span`.
fn directory(input: &Input, span: Span) -> PathBuf {
    match input.ends(span).0.unwrap().local_file() {
        Some(file) => file.parent().map(Path::to_owned).unwrap_or_default(),
        // An editor may expand macros without saying where.
        None => Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src"),
    }
}

fn open(
    file: &Path,
    encoding: Option<&str>,
    notation: &Notation,
    span: Span,
) -> Result<Source, Diagnostic> {
    let format = notation.format.as_ref().map(|Text { text, span }| {
        Format::from_extension(text).ok_or_else(|| {
            Diagnostic::error(*span, format!("there is no format {text:?}")).with_help(
                "the formats are \"late\", \"gr\", \"cfg\", \"pcfg\", \"abnf\" and \"g4\"",
            )
        })
    });
    Source::open(file, format.transpose()?, encoding, &notation.limits)
        .map_err(|error| unreadable(file, span, &error))
}

/// The files that the macro imports for the included `source`.
fn open_imports(
    input: &Input,
    notation: &Notation,
    source: &Source,
    encoding: Option<&str>,
) -> Result<Vec<Source>, Diagnostic> {
    let open = |Text { text, span }: &Text| {
        if source.format() != Format::Abnf {
            let error = Diagnostic::error(*span, "an included grammar cannot be extended");
            return Err(error.with_help("only ABNF can have its imports named here"));
        }
        let file = directory(input, *span).join(text);
        Source::open(&file, Some(Format::Abnf), encoding, &notation.limits)
            .map_err(|error| unreadable(&file, *span, &error))
    };
    notation.model.imports.iter().map(|import| open(&import.path)).collect()
}

fn unreadable(file: &Path, span: Span, error: &OpenError) -> Diagnostic {
    Diagnostic::error(span, format!("cannot read {}: {error}", file.display()))
}
