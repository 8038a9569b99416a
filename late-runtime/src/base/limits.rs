//! Bounds on memory, work and time.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// What one call may spend: a parse, a count, the next tree.
///
/// Past a limit the call returns an error of kind [`Limit`](crate::ErrorKind::Limit), and the parser
/// or forest stays usable.
#[derive(Clone, Debug)]
#[must_use]
pub struct Limits {
    pub(crate) memory: u64,
    pub(super) work: u64,
    pub(super) timeout: Option<Duration>,
    pub(super) deadline: Option<Instant>,
    pub(super) cancel: Option<Cancel>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 4 << 30, work: 100_000_000_000, timeout: None, deadline: None, cancel: None }
    }
}

impl Limits {
    /// The defaults: 4 GiB, 10¹¹ steps, and no bound on time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the bytes of tokens, chart, forest and trees that one call builds.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Bounds the steps of one call. A step takes a few nanoseconds; how many an input needs
    /// depends on the engine, and may change between releases.
    pub fn work(self, steps: u64) -> Self {
        Self { work: steps, ..self }
    }

    /// Bounds the time of each call.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops every call that is still running at `deadline`.
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Stops every call once `cancel` is triggered.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel: Some(cancel), ..self }
    }
}

/// Stops parsing from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes running and later calls return [`Limit::Cancelled`].
    pub fn trigger(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets calls run again.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    pub(super) fn is_triggered(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Which limit was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::memory`], or all that the system would give.
    Memory,
    /// [`Limits::work`].
    Work,
    /// [`Limits::timeout`] or [`Limits::deadline`].
    Time,
    /// [`Cancel::trigger`] was called.
    Cancelled,
    /// The input, or a chart or forest of it, is too large to index with 32 bits.
    InputSize,
    /// The grammar is too large, nests too deep or repeats too often.
    GrammarSize,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Memory => "the memory limit was reached",
            Self::Work => "the work limit was reached",
            Self::Time => "the time limit was reached",
            Self::Cancelled => "parsing was cancelled",
            Self::InputSize => "the input is too large",
            Self::GrammarSize => "the grammar is too large",
        })
    }
}
