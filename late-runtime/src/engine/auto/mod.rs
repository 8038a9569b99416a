//! The one chooser: which engine runs, and on how many threads.
//!
//! `lr` goes first if the grammar has a table. States win once their cache is warm, so they are next if
//! a parser has been given enough tokens, in one input or in many. Pruned LATE comes last. When an engine
//! passes its budget, the next starts the input again, which is why the calls here take the tokens so
//! far. The thresholds are in [`Tuning`].
//!
//! Engines are driven as [`Recognizer`]s. Only what one alone can do is asked of it by name: LATE is
//! asked to prune, to rewind, and how heavy its columns are, and `lr` for a [`Sprint`].

mod chart;
mod choice;
mod threads;

pub use choice::{Engine, Stats};

pub(crate) use chart::{Chart, Evidence};
pub(crate) use threads::Threads;

use super::acceptable::{Acceptable, Guarded};
use super::earley::Earley;
use super::late::Late;
use super::lr::{Listed, Lr, Sprint};
use super::recognizer::{Recognizer, Stop, Stoppable};
use super::states::States;
use super::{Job, Purpose, Tuning};
use crate::base::{Expected, Limit, Limited, Meter, Position};
use choice::{Method, Reason};
use late_grammar::tables::{Class, Outlook, Tables};

/// Every engine with its scratch memory, and what has been learnt about the inputs so far.
#[derive(Clone, Default)]
pub(crate) struct Auto {
    job: Job,
    method: Method,
    reason: Reason,
    /// How many threads the run has been given.
    threads: usize,
    lr: Lr,
    /// Made when one of them is first needed, so that a small parse by `lr` does not pay for them.
    charting: Option<Box<Charting>>,
    /// The tokens that this parser has been given, and how many it takes to try states again.
    tokens_seen: usize,
    retry_at: usize,
    guarded: Guarded,
}

/// The engines that build a chart.
#[derive(Clone, Default)]
struct Charting {
    earley: Earley,
    late: Late,
    states: States,
}

impl Auto {
    /// Whether the run that `engine` gets for `purpose` should also guide the lexer. If not, the text
    /// is better cut by a quick run of its own, so that the real one has all the tokens to share out.
    pub fn can_guide(engine: Engine, purpose: Purpose) -> bool {
        purpose.is_search() || (engine == Engine::Auto && purpose != Purpose::Items)
    }

    /// Starts on an input, for a user who asked for `engine`.
    pub fn begin(&mut self, tables: &Tables, engine: Engine, job: Job) {
        (self.job, self.threads) = (job, 1);
        self.tokens_seen = self.tokens_seen.saturating_add(job.tokens);
        if engine == Engine::Auto && self.lr_pays(tables) {
            return self.start(tables, Method::Lr, Reason::HasTable);
        }
        let (method, reason) = self.choose(tables, engine);
        self.start(tables, method, reason);
    }

    /// Starts `lr` on a job for [`Purpose::Values`], if there is a table for it.
    pub fn for_values(tables: &Tables, job: Job) -> Option<Self> {
        Lr::start(tables, job.start)?;
        let mut this = Self { job, method: Method::Lr, ..Self::default() };
        this.lr.begin(tables, job);
        Some(this)
    }

    fn lr_pays(&self, tables: &Tables) -> bool {
        // On one thread it is faster than states are on two.
        let Job { purpose, start, tuning, .. } = self.job;
        let suits = tuning.free_actions > 0 && matches!(purpose, Purpose::Parse | Purpose::Verdict);
        if suits && tuning.lr_table_pays(purpose, self.tokens_seen, tables.dotted.len()) {
            tables.make_lr_table();
        }
        suits && Lr::start(tables, start).is_some()
    }

    /// Chooses among the engines that build a chart.
    fn choose(&self, tables: &Tables, engine: Engine) -> (Method, Reason) {
        let warm_at = self.job.tuning.tokens_per_class.saturating_mul(tables.classes.count());
        match (engine, self.job.purpose) {
            (_, Purpose::Incremental) => (Method::PrunedLate, Reason::Incremental),
            (Engine::Auto, Purpose::Search | Purpose::Longest) => {
                (Method::PrunedLate, Reason::Search)
            }
            (Engine::Earley, Purpose::Search | Purpose::Longest) => (Method::Late, Reason::Search),
            (Engine::Earley, _) => (Method::Earley, Reason::Asked),
            (Engine::Late, _) => (Method::Late, Reason::Asked),
            (Engine::Auto, Purpose::Items) => (Method::Late, Reason::AllItems),
            _ if !States::can_run(tables) => (Method::PrunedLate, Reason::TooManyClasses),
            _ if self.tokens_seen < warm_at => (Method::PrunedLate, Reason::FewTokens),
            _ if self.tokens_seen < self.retry_at => (Method::PrunedLate, Reason::Resting),
            _ => (Method::States, Reason::ManyTokens),
        }
    }

