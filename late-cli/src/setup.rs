//! From the shared options to a grammar, a parser and its limits.

use crate::args::SharedArgs;
use crate::outcome::{Failure, Status};
use crate::values::GrammarLimit;
use late::{
    Decoder, Diagnostic, Error, Format, Grammar, GrammarLimits, Limit, Limits, Loader, Parser,
    Symbol,
};
use late_grammar::escape::Printable;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use std::time::Instant;
use std::{panic, thread};

/// Compiling a grammar recurses as deep as it nests.
const STACK_BYTES_PER_LEVEL: usize = 16 << 10;

pub type Loaded = Result<(Grammar, Vec<Diagnostic>), Error>;

impl SharedArgs {
    pub fn load(&self) -> Loaded {
        self.load_with(Loader::new())
    }

    /// Adds the options to `loader`, and loads the grammar.
    pub fn load_with(&self, loader: Loader) -> Loaded {
        let (mut limits, mut nesting) = (GrammarLimits::new(), None);
        for &limit in &self.grammar_limit {
            limits = match limit {
                GrammarLimit::Size(most) => limits.size(most),
                GrammarLimit::Nesting(most) => limits.nesting(*nesting.insert(most)),
                GrammarLimit::Repeat(most) => limits.repeat(most),
                GrammarLimit::TextBytes(most) => limits.text_bytes(most),
                GrammarLimit::LexerBytes(most) => limits.lexer_bytes(most),
            };
        }
        let mut loader = self.import.iter().fold(loader.limits(limits), Loader::import);
        // In ABNF the start decides which rules must be whole. Elsewhere the file's own entry points do.
        let extension = || Format::from_extension(self.grammar.extension()?.to_str()?);
        if let (Some(start), Some(Format::Abnf)) = (&self.start, self.format.or_else(extension)) {
            loader = loader.start(start);
        }
        if let Some(format) = self.format {
            loader = loader.format(format);
        }
        let shared_encoding = || self.encoding.as_ref().filter(|_| !is_utf8(&self.grammar));
        if let Some(label) = self.grammar_encoding.as_ref().or_else(shared_encoding) {
            loader = loader.encoding(label);
        }

        let load = || loader.load(&self.grammar);
        let Some(nesting) = nesting else { return load() };
        let stack = nesting.saturating_add(512).checked_mul(STACK_BYTES_PER_LEVEL);
        let builder = thread::Builder::new().stack_size(stack.ok_or(Limit::Memory)?);
        thread::scope(|scope| {
            let thread = builder.spawn_scoped(scope, load).map_err(|_| Limit::Memory)?;
            thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    }

    pub fn start(&self, grammar: &Grammar) -> Result<Symbol, Failure> {
        let Some(name) = &self.start else { return Ok(grammar.start()) };
        grammar.nonterminal(name).ok_or_else(|| {
            let mut names = grammar.nonterminals().map(|symbol| grammar.name(symbol));
            let hint = match names.find(|other| other.eq_ignore_ascii_case(name)) {
                Some(other) => format!("; did you mean `{}`?", Printable(other)),
                None if grammar.terminal(name).is_some() => ", only a terminal".to_owned(),
                None => String::new(),
            };
            let message = format!("the grammar has no nonterminal `{}`{hint}", Printable(name));
            Failure::new(Status::Usage, message)
        })
    }

    pub fn parser(&self) -> Result<Parser, Failure> {
        let (grammar, _) = self.load()?;
        let parser = Parser::new(&grammar).engine(self.engine).start(self.start(&grammar)?);
        Ok(match self.threads {
            Some(count) => parser.threads(count),
            None => parser,
        })
    }

    /// The limits of an input whose time starts now.
    pub fn budget(&self) -> Budget {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let limits = Limits::new().memory(self.max_memory);
        let limits = self.max_work.into_iter().fold(limits, Limits::work);
        Budget { limits: deadline.into_iter().fold(limits, Limits::deadline), deadline }
    }
}

/// What one input may spend.
pub struct Budget {
    pub limits: Limits,
    deadline: Option<Instant>,
}

impl Budget {
    /// Holds printing to the deadline too, since a chart can take far longer to print than to build.
    pub fn check_time(&self) -> Result<(), Error> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Limit::Time.into()),
            _ => Ok(()),
        }
    }
}

/// Whether `path` is a file of UTF-8, and not UTF-16 that passes for it. A pipe cannot be read twice.
fn is_utf8(path: &Path) -> bool {
    let open = || Decoder::new(BufReader::new(File::open(path).ok()?), Some("utf-8")).ok();
    let text = path.is_file().then(open).flatten();
    text.is_some_and(|text| BufReader::new(text).bytes().all(|byte| matches!(byte, Ok(1..))))
}
