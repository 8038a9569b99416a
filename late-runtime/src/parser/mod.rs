//! The calls that users make, and what they return. Every one that reads an input goes through
//! [`run`], or through [`incremental`].

mod advice;
mod ambiguity;
mod batch;
mod chart;
mod direct;
mod find;
mod forest;
mod incremental;
mod long_tree;
mod parse;
#[cfg(any(test, feature = "load"))]
mod probe;
mod recover;
mod run;
mod trees;
mod values;

#[cfg(any(test, feature = "load"))]
pub(crate) use advice::Shape;
pub use ambiguity::Ambiguity;
pub use chart::{Chart, Item};
#[cfg(test)]
pub(crate) use direct::direct;
pub use find::Match;
pub use forest::Forest;
pub use incremental::{Checkpoint, Incremental};
pub use parse::Parse;
#[cfg(any(test, feature = "load"))]
pub(crate) use probe::{Probe, Readings};
pub use recover::{Recovery, value_and_errors};
pub use trees::{RankedTrees, Trees};
pub use values::{reductions, text_reductions};

use crate::base::{Error, Expected, Grammar, Limited, Limits, Meter, Symbol};
use crate::engine::{Auto, Engine, Past, Purpose, Stats, Threads, Tuning};
use crate::input::{Input, Tokens};
use late_grammar::tables::{self, Class};
use std::fmt;

/// Parses inputs with one grammar.
///
/// A parser keeps its scratch memory and caches from one input to the next, so reusing one is faster
/// than making another. A clone has the same options, and scratch memory of its own.
pub struct Parser {
    grammar: Grammar,
    engine: Engine,
    threads: Threads,
    pub(crate) start: Symbol,
    limits: Limits,
    pub(crate) tuning: Tuning,
    /// The engines, with their scratch memory.
    auto: Box<Auto>,
    stats: Option<Stats>,
    /// The parsers that batches have used, kept for their caches.
    crew: Vec<Parser>,
}

impl Parser {
    /// A parser with the default engine, start symbol and limits.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            engine: Engine::default(),
            threads: Threads::default(),
            start: grammar.start(),
            limits: Limits::default(),
            tuning: Tuning::default(),
            auto: Box::default(),
            stats: None,
            crew: Vec::new(),
        }
    }

    /// Chooses the engine.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, crew: Vec::new(), ..self }
    }

    /// Runs on `count` threads or, for 0, in the rayon pool that the call is made in. Outside any pool,
    /// 0 is a thread for each core. A parser starts its threads when it first needs them.
    ///
    /// [`Engine::Earley`] and [`Engine::Late`] have one thread if this is not called, and
    /// [`Engine::Auto`] has 0. Only `Earley` uses them where there is too little to share. The trees,
    /// counts and best parses of a [`Parse`] use them too. No result depends on their number.
    #[must_use]
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Threads::new(count), ..self }
    }

    /// Parses inputs as `start`, which may be any nonterminal of the grammar.
    #[must_use]
    pub fn start(self, start: Symbol) -> Self {
        Self { start, crew: Vec::new(), ..self }
    }

    /// Bounds each call, and each call on the parses that it returns.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.set_limits(limits);
        self
    }

    /// Changes the limits of a parser that is in use.
    pub fn set_limits(&mut self, limits: Limits) {
        self.crew.iter_mut().for_each(|parser| parser.set_limits(limits.clone()));
        self.limits = limits;
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Parses `input`: a `&str`, [bytes](Input), or [`Tokens`].
    ///
    /// # Errors
    ///
    /// If the grammar does not derive the input, or a limit is reached.
    pub fn parse<'t>(&mut self, input: impl Into<Input<'t>>) -> Result<Parse<'t>, Error> {
        let meter = &mut self.begin()?;
        let run = self.run(input.into(), Purpose::Parse, meter)?;
        let verdict = self.verdict(&run, meter);
        let evidence = self.auto.take_evidence();
        verdict??;
        Ok(Parse::new(self, run.tokens, evidence))
    }

    /// Only decides whether the grammar derives `input`, which takes less time and memory than
    /// [`parse`](Self::parse).
    ///
    /// # Errors
    ///
    /// If it does not, or a limit is reached.
    pub fn recognize<'t>(&mut self, input: impl Into<Input<'t>>) -> Result<(), Error> {
        let meter = &mut self.begin()?;
        let run = self.run(input.into(), Purpose::Verdict, meter)?;
        let verdict = self.verdict(&run, meter);
        self.auto.release();
        verdict?
    }

    /// The textbook chart of `input`, whether or not it is accepted.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn chart<'t>(&mut self, input: impl Into<Input<'t>>) -> Result<Chart, Error> {
        let meter = &mut self.begin()?;
        let run = self.run(input.into(), Purpose::Items, meter)?;
        let verdict = self.verdict(&run, meter)?;
        Ok(Chart::new(&self.grammar, self.auto.take_chart(), run.reached, verdict))
    }

    /// Cuts `text` into tokens: words, characters, or what the lexer finds.
    ///
    /// # Errors
    ///
    /// A lexer that the parser guides fails where the text stops being the beginning of an input.
    /// Otherwise, only if a limit is reached: an ordered lexer makes tokens of no terminal instead.
    pub fn tokenize<'t>(&mut self, text: &'t str) -> Result<Tokens<'t>, Error> {
        let meter = &mut self.meter()?;
        let (tokens, unlexed) = self.lex(text, Engine::Auto, Purpose::Verdict, meter)?;
        let is_after_gap = tokens.is_after_gap(tokens.end(), unlexed.as_ref());
        let expected =
            unlexed.is_some().then(|| self.expected(&tokens.list.classes, is_after_gap, meter));
        self.auto.release();
        match expected {
            Some(expected) => Err(tokens.rejection(tokens.end(), unlexed, expected?)),
            None => Ok(tokens),
        }
    }

    /// What may come after the tokens `taken`, where the latest run stopped: the terminals, and for a
    /// message's labels the symbols that are awaited.
    fn expected(
        &mut self,
        taken: &[Class],
        is_after_gap: bool,
        meter: &mut Meter,
    ) -> Limited<(Expected, Vec<tables::Symbol>)> {
        let tables = self.grammar.tables();
        let expected = self.auto.expected(tables, taken, is_after_gap, meter)?;
        if !tables.has_labelled_rules() {
            return Ok((expected, Vec::new()));
        }
        let mut past = Past::new(tables, self.job(Purpose::Incremental, 0));
        Ok((expected, past.awaited(tables, taken, meter)?))
    }

    /// How the latest [`parse`](Self::parse), [`recognize`](Self::recognize), [`chart`](Self::chart) or
    /// search went about its input: which engine ran, on how many threads, and why. `None` before the
    /// first, and after one that a limit stopped.
    pub fn stats(&self) -> Option<Stats> {
        self.stats
    }
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self {
            grammar: self.grammar.clone(),
            threads: self.threads.clone(),
            limits: self.limits.clone(),
            auto: Box::default(),
            stats: None,
            crew: Vec::new(),
            ..*self
        }
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser")
            .field("grammar", &self.grammar)
            .field("engine", &self.engine)
            .field("start", &self.start)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