    fn start(&mut self, tables: &Tables, method: Method, reason: Reason) {
        (self.method, self.reason) = (method, reason);
        if method != Method::Lr {
            self.charting().late.prunes = method == Method::PrunedLate;
            if self.job.purpose == Purpose::Parse {
                self.job.purpose = Purpose::Forest;
            }
        }
        let job = self.job;
        self.engine().begin(tables, job);
    }

    #[inline(always)]
    fn charting(&mut self) -> &mut Charting {
        self.charting.get_or_insert_default()
    }

    fn engine(&mut self) -> &mut (dyn Recognizer + Send) {
        match self.method {
            Method::Earley => &mut self.charting().earley,
            Method::Late | Method::PrunedLate => &mut self.charting().late,
            Method::States => &mut self.charting().states,
            Method::Lr => &mut self.lr,
        }
    }

    /// After an engine has stopped: if it only passed its budget, has the next one take `before`.
    #[cold]
    fn fall_back(
        &mut self,
        tables: &Tables,
        stop: Stop,
        before: &[Class],
        meter: &mut Meter,
    ) -> Limited<()> {
        let excess = match stop {
            Stop::Limit(limit) => return Err(limit),
            Stop::OverBudget(_) if self.job.purpose == Purpose::Values => return Err(Limit::Work),
            Stop::OverBudget(excess) => excess,
        };
        let method = if self.method == Method::Lr {
            self.lr = Lr::default();
            self.choose(tables, Engine::Auto).0
        } else {
            (self.charting().states, self.threads) = (States::default(), 1);
            self.retry_at = self.tokens_seen.saturating_mul(Tuning::RETRY_FACTOR);
            Method::PrunedLate
        };
        self.start(tables, method, Reason::OverBudget(excess));
        self.drive(tables, &[], meter, |this, meter| {
            this.engine().push_all(tables, before, 1, meter)
        })
    }

    /// Makes `call` once `before` is taken, and again if the engine has had to change.
    #[inline(always)]
    fn drive<R>(
        &mut self,
        tables: &Tables,
        before: &[Class],
        meter: &mut Meter,
        mut call: impl FnMut(&mut Self, &mut Meter) -> Stoppable<R>,
    ) -> Limited<R> {
        loop {
            match call(self, meter) {
                Ok(result) => return Ok(result),
                Err(stop) => self.fall_back(tables, stop, before, meter)?,
            }
        }
    }

    #[inline]
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// Takes a token of `class` after those `before`, if anything can scan it.
    #[inline(always)]
    pub fn push(
        &mut self,
        tables: &Tables,
        before: &[Class],
        class: Class,
        meter: &mut Meter,
    ) -> Limited<bool> {
        debug_assert!(
            self.engine().position().index() == before.len() || self.job.purpose == Purpose::Values,
            "in step"
        );
        self.drive(tables, before, meter, |this, meter| match this.method {
            // Named, so that its loop is compiled into the lexer's.
            Method::States => this.charting().states.push(tables, class, meter),
            _ => this.engine().push(tables, class, meter),
        })
    }

    /// Whether [`Self::sprint`] may have anything to offer. Once it has not, it will not for this input.
    #[inline(always)]
    pub fn may_sprint(&self) -> bool {
        self.method == Method::Lr
    }

