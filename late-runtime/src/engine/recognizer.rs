//! The one way in which engines are driven.

use super::Job;
use super::acceptable::Awaited;
use super::tuning::Excess;
use crate::base::{Limit, Meter, Position};
use late_grammar::tables::{Class, Outlook, Tables};

/// Why an engine stopped short. It must then begin again before it is of use.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    Limit(Limit),
    /// It passed the budget within which it is the faster choice.
    OverBudget(Excess),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub(super) type Stoppable<T> = Result<T, Stop>;

/// An engine. A run is [`begin`](Self::begin), any number of pushes, and [`finish`](Self::finish).
pub(super) trait Recognizer {
    /// What a run leaves to be read: a [`View`](super::View), or the one derivation.
    type Chart
    where
        Self: Sized;

    /// Starts on an input, keeping whatever memory and caches can serve again.
    fn begin(&mut self, tables: &Tables, job: Job);

    /// The position after the tokens taken.
    fn position(&self) -> Position;

    /// Takes a token of `class`, if anything can scan it. Otherwise nothing changes.
    fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<bool>;

    /// Takes the rest of `classes`, which is the whole input, up to the first that is refused; a search
    /// takes those too. If `threads` is more than 1, the call is made in a rayon pool of that many.
    fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Stoppable<()>;

    /// What could come after the tokens taken, if every token had this `outlook`. It may also be asked
    /// once the run is finished.
    fn expected(
        &mut self,
        tables: &Tables,
        outlook: Outlook,
        meter: &mut Meter,
    ) -> Stoppable<Awaited>;

    /// Fills the last position, and says whether the tokens taken are a whole input.
    fn finish(&mut self, tables: &Tables, meter: &mut Meter) -> Stoppable<bool>;

    /// Gives up the chart of a finished run whose purpose is to read it.
    fn take_chart(&mut self) -> Self::Chart
    where
        Self: Sized;
}
