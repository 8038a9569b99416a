//! Every stretch of a text that a symbol derives.

use super::Parser;
use super::run::Run;
use crate::base::{Error, Limited, Meter, Position};
use crate::engine::{Purpose, View};
use crate::input::{Input, Span, Tokens};
use std::ops::Range;

/// A stretch of a text that the start symbol derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match<'t> {
    start: Position,
    end: Position,
    bytes: Span,
    text: &'t str,
}

impl<'t> Match<'t> {
    /// Which tokens it covers.
    pub fn tokens(&self) -> Range<usize> {
        self.start.index()..self.end.index()
    }

    /// Which bytes it covers.
    pub fn span(&self) -> Range<usize> {
        self.bytes.range()
    }

    /// Its text.
    pub fn text(&self) -> &'t str {
        self.text
    }
}

impl Parser {
    /// Every non-empty stretch of `input` that the start symbol derives, by start and then by end,
    /// in one pass. A word that the grammar lacks only breaks a match.
    ///
    /// A lexed text is cut into tokens once, with the start symbol acceptable before each of them.
    /// A search always runs on LATE.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn find<'t>(&mut self, input: impl Into<Input<'t>>) -> Result<Vec<Match<'t>>, Error> {
        let mut stretches = Vec::new();
        let tokens = self.search(input.into(), Purpose::Search, |start, end, meter| {
            stretches.push((start, end));
            meter.spend(1, size_of::<(Position, Position)>() + size_of::<Match<'_>>())
        })?;
        stretches.sort_unstable();
        Ok(stretches.into_iter().map(|(start, end)| found(&tokens, start, end)).collect())
    }

    /// The longest of the earliest matches of [`find`](Self::find), then the same after it, and so
    /// on. They do not overlap.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn find_longest<'t>(
        &mut self,
        input: impl Into<Input<'t>>,
    ) -> Result<Vec<Match<'t>>, Error> {
        let mut ends = Vec::new();
        let tokens = self.search(input.into(), Purpose::Longest, |start, end, meter| {
            ends.resize(end.index(), Position::FIRST);
            ends[start.index()] = end;
            meter.work(1)
        })?;
        let mut matches: Vec<Match<'t>> = Vec::new();
        for (start, end) in (0..).map(Position::new).zip(ends) {
            if end > start && matches.last().is_none_or(|last| last.end <= start) {
                matches.push(found(&tokens, start, end));
            }
        }
        Ok(matches)
    }

    /// Passes the start and end of each stretch that `purpose` needs to `emit`, by ascending end.
    fn search<'t>(
        &mut self,
        input: Input<'t>,
        purpose: Purpose,
        mut emit: impl FnMut(Position, Position, &mut Meter) -> Limited<()>,
    ) -> Result<Tokens<'t>, Error> {
        let meter = &mut self.begin()?;
        let Run { tokens, unlexed, .. } = self.run(input, purpose, meter)?;
        // No text stops a search, but a faulty function of the grammar's does.
        if unlexed.is_some() {
            self.auto.release();
            return Err(tokens.rejection(tokens.end(), unlexed, Default::default()));
        }
        let (chart, mut starts) = (self.auto.take_chart(), Vec::new());
        for end in Position::FIRST.next().up_to(tokens.end().next()) {
            starts.clear();
            chart.origins(self.grammar.tables(), self.start.id, Position::FIRST, end, &mut starts);
            starts.iter().try_for_each(|&start| emit(start, end, meter))?;
        }
        Ok(tokens)
    }
}

fn found<'t>(tokens: &Tokens<'t>, start: Position, end: Position) -> Match<'t> {
    let bytes = tokens.span(start, end);
    Match { start, end, bytes, text: tokens.text.part(bytes.range()).text() }
}
