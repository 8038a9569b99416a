//! Grammars that are read or built at run time.

mod ambiguity;
mod builder;
mod decode;
mod diagnostic;
mod error;
mod limits;

pub use ambiguity::{AmbiguityVerdict, AmbiguousInput};
pub use builder::GrammarBuilder;
pub use decode::{Decoder, decode};
pub use diagnostic::Diagnostic;
pub use late_grammar::source::Format;
pub use limits::GrammarLimits;

use crate::ambiguity::enforce;
use crate::base::{Error, ErrorKind, Grammar, Limit};
use late_grammar::compile::{Compiled, compile};
use late_grammar::diagnostic::Span;
use late_grammar::source::{File, Files, Origin, Source};
use std::path::Path;
use std::str::FromStr;

/// What diagnostics call a grammar that has no file.
const NAMELESS: &str = "grammar";

impl Grammar {
    /// Reads the grammar in a file, in the [`Format`] that its extension names. A [`Loader`] has
    /// options, and gives the warnings too.
    ///
    /// ```no_run
    /// # use late_runtime as late;
    /// let grammar = late::Grammar::load("english.cfg")?;
    /// # Ok::<(), late::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read or decoded, or the grammar has errors or passes a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Loader::new().load(path)?.0)
    }

    /// Reads the grammar in `text`. For the `.late` notation, [`str::parse`] does the same.
    ///
    /// ```
    /// # use late_runtime as late;
    /// use late::{Format, Grammar, Parser};
    ///
    /// let grammar = Grammar::from_text("time = 2DIGIT \":\" 2DIGIT", Format::Abnf)?;
    /// Parser::new(&grammar).recognize("09:41")?;
    /// # Ok::<(), late::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar has errors or passes a limit.
    pub fn from_text(text: &str, format: Format) -> Result<Self, Error> {
        Ok(Loader::new().format(format).read(text)?.0)
    }

    /// Starts a grammar that is put together rule by rule.
    pub fn builder() -> GrammarBuilder {
        GrammarBuilder::default()
    }
}

/// Reads the `.late` notation.
impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_text(text, Format::Late)
    }
}

/// Compiles grammars with options, and gives each with its warnings.
///
/// ```
/// # use late_runtime as late;
/// use late::{Format, Loader};
///
/// let (grammar, warnings) = Loader::new().format(Format::Gr).read("S a\nT b")?;
/// assert_eq!(grammar.rules().len(), 2);
/// assert_eq!(warnings[0].to_string(), "grammar:2:1: `T` is unreachable from the start symbol");
/// # Ok::<(), late::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    format: Option<Format>,
    encoding: Option<String>,
    limits: GrammarLimits,
    defers_ambiguity: bool,
}

impl Loader {
    /// A loader with the default limits, which works out each file's format and encoding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads grammars as `format`, whatever their extension and looks.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads files in this encoding, a label as [`decode`] takes it.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Replaces the default limits.
    pub fn limits(self, limits: GrammarLimits) -> Self {
        Self { limits, ..self }
    }

    /// Whether to pass over a file's `ambiguity none;`. It is for the command, which runs that check
    /// itself to report the verdict.
    #[doc(hidden)]
    pub fn defer_ambiguity(self, defers_ambiguity: bool) -> Self {
        Self { defers_ambiguity, ..self }
    }

    /// The grammar in a file, with the files that it imports, and its warnings.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or decoded, or the grammar has errors or passes a limit.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        let path = path.as_ref();
        let source = Source::open(path, self.format, self.encoding.as_deref(), &self.limits.0)
            .map_err(|cause| error::unreadable(path, cause))?;
        self.compile(source)
    }

    /// The grammar in `text`, and its warnings. Unless a format is set, it is the `.late` notation.
    /// No file is read, so an `import` is an error.
    ///
    /// # Errors
    ///
    /// If the grammar has errors or passes a limit.
    pub fn read(&self, text: &str) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        self.compile(Source::new(NAMELESS, text, self.format.unwrap_or(Format::Late)))
    }

    /// The grammar in `builder`, and its warnings.
    ///
    /// # Errors
    ///
    /// If the grammar has errors or passes a limit.
    pub fn build(&self, builder: &GrammarBuilder) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        let (model, errors) = builder.model();
        let file = File::alone(Source::new(NAMELESS, builder.listing(), Format::Late));
        finish(compile(&model, errors, &self.limits.0), vec![file], model.unambiguous)
    }

    fn compile(&self, source: Source) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        let (mut files, mut errors) =
            (Files::new(&self.limits.0, self.encoding.as_deref()), Vec::new());
        let model = files.read(source, &mut errors);
        let demand = model.unambiguous.filter(|_| !self.defers_ambiguity);
        finish(files.compile(&model, errors), files.into_vec(), demand)
    }
}

/// The result of compiling `files`, which say `ambiguity none` at `unambiguous`.
fn finish(
    Compiled { output, mut diagnostics }: Compiled,
    files: Vec<File>,
    unambiguous: Option<Span>,
) -> Result<(Grammar, Vec<Diagnostic>), Error> {
    let grammar = output.and_then(|(lowered, tables)| {
        let origin = Origin { rules: lowered.bnf.rule_spans(), files: files.clone() };
        let grammar = Grammar::from_tables(tables, origin);
        if let Some(demand) = unambiguous {
            enforce(&grammar, &lowered.bnf.rule_spans(), demand, &mut diagnostics);
        }
        diagnostics.sort_by_key(|found| found.span);
        (!diagnostics.iter().any(|found| found.is_error())).then_some(grammar)
    });
    let is_limit = diagnostics.iter().any(|found| found.is_limit);
    let kind = if is_limit { ErrorKind::Limit(Limit::GrammarSize) } else { ErrorKind::Grammar };
    let diagnostics =
        diagnostics.into_iter().map(|found| Diagnostic::among(&files, found)).collect();
    match grammar {
        Some(grammar) => Ok((grammar, diagnostics)),
        None => Err(error::faulty(kind, diagnostics)),
    }
}
