//! An accepted input.

use super::{Forest, Parser};
use crate::base::{Error, Limited, Limits, Meter, Position};
use crate::engine::{Chart, Tuning};
use crate::forest::{Choices, First, Node, Notes};
use crate::input::Tokens;
use crate::tree::Tree;
use late_grammar::tables::Symbol;
use std::fmt;

/// An accepted input and its chart, from which trees are drawn as they are asked for.
pub struct Parse<'t> {
    pub(super) tokens: Tokens<'t>,
    chart: Chart,
    pub(super) start: Symbol,
    tuning: Tuning,
    limits: Limits,
}

impl<'t> Parse<'t> {
    pub(super) fn new(parser: &Parser, tokens: Tokens<'t>, chart: Chart) -> Self {
        Self {
            tokens,
            chart,
            start: parser.start.id,
            tuning: parser.tuning,
            limits: parser.limits.clone(),
        }
    }

    /// The input's tokens.
    pub fn tokens(&self) -> &Tokens<'t> {
        &self.tokens
    }

    /// The first of [`Forest::trees`], without the cost of the others.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn tree(&self) -> Result<Tree<'t>, Error> {
        let meter = &mut self.meter()?;
        let derivation = self
            .choices(&mut Notes::default(), meter)
            .derive(self.root(), &mut First::default())?;
        Ok(Tree::new(&self.tokens, Position::FIRST, &derivation, meter)?)
    }

    /// All the parses.
    pub fn forest(self) -> Forest<'t> {
        Forest::new(self)
    }

    pub(super) fn meter(&self) -> Limited<Meter> {
        Meter::start(&self.limits, 0)
    }

    /// The ways to derive each node. This is the only use that a parse makes of its chart.
    pub(super) fn choices<'a>(&'a self, notes: &'a mut Notes, meter: &'a mut Meter) -> Choices<'a> {
        Choices::new(&self.tokens, &self.chart, &self.tuning, notes, meter)
    }

    pub(super) fn root(&self) -> Node {
        Node::symbol(self.start, Position::FIRST, self.tokens.end())
    }
}

impl fmt::Debug for Parse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("tokens", &self.tokens.len()).finish_non_exhaustive()
    }
}
