//! Measures contenders in turn, in rounds, and keeps a log of everything measured.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;

use super::log::Entry;
use super::process::{self, Limits};
use super::{Job, Measurement, Outcome, answers_agree};
use crate::contenders::Contender::{Bnf, Earley, Earlgrey, Gearley, Glr};
use crate::options::Options;
use crate::report::cells;
use crate::workload::Workload;

pub struct Runner<'a> {
    options: &'a Options,
    program: PathBuf,
    section: &'static str,
    /// The other build, if there is one and this section uses it.
    baseline: Option<&'a Path>,
    log: Vec<Entry>,
    faults: Vec<String>,
}

impl<'a> Runner<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        let program = std::env::current_exe()?;
        Ok(Self {
            options,
            program,
            section: "",
            baseline: None,
            log: Vec::new(),
            faults: Vec::new(),
        })
    }

    pub fn begin(&mut self, section: &'static str, uses_baseline: bool) {
        self.section = section;
        self.baseline = self.options.baseline.as_deref().filter(|_| uses_baseline);
    }

    /// One measurement for each job, in order.
    pub fn measure(&mut self, workload: &Workload, jobs: &[Job]) -> Result<Vec<Measurement>> {
        self.in_rounds(workload, jobs, self.options.rounds)
    }

    /// With one run in each process, and so more rounds.
    pub fn measure_afresh(
        &mut self,
        workload: &Workload,
        jobs: &[Job],
    ) -> Result<Vec<Measurement>> {
        let jobs = Vec::from_iter(jobs.iter().map(|job| job.exactly(1)));
        self.in_rounds(workload, &jobs, 4 * self.options.rounds - 3)
    }

    /// Without further rounds.
    pub fn measure_once(&mut self, workload: &Workload, job: Job) -> Result<Measurement> {
        Ok(self.in_rounds(workload, &[job], 1)?.remove(0))
    }

    fn in_rounds(
        &mut self,
        workload: &Workload,
        jobs: &[Job],
        rounds: usize,
    ) -> Result<Vec<Measurement>> {
        let run = |program, job| process::measure(program, job, workload, self.limits(job));
        let mut measured = Vec::new();
        for &job in jobs {
            let first = run(&self.program, job)?;
            let baseline = self.baseline.filter(|_| job.contender.is_ours());
            let baseline = baseline.map(|program| run(program, job)).transpose()?.map(Box::new);
            measured.push(Measurement { baseline, ..first });
        }
        let again = |program, so_far: &mut Measurement| -> Result<()> {
            if so_far.sample().is_some() {
                merge(so_far, run(program, so_far.job)?);
            }
            Ok(())
        };
        for _ in 1..rounds {
            for so_far in &mut measured {
                again(&self.program, so_far)?;
                if let Some((program, so_far)) = self.baseline.zip(so_far.baseline.as_mut()) {
                    again(program, so_far)?;
                }
            }
        }
        self.record(&workload.name, &measured);
        Ok(measured)
    }

    fn limits(&self, job: Job) -> Limits {
        let (preparation, run) = match (job.contender, self.options.quick) {
            (Earley, true) => (20.0, 0.5),
            // The peer to beat: it gets longer, so that it sets a figure wherever it can.
            (Gearley, false) => (120.0, 6.0),
            (Glr | Earlgrey | Bnf, false) => (3.0, 1.5),
            (Gearley | Glr | Earlgrey | Bnf, true) => (0.5, 0.2),
            _ => (20.0, 20.0),
        };
        let run = self.options.limit.unwrap_or(Duration::from_secs_f64(run));
        Limits { preparation: Duration::from_secs_f64(preparation).max(run), run }
    }

    fn record(&mut self, workload: &str, measured: &[Measurement]) {
        let mut summaries = Vec::new();
        for run in measured {
            let label = run.job.label();
            let baseline = run.baseline.as_ref().map(|b| format!(" (baseline {})", cells::time(b)));
            summaries.push(format!("{label} {}{}", cells::time(run), baseline.unwrap_or_default()));
            self.faults
                .extend(faults(run).iter().map(|why| format!("{label} on {workload}: {why}")));
            let (section, workload) = (self.section, workload.to_owned());
            self.log.push(Entry { section, workload, measured: run.clone() });
        }
        if !measured.is_empty() {
            eprintln!("  {workload}: {}", summaries.join(", "));
        }
    }

    /// Notes a fault that only a comparison of answers shows.
    pub fn add_fault(&mut self, fault: String) {
        self.faults.push(fault);
    }

    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    pub fn log(&self) -> &[Entry] {
        &self.log
    }
}

/// Wrong answers, and crashes of our own parsers. Passing a limit is a result, not a fault.
fn faults(measured: &Measurement) -> Vec<String> {
    let mut faults = Vec::new();
    for (build, run) in measured.builds() {
        match &run.outcome {
            Outcome::Crashed(_) if !run.job.contender.is_ours() => {}
            Outcome::Wrong(why) | Outcome::Crashed(why) => {
                faults.push(format!("{why} ({build} build)"))
            }
            _ => {}
        }
    }
    let baseline = measured.baseline.as_ref().and_then(|baseline| baseline.sample());
    if let Some((new, old)) = measured.sample().zip(baseline)
        && !answers_agree(&new.answers, &old.answers)
    {
        faults.push("the answers are not the baseline's".to_owned());
    }
    faults
}

/// Adds a later round. If that one failed, so has the measurement.
fn merge(into: &mut Measurement, round: Measurement) {
    into.preparation = into.preparation.into_iter().chain(round.preparation).reduce(f64::min);
    match (&mut into.outcome, round.outcome) {
        (Outcome::Finished(sample), Outcome::Finished(more)) => sample.times.extend(more.times),
        (Outcome::Finished(_), failure) => into.outcome = failure,
        _ => {}
    }
}
