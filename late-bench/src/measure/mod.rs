//! One measurement: what is asked of a child process, and what comes back.

pub mod child;
mod memory;
mod process;
mod runner;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use runner::Runner;

use crate::contenders::Contender;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Task {
    Recognize,
    /// Recognition included.
    FirstTree,
    /// Answers with each input's number of trees.
    Count,
    /// Answers with log₂ of the probability of each input's best parse.
    Best,
    /// Answers with the number of textbook items at each position.
    Chart,
    /// JSON text to a value.
    JsonValue,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Job {
    pub contender: Contender,
    pub threads: usize,
    pub task: Task,
    pub repeats: Repeats,
    /// The calls in one run. Its time is divided by this.
    pub batch: usize,
    /// Raises the contender's usual time limit to this.
    pub patience: Duration,
}

/// How many runs a child makes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Repeats {
    Exactly(usize),
    /// Enough for a steady minimum, but none that would begin after this time.
    Within(Duration),
}

impl Repeats {
    fn wants_more(self, runs: usize, elapsed: Duration) -> bool {
        match self {
            Self::Exactly(wanted) => runs < wanted,
            // Only a first run finds the heap untouched, so the slower side must get later ones too.
            Self::Within(time) => elapsed < time && (runs < 3 || elapsed.as_millis() < 100),
        }
    }
}

impl Job {
    pub fn new(contender: Contender, task: Task) -> Self {
        let repeats = Repeats::Within(Duration::from_millis(500));
        Self { contender, threads: 1, task, repeats, batch: 1, patience: Duration::ZERO }
    }

    pub fn on(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// With this many runs in each process.
    pub fn exactly(self, runs: usize) -> Self {
        Self { repeats: Repeats::Exactly(runs), ..self }
    }

    pub fn label(&self) -> String {
        match self.threads {
            1 => self.contender.to_string(),
            threads => format!("{} ×{threads}", self.contender),
        }
    }
}

/// What a child prints, one to a line.
#[derive(Serialize, Deserialize)]
enum Event {
    /// The timed runs begin; preparing the grammar took these seconds.
    Prepared(f64),
    Finished(Sample),
    Wrong(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sample {
    /// The seconds of each run.
    pub times: Vec<f64>,
    /// The resident bytes before the first run, and their peak during it.
    pub memory: Option<Memory>,
    pub answers: Vec<f64>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Memory {
    pub before: u64,
    pub peak: u64,
}

impl Memory {
    pub fn added(self) -> u64 {
        self.peak.saturating_sub(self.before)
    }
}

#[derive(Clone)]
pub struct Measurement {
    pub job: Job,
    pub preparation: Option<f64>,
    pub outcome: Outcome,
}

#[derive(Clone)]
pub enum Outcome {
    Finished(Sample),
    /// One run took more than these seconds.
    Slow(f64),
    /// Preparing the grammar took more than these seconds.
    Unprepared(f64),
    OutOfMemory,
    Wrong(String),
    Crashed(String),
}

impl Measurement {
    pub fn sample(&self) -> Option<&Sample> {
        match &self.outcome {
            Outcome::Finished(sample) => Some(sample),
            _ => None,
        }
    }

    /// The fastest run.
    pub fn seconds(&self) -> Option<f64> {
        self.sample()?.times.iter().copied().reduce(f64::min)
    }

    pub fn median(&self) -> Option<f64> {
        let mut times = self.sample()?.times.clone();
        times.sort_by(f64::total_cmp);
        times.get(times.len() / 2).copied()
    }

    pub fn memory(&self) -> Option<Memory> {
        self.sample()?.memory
    }
}
