//! One run: from an input to a finished chart, and its verdict.

use super::Parser;
use crate::base::escape::Printable;
use crate::base::{Error, Limited, Meter, Position, meter};
use crate::engine::{Auto, Engine, Job, Purpose, Tuning};
use crate::input::{Cursor, Input, Lexer, Refusal, Source, TokenList, Tokens};

/// A finished run, whose chart is still in the engine.
pub(super) struct Run<'t> {
    pub tokens: Tokens<'t>,
    /// The bytes after the tokens that the lexer could not read, if it stopped short.
    pub unlexed: Option<Refusal>,
    /// The position before the first token that was refused, or after the last.
    pub reached: Position,
    /// Whether the tokens up to there are a whole input.
    pub is_complete: bool,
}

impl Parser {
    /// Starts a call.
    pub(crate) fn meter(&self) -> Result<Meter, Error> {
        if !self.grammar.has(self.start) {
            return Err(Error::usage("the start symbol is of another grammar"));
        }
        if self.grammar.is_terminal(self.start) {
            return Err(Error::usage("the start symbol is not a nonterminal of the grammar"));
        }
        if let Some(hole) = self.grammar.tables().holes.of(self.start.id) {
            let start = Printable(self.grammar.name(self.start));
            return Err(Error::usage(format!(
                "the start symbol `{start}` leads to {hole}, which cannot be parsed with"
            )));
        }
        Ok(Meter::start(&self.limits, 0)?)
    }

    /// Starts a call that makes a run.
    pub(super) fn begin(&mut self) -> Result<Meter, Error> {
        self.stats = None;
        self.meter()
    }

    /// Whether its engine may use several threads.
    pub(super) fn has_threads(&self) -> bool {
        self.threads.may_be_many() && (self.engine == Engine::Auto || self.threads.is_chosen())
    }

    pub(crate) fn job(&self, purpose: Purpose, tokens: usize) -> Job {
        Job {
            purpose,
            start: self.start.id,
            tokens,
            may_share: false,
            memory: self.limits.memory,
            tuning: self.tuning,
        }
    }

    pub(super) fn run<'t>(
        &mut self,
        input: Input<'t>,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Run<'t>, Error> {
        // A run that a limit stopped may hold as much as the limit allows.
        self.try_run(input, purpose, meter).inspect_err(|_| *self.auto = Auto::default())
    }

    fn try_run<'t>(
        &mut self,
        Input(source): Input<'t>,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Run<'t>, Error> {
        let is_guiding = matches!(source, Source::Text(_))
            && self.grammar.tables().is_guided()
            && Auto::can_guide(self.engine, purpose);
        let (engine, lexed_for) =
            if is_guiding { (self.engine, purpose) } else { (Engine::Auto, Purpose::Verdict) };
        let lexing_threads = match source {
            Source::Text(text) => self.lexing_threads(text, lexed_for),
            _ => 1,
        };
        let (tokens, unlexed) = match source {
            Source::Tokens(tokens) if tokens.grammar == self.grammar => (tokens, None),
            Source::Tokens(_) => {
                return Err(Error::usage("the tokens are those of another grammar"));
            }
            Source::Bytes(bytes) => (Tokens::of_bytes(&self.grammar, bytes, meter)?, None),
            Source::Text(text) => self.lex(text, engine, lexed_for, meter)?,
        };
        let (tables, classes) = (self.grammar.tables(), &tokens.list.classes);
        if !is_guiding {
            // Threads that find the tokens accepted cannot say what else might have come.
            let may_share = unlexed.is_none() && self.threads.may_be_many();
            self.auto.begin(
                tables,
                self.engine,
                Job { may_share, ..self.job(purpose, classes.len()) },
            );
        }
        let reached = self.auto.push_all(tables, classes, &self.threads, meter)?;
        let is_complete = self.auto.finish(tables, &classes[..reached.index()], meter)?;
        meter.settle()?;
        self.stats = Some(self.auto.stats(tokens.len(), lexing_threads, meter));
        Ok(Run { tokens, unlexed, reached, is_complete })
    }

    /// How many threads lex `text` for a run with this `purpose`.
    fn lexing_threads(&self, text: &str, purpose: Purpose) -> usize {
        let pay = self.tuning.drafts_pay(text.len()) && Lexer::can_share(self.grammar.tables());
        if pay && !purpose.is_search() && self.has_threads() { self.threads.count() } else { 1 }
    }

    /// The tokens of `text`, and the bytes after them that could not be read, if any. If the
    /// lexer needs it, a run of `engine` for `purpose` guides it, and has then taken the tokens.
    pub(super) fn lex<'t>(
        &mut self,
        text: &'t str,
        engine: Engine,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Limited<(Tokens<'t>, Option<Refusal>)> {
        meter::index(text.len())?;
        let (tables, job) =
            (self.grammar.tables(), self.job(purpose, text.len() / Tuning::TOKEN_LEN));
        let is_shared = self.lexing_threads(text, purpose) > 1;
        let guide = tables.is_guided().then(|| {
            self.auto.begin(tables, engine, job);
            &mut *self.auto
        });
        let mut list = TokenList::with_room(job.tokens);
        let mut lexer = Lexer { tables, text, is_whole: true, list: &mut list, guide, meter };
        let cursor = &mut Cursor::default();
        let shared = is_shared
            .then(|| self.threads.share(|count| lexer.run_shared(cursor, count, &job.tuning)));
        let unlexed = shared.flatten().unwrap_or_else(|| lexer.run(cursor))?;
        if unlexed.is_none() {
            lexer.end(cursor)?;
        }
        Ok((Tokens::from_list(&self.grammar, text, list), unlexed))
    }

    /// Whether `run` accepted its input and, if not, the rejection.
    pub(super) fn verdict(
        &mut self,
        run: &Run<'_>,
        meter: &mut Meter,
    ) -> Limited<Result<(), Error>> {
        let Run { tokens, unlexed, reached, is_complete } = run;
        if *is_complete && *reached == tokens.end() && unlexed.is_none() {
            return Ok(Ok(()));
        }
        let taken = &tokens.list.classes[..reached.index()];
        let is_after_gap = tokens.is_after_gap(*reached, unlexed.as_ref());
        let expected = self.expected(taken, is_after_gap, meter)?;
        Ok(Err(tokens.rejection(*reached, unlexed.clone(), expected)))
    }
}
