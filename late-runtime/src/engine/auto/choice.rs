//! What a user can ask for, and the report of what was chosen.

use crate::base::Error;
use crate::base::escape::Printable;
use crate::engine::tuning::Excess;
use std::fmt;
use std::str::FromStr;

/// Which algorithm parses. The choice never changes a result.
///
/// It displays and parses as `auto`, `earley` or `late`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Whatever is fastest for this grammar and input, on as many threads as pay.
    /// [`Parser::stats`](crate::Parser::stats) says what that was.
    #[default]
    Auto,
    /// Earley's textbook algorithm: the reference and the baseline. With threads, it shares out one
    /// Earley set at a time.
    Earley,
    /// LATE, the variant that may handle items in any order, and so on many threads at once.
    Late,
}

impl Engine {
    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Earley => "earley",
            Self::Late => "late",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads an engine's name, in either case.
impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut all = [Self::Auto, Self::Earley, Self::Late].into_iter();
        all.find(|engine| engine.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let name = Printable(name);
            Error::usage(format!("`{name}` is no engine: expected `auto`, `earley` or `late`"))
        })
    }
}

/// The code that runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Method {
    Earley,
    Late,
    /// LATE with lookahead and Leo's shortcut.
    #[default]
    PrunedLate,
    States,
    Lr,
}

/// Why it was chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Reason {
    #[default]
    Asked,
    AllItems,
    Search,
    Incremental,
    HasTable,
    TooManyClasses,
    FewTokens,
    ManyTokens,
    OverBudget(Excess),
    Resting,
}

/// How a parser went about one input. It displays as a line such as
/// `states on 2 threads: there are enough tokens to warm a cache`.
///
/// This is for people who tune: the names and reasons may change from one release to the next.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    pub(super) method: Method,
    pub(super) reason: Reason,
    pub(super) threads: usize,
    pub(super) tokens: usize,
    pub(super) work: u64,
    pub(super) critical_path: u64,
}

impl Stats {
    /// What took the tokens: `earley`, `late`, `pruned late`, `states` or `lr`.
    pub fn engine(&self) -> &str {
        match self.method {
            Method::Earley => "earley",
            Method::Late => "late",
            Method::PrunedLate => "pruned late",
            Method::States => "states",
            Method::Lr => "lr",
        }
    }

    /// Why it was that one.
    pub fn reason(&self) -> &str {
        match self.reason {
            Reason::Asked => "it was asked for",
            Reason::AllItems => "every item of the chart is wanted",
            Reason::Search => "a search begins a parse at every position",
            Reason::Incremental => "an incremental input may be rewound",
            Reason::HasTable => "the grammar's LR table was enough for this input",
            Reason::TooManyClasses => "the grammar has too many kinds of token for states",
            Reason::FewTokens => "there are too few tokens to warm a cache of states",
            Reason::ManyTokens => "there are enough tokens to warm a cache",
            Reason::OverBudget(Excess::Misses) => "states were tried, and seldom recurred",
            Reason::OverBudget(Excess::Lookups) => "states were tried, and met too many origins",
            Reason::OverBudget(Excess::CacheBytes) => "states were tried, and filled their cache",
            Reason::OverBudget(Excess::Actions) => {
                "lr was tried, and took many steps for each token"
            }
            Reason::OverBudget(Excess::Readings) => "lr was tried, and met two readings",
            Reason::OverBudget(Excess::Unknown) => {
                "lr was tried, and met a gap or a guard that its table lacks"
            }
            Reason::Resting => "states did not pay on an earlier input",
        }
    }

    /// How many threads it was given.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// How many tokens the input has. Lexed text has none past an error.
    pub fn tokens(&self) -> usize {
        self.tokens
    }

    /// The steps of all its threads, as [`Limits::work`](crate::Limits::work) counts them.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Of those, the steps of the longest chain of LATE's tiles that each had to wait for the last, and all that
    /// are in no tile. So for any other engine, or one thread, it is the [`work`](Self::work).
    pub fn critical_path(&self) -> u64 {
        self.critical_path
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.threads == 1 { "" } else { "s" };
        write!(f, "{} on {} thread{plural}: {}", self.engine(), self.threads, self.reason())
    }
}
