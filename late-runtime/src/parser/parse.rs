//! An accepted input.

use super::{Forest, Parser};
use crate::base::{Error, Limited, Limits, Meter, Position};
use crate::engine::{Auto, Chart, Engine, Evidence, Job, Purpose, Threads};
use crate::forest::{Choices, Derivation, First, Node, Notes};
use crate::input::Tokens;
use crate::tree::Tree;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;

/// An accepted input, from which trees are drawn as they are asked for.
pub struct Parse<'t> {
    pub(super) tokens: Tokens<'t>,
    /// The derivation, if the parser has shown that there is no other.
    pub(super) only: Option<Derivation>,
    /// With an `only` derivation, it is built if a question ever needs it.
    chart: OnceLock<Chart>,
    /// The run that builds it.
    pub(super) job: Job,
    pub(crate) limits: Limits,
    /// The parser's, if there may be several. A panic leaves a pool as it was.
    threads: Option<AssertUnwindSafe<Threads>>,
}

impl<'t> Parse<'t> {
    pub(super) fn new(parser: &Parser, tokens: Tokens<'t>, evidence: Evidence) -> Self {
        let (only, chart) = match evidence {
            Evidence::Reductions(mut reductions) => {
                reductions.reverse();
                (Some(reductions.into()), OnceLock::new())
            }
            Evidence::Chart(chart) => (None, chart.into()),
        };
        let job = parser.job(Purpose::Forest, tokens.len());
        let may_share = parser.has_threads() && tokens.len() >= job.tuning.strip_len;
        let threads = may_share.then(|| AssertUnwindSafe(parser.threads.clone()));
        Self { tokens, only, chart, job, limits: parser.limits.clone(), threads }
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
        if self.job.tuning.pieces_pay(self.tokens.len(), self.only.is_some())
            && let Some(threads) = self.threads()
            && let Some(tree) = threads.share(|count| self.tree_in_pieces(count, meter))
        {
            return Ok(tree?);
        }
        if let Some(only) = &self.only {
            return Ok(Tree::new(&self.tokens, Position::FIRST, only, meter)?);
        }
        let derivation = self
            .choices(&mut Notes::default(), meter)?
            .derive(self.root(), &mut First::default())?;
        Ok(Tree::new(&self.tokens, Position::FIRST, &derivation, meter)?)
    }

    /// All the parses.
    pub fn forest(self) -> Forest<'t> {
        Forest::new(self)
    }

    /// The threads that its questions may use, if there are several.
    pub(super) fn threads(&self) -> Option<&Threads> {
        self.threads.as_deref().filter(|threads| threads.count() > 1)
    }

    pub(super) fn meter(&self) -> Limited<Meter> {
        Meter::start(&self.limits, 0)
    }

    /// The ways to derive each node. This is the only use that a parse makes of its chart.
    pub(super) fn choices<'a>(
        &'a self,
        notes: &'a mut Notes,
        meter: &'a mut Meter,
    ) -> Limited<Choices<'a>> {
        Ok(Choices::new(&self.tokens, self.chart(meter)?, &self.job.tuning, notes, meter))
    }

    fn chart(&self, meter: &mut Meter) -> Limited<&Chart> {
        if let Some(chart) = self.chart.get() {
            return Ok(chart);
        }
        let (tables, classes) = (self.tokens.grammar.tables(), &self.tokens.list.classes);
        let mut auto = Auto::default();
        auto.begin(tables, Engine::Auto, self.job);
        auto.push_all(tables, classes, &Threads::new(1), meter)?;
        let is_accepted = auto.finish(tables, classes, meter)?;
        debug_assert!(is_accepted);
        Ok(self.chart.get_or_init(|| auto.take_chart()))
    }

    pub(super) fn root(&self) -> Node {
        Node::symbol(self.job.start, Position::FIRST, self.tokens.end())
    }
}

impl fmt::Debug for Parse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("tokens", &self.tokens.len()).finish_non_exhaustive()
    }
}
