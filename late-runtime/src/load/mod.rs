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
use late_grammar::diagnostic::{Diagnostic as Fault, Span};
use late_grammar::escape::Printable;
use late_grammar::model::Model;
use late_grammar::source::{File, Files, Origin, Source};
use std::path::{Path, PathBuf};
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
    start: Option<String>,
    imports: Vec<PathBuf>,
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

    /// Makes the rule called `name` the grammar's only entry point. In ABNF it may be a core rule or an
    /// imported one, and prose and undefined names are errors only where it leads to them.
    pub fn start(self, name: impl Into<String>) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// Adds a file of ABNF, whatever its extension, which supplies the rules that an ABNF grammar lacks or
    /// gives as prose. Of several that have a rule, the first counts.
    pub fn import(mut self, path: impl AsRef<Path>) -> Self {
        self.imports.push(path.as_ref().to_owned());
        self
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
        self.compile(self.open(path.as_ref(), self.format)?)
    }

    /// The grammar in `text`, and its warnings. Unless a format is set, it is the `.late` notation.
    /// The text can have no file read, so an `import` statement is an error.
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
        self.check_imports(Format::Late)?;
        let (mut model, errors) = builder.model();
        self.choose_start(&mut model, &errors)?;
        let file = File::alone(Source::new(NAMELESS, builder.listing(), Format::Late));
        finish(compile(&model, errors, &self.limits.0), vec![file], model.unambiguous)
    }

    fn open(&self, path: &Path, format: Option<Format>) -> Result<Source, Error> {
        Source::open(path, format, self.encoding.as_deref(), &self.limits.0)
            .map_err(|cause| error::unreadable(path, cause))
    }

    fn check_imports(&self, format: Format) -> Result<(), Error> {
        if self.imports.is_empty() || format == Format::Abnf {
            return Ok(());
        }
        Err(Error::usage(format!(
            "only ABNF can be given files to import, and this grammar is in {format}"
        )))
    }

    /// Gives `model` the start that is asked for. If that rule is lacking, the reader's errors may say why.
    fn choose_start(&self, model: &mut Model, found: &[Fault]) -> Result<(), Error> {
        let Some(name) = &self.start else { return Ok(()) };
        match model.rule_called(name) {
            Some(rule) => model.starts = vec![rule.clone()],
            None if found.iter().any(Fault::is_error) => {}
            None => {
                let name = Printable(name);
                return Err(Error::usage(format!("the grammar has no nonterminal `{name}`")));
            }
        }
        Ok(())
    }

    fn compile(&self, source: Source) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        self.check_imports(source.format())?;
        let imports = self.imports.iter().map(|path| self.open(path, Some(Format::Abnf)));
        let imports = imports.collect::<Result<_, _>>()?;
        let (mut files, mut errors) =
            (Files::new(&self.limits.0, self.encoding.as_deref()), Vec::new());
        let start = self.start.as_deref();
        let mut model = files.read_supplied(source, imports, start.as_slice(), &mut errors);
        self.choose_start(&mut model, &errors)?;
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