    /// The quickest way to take tokens, if there is one just now, and `lr`'s log.
    /// [`Self::settle_sprint`] comes after it.
    #[inline(always)]
    pub fn sprint<'a>(&'a mut self, tables: &'a Tables) -> Option<(Sprint<'a>, &'a mut Listed)> {
        debug_assert!(self.may_sprint());
        self.lr.sprint(tables)
    }

    /// Where a sprint would begin: the position, and how many symbols await their parent.
    #[inline]
    pub fn sprint_place(&self) -> (Position, usize) {
        self.lr.place()
    }

    /// Tells the meter what a sprint has spent.
    #[inline]
    pub fn settle_sprint(&mut self, meter: &mut Meter) -> Limited<()> {
        self.lr.settle(meter)
    }

    /// Makes a search take the last of `classes`, whether or not anything can scan it.
    pub fn push_anyway(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Limited<()> {
        debug_assert!(self.job.purpose.is_search());
        self.drive(tables, &[], meter, |this, meter| {
            this.engine().push_all(tables, classes, 1, meter)
        })
    }

    /// Takes the rest of `classes`, which is the whole input, up to the first that is refused. Returns
    /// the position reached.
    pub fn push_all(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: &Threads,
        meter: &mut Meter,
    ) -> Limited<Position> {
        self.drive(tables, &[], meter, |this, meter| {
            let is_shared = this.engine().position().index() < classes.len()
                && this.job.may_share
                && this.threads_pay(tables, classes, threads, meter)?;
            // An engine that was asked for has the threads that were, even if it leaves them idle.
            if this.reason == Reason::Asked && threads.is_chosen() && !is_shared {
                this.threads = threads.count();
            }
            let mut push_all = |count: usize| {
                this.threads = this.threads.max(count);
                this.engine().push_all(tables, classes, count, meter)
            };
            if is_shared { threads.install(push_all) } else { push_all(1) }?;
            Ok(this.engine().position())
        })
    }

    /// Whether to share out the rest of `classes`. LATE takes tokens alone until that is so.
    fn threads_pay(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: &Threads,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        let tuning = self.job.tuning;
        match self.method {
            Method::Lr => Ok(false),
            Method::States => Ok(tuning.blocks_pay(classes.len())),
            Method::Earley => Ok(threads.is_chosen()),
            Method::Late if self.reason != Reason::AllItems && !threads.is_chosen() => Ok(false),
            Method::Late | Method::PrunedLate if !States::can_run(tables) => Ok(false),
            Method::Late | Method::PrunedLate => {
                let (late, mut sum) = (&mut self.charting().late, 0);
                let is_pruned = late.prunes;
                let is_paused = late.push_until(tables, classes, meter, |position, steps| {
                    // Sixteen times a moving average.
                    sum = sum - sum / 16 + steps;
                    tuning.tiles_pay(sum / 16, classes.len() - position.index(), is_pruned)
                })?;
                Ok(is_paused && !late.has_abridged)
            }
        }
    }

    /// What may come after the tokens taken, which are `before`: right after them, or after skipped text.
    pub fn acceptable(
        &mut self,
        tables: &Tables,
        before: &[Class],
        is_after_gap: bool,
        meter: &mut Meter,
    ) -> Limited<Acceptable> {
        let mut guarded = std::mem::take(&mut self.guarded);
        let acceptable = Acceptable::new(tables, &mut guarded, meter, |case, meter| {
            let outlook = Outlook::new(case, is_after_gap && tables.has_tight_rules());
            self.drive(tables, before, meter, |this, meter| {
                this.engine().expected(tables, outlook, meter)
            })
        });
        self.guarded = guarded;
        acceptable
    }

    /// The same, spelled out.
    pub fn expected(
        &mut self,
        tables: &Tables,
        before: &[Class],
        is_after_gap: bool,
        meter: &mut Meter,
    ) -> Limited<Expected> {
        self.acceptable(tables, before, is_after_gap, meter)?.spell_out(tables, meter)
    }

    /// Ends the run after the tokens taken, which are `before`. Says whether they are a whole input.
    pub fn finish(
        &mut self,
        tables: &Tables,
        before: &[Class],
        meter: &mut Meter,
    ) -> Limited<bool> {
        self.drive(tables, before, meter, |this, meter| this.engine().finish(tables, meter))
    }

    /// What a finished run has found. Its engine goes on to other inputs without it.
    pub fn take_evidence(&mut self) -> Evidence {
        Evidence::Chart(match self.method {
            Method::Lr => return Evidence::Reductions(self.lr.take_chart()),
            Method::Earley => Chart::Earley(self.charting().earley.take_chart()),
            Method::Late | Method::PrunedLate => Chart::Late(self.charting().late.take_chart()),
            Method::States => Chart::States(self.charting().states.take_chart()),
        })
    }

    /// The same, for a run whose purpose calls for a chart.
    pub fn take_chart(&mut self) -> Chart {
        match self.take_evidence() {
            Evidence::Chart(chart) => chart,
            Evidence::Reductions(_) => unreachable!("`lr` runs for no such purpose"),
        }
    }

    /// Frees the chart of a run that nobody will read. The other engines keep none then.
    pub fn release(&mut self) {
        if let Some(charting) = &mut self.charting {
            charting.earley.take_chart();
            charting.late.take_chart();
        }
    }

    /// Takes an incremental run back to where only `classes` had been taken.
    pub fn rewind(&mut self, tables: &Tables, classes: &[Class]) {
        debug_assert_eq!(self.job.purpose, Purpose::Incremental);
        self.charting().late.rewind(tables, classes);
    }

    /// The bytes that an incremental run holds.
    pub fn bytes(&self) -> usize {
        self.charting.as_ref().map_or(0, |charting| charting.late.bytes())
    }

    /// What was chosen for the latest run, whose `tokens` were lexed by so many `threads`, and what its `meter`
    /// has counted.
    pub fn stats(&self, tokens: usize, threads: usize, meter: &Meter) -> Stats {
        let (method, reason, threads) = (self.method, self.reason, self.threads.max(threads));
        let (work, critical_path) = (meter.steps() as u64, meter.critical_path() as u64);
        Stats { method, reason, threads, tokens, work, critical_path }
    }
}
