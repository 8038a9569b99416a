//! One measurement: what is asked of a child process, and what comes back.

pub mod child;
pub mod log;
pub mod memory;
mod process;
mod runner;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use runner::Runner;

use crate::contenders::Contender;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Task {
    Recognize,
    /// With recognition and one pass over the nodes. Answers with each tree's number of nodes.
    FirstTree,
    /// The same from JSON text.
    TextTree,
    /// A verdict. Answers with its work and its critical path, in steps.
    Steps,
    /// Answers with each input's number of trees.
    Count,
    /// Answers with log₂ of the probability of each input's best parse.
    Best,
    /// Answers with the number of textbook items at each position.
    Chart,
    /// JSON text to a value.
    JsonValue,
    /// Lua text to a syntax tree.
    LuaTree,
    /// Answers with the number of statements at the top of each Lua file, empty ones aside.
    LuaStatements,
    /// Text to a tree, with one parser for all runs. Answers with a hash of each tree's shape.
    WarmTree,
}

/// For a rejected Lua file, or a count that is infinite.
pub const NO_ANSWER: f64 = -1.0;

/// Allows for probabilities that were multiplied in another order.
pub fn answers_agree(these: &[f64], those: &[f64]) -> bool {
    these.len() == those.len() && these.iter().zip(those).all(|(a, b)| (a - b).abs() <= 1e-6)
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Job {
    pub contender: Contender,
    pub threads: usize,
    pub task: Task,
    pub repeats: Repeats,
    /// The calls in one run. Its time is divided by this.
    pub batch: usize,
    /// Whether each of two threads does the whole job alone, to show what the machine gives two just now.
    pub is_doubled: bool,
}

/// How many runs a child makes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Repeats {
    Exactly(usize),
    /// Enough for a steady minimum, but none that would begin after this time.
    Within(Duration),
    /// Until the fastest run has not improved for both `calm` and `calm_runs`, but none that would
    /// begin after `most`.
    Steady {
        calm: Duration,
        calm_runs: usize,
        most: Duration,
    },
}

impl Repeats {
    /// `improved` is what `runs` and `elapsed` were after the last run that was an improvement.
    fn wants_more(self, runs: usize, elapsed: Duration, improved: (usize, Duration)) -> bool {
        match self {
            Self::Exactly(wanted) => runs < wanted,
            // Only a first run finds the heap untouched, so the slower side must get later ones too.
            Self::Within(time) => elapsed < time && (runs < 3 || elapsed.as_millis() < 100),
            Self::Steady { calm, calm_runs, most } => {
                elapsed < most && (runs < improved.0 + calm_runs || elapsed < improved.1 + calm)
            }
        }
    }
}

impl Job {
    pub fn new(contender: Contender, task: Task) -> Self {
        let repeats = Repeats::Within(Duration::from_millis(500));
        Self { contender, threads: 1, task, repeats, batch: 1, is_doubled: false }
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
            _ if self.is_doubled => format!("{} twice at once", self.contender),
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
    /// The same job in the build that `--baseline` names.
    pub baseline: Option<Box<Measurement>>,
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
    /// Itself and its baseline, each with the name of its build.
    fn builds(&self) -> impl Iterator<Item = (&'static str, &Self)> {
        let baseline = self.baseline.as_deref().map(|baseline| ("baseline", baseline));
        [("current", self)].into_iter().chain(baseline)
    }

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
