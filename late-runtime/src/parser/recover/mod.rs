//! Error recovery: an input → its errors, and tokens that parse. `docs/recovery.md` has the rules.
//!
//! An ordinary engine takes tokens until it fails. The [`mender`] then has a [`search`] find the
//! cheapest edits near that place, through a [`lattice`] of the input, or else [`skip`]s ahead. It
//! applies the edits, and the engine goes on. At the end, the repaired tokens are parsed like any others.

mod advance;
mod advice;
mod apply;
mod costs;
mod lattice;
mod mender;
mod search;
mod skip;

use super::{Parse, Parser};
use crate::base::{Error, ErrorKind, Location, Meter};
use crate::engine::{Auto, Purpose, Tuning};
use crate::input::{Input, Source, Tokens};
use crate::tree::Tree;
use mender::Mender;
use std::sync::OnceLock;

/// An input that has been parsed in spite of any errors, from [`Parser::recover`].
#[derive(Debug)]
pub struct Recovery<'t> {
    parse: Parse<'t>,
    tree: OnceLock<Tree<'t>>,
    errors: Vec<Error>,
}

impl<'t> Recovery<'t> {
    /// The errors, in the order of the input, each with its [`edits`](Error::edits). There are at most
    /// 100, and none if the grammar derives the input.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The tokens of the repaired input. The inserted ones are [missing](crate::Token::is_missing).
    pub fn tokens(&self) -> &Tokens<'t> {
        self.parse.tokens()
    }

    /// The first tree of the repaired input, with its [missing](crate::Node::is_missing) tokens and
    /// [stray](crate::Skipped::is_stray) text marked.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn tree(&self) -> Result<&Tree<'t>, Error> {
        if let Some(tree) = self.tree.get() {
            return Ok(tree);
        }
        self.parse.tree().map(|tree| self.tree.get_or_init(|| tree))
    }

    /// The parse of the repaired input, and the errors.
    pub fn into_parts(self) -> (Parse<'t>, Vec<Error>) {
        (self.parse, self.errors)
    }
}

/// What `evaluate` makes of `recovery`, and all the errors, for the code that `grammar!` writes.
///
/// # Errors
///
/// If a limit is reached.
pub fn value_and_errors<'t, T>(
    recovery: Recovery<'t>,
    evaluate: impl FnOnce(Parse<'t>) -> Result<T, Error>,
) -> Result<(Option<T>, Vec<Error>), Error> {
    let (parse, mut errors) = recovery.into_parts();
    match evaluate(parse) {
        Ok(value) => return Ok((Some(value), errors)),
        // The lack of a placeholder is no further fault of the input.
        Err(error) if error.kind() == ErrorKind::Rejected => {}
        Err(error) if matches!(error.kind(), ErrorKind::Action | ErrorKind::Ambiguous) => {
            let offset = |error: &Error| error.position().map(Location::offset);
            errors.insert(errors.partition_point(|it| offset(it) <= offset(&error)), error);
        }
        Err(error) => return Err(error),
    }
    Ok((None, errors))
}

impl Parser {
    /// Parses `input`, a `&str`, [bytes](Input) or [`Tokens`], and repairs it wherever the grammar rejects it. An input
    /// without errors takes no longer than in [`parse`](Self::parse).
    ///
    /// # Errors
    ///
    /// If a limit is reached, or if the grammar's guards let it accept no input at all.
    pub fn recover<'t>(&mut self, input: impl Into<Input<'t>>) -> Result<Recovery<'t>, Error> {
        let (meter, input) = (&mut self.begin()?, input.into());
        let is_ready = !self.grammar.tables().is_guided() || matches!(input.0, Source::Tokens(_));
        let run = self.run(input, Purpose::Parse, meter)?;
        let evidence = self.auto.take_evidence();
        if run.is_complete && run.reached == run.tokens.end() && run.unlexed.is_none() {
            let parse = Parse::new(self, run.tokens, evidence);
            return Ok(Recovery { parse, tree: OnceLock::new(), errors: Vec::new() });
        }
        drop(evidence);
        if run.tokens.marks.is_some() {
            return Err(Error::usage("the tokens have been repaired already, for another start"));
        }
        meter.release(meter.held());
        let recovery = self.repair(&run.tokens, is_ready, meter);
        recovery.inspect_err(|_| (self.stats, *self.auto) = (None, Auto::default()))
    }

    /// Recovers an input that has been rejected. Of a text, only those `tokens` are known that came
    /// before the error; otherwise they are `ready`.
    fn repair<'t>(
        &mut self,
        tokens: &Tokens<'t>,
        is_ready: bool,
        meter: &mut Meter,
    ) -> Result<Recovery<'t>, Error> {
        let len = if is_ready { tokens.len() } else { tokens.text.len() / Tuning::TOKEN_LEN };
        let job = self.job(Purpose::Verdict, len);
        let ready = is_ready.then_some(&*tokens.list);
        let (repaired, mut errors) =
            Mender::new(&self.grammar, tokens.text, ready, &mut self.auto, job, meter).run()?;
        let run = self.run(repaired.into(), Purpose::Parse, meter)?;
        let verdict = self.verdict(&run, meter);
        let evidence = self.auto.take_evidence();
        debug_assert!(!matches!(verdict, Ok(Err(_))), "a repair is valid");
        verdict??;
        let (parse, tree) = (Parse::new(self, run.tokens, evidence), OnceLock::new());
        if errors.iter().flat_map(Error::edits).any(|edit| edit.terminal().is_some()) {
            let made = parse.tree()?;
            advice::from_tree(&mut errors, &made, tokens.text);
            tree.get_or_init(|| made);
        }
        Ok(Recovery { parse, tree, errors })
    }
}
