//! Measures contenders in turn, in rounds, and keeps a log of everything measured.

use std::time::Duration;

use anyhow::Result;

use super::process::{self, Limits};
use super::{Job, Measurement, Outcome};
use crate::contenders::Contender::{Bnf, Earley, Earlgrey, Gearley, Glr};
use crate::options::Options;
use crate::report::{Table, cells};
use crate::workload::Workload;

pub struct Runner<'a> {
    options: &'a Options,
    log: Vec<(String, Measurement)>,
    disagreements: Vec<String>,
}

impl<'a> Runner<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, log: Vec::new(), disagreements: Vec::new() }
    }

    /// One measurement for each job, in order.
    pub fn measure(&mut self, workload: &Workload, jobs: &[Job]) -> Result<Vec<Measurement>> {
        self.in_rounds(workload, jobs, self.options.rounds)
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
        let run = |job| process::measure(job, workload, self.limits(job));
        let mut measured = jobs.iter().copied().map(run).collect::<Result<Vec<_>>>()?;
        for _ in 1..rounds {
            for finished in measured.iter_mut().filter(|so_far| so_far.sample().is_some()) {
                merge(finished, run(finished.job)?);
            }
        }
        let summary = |m: &Measurement| format!("{} {}", m.job.label(), cells::time(m));
        let summaries: Vec<_> = measured.iter().map(summary).collect();
        if !jobs.is_empty() {
            eprintln!("  {}: {}", workload.name, summaries.join(", "));
        }
        self.log.extend(measured.iter().map(|m| (workload.name.clone(), m.clone())));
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
        let run = self.options.limit.unwrap_or(Duration::from_secs_f64(run).max(job.patience));
        Limits { preparation: Duration::from_secs_f64(preparation).max(run), run }
    }

    /// Notes a fault that only a comparison of answers shows.
    pub fn add_fault(&mut self, fault: String) {
        self.disagreements.push(fault);
    }

    pub fn is_unused(&self) -> bool {
        self.log.is_empty()
    }

    /// Wrong answers, and crashes of our own parsers. Passing a limit is a result, not a fault.
    pub fn faults(&self) -> Vec<String> {
        let fault = |(workload, measured): &(String, Measurement)| {
            let why = match &measured.outcome {
                Outcome::Wrong(why) => why,
                Outcome::Crashed(why) if measured.job.contender.is_ours() => why,
                _ => return None,
            };
            Some(format!("{} on {workload}: {why}", measured.job.label()))
        };
        self.log.iter().filter_map(fault).chain(self.disagreements.iter().cloned()).collect()
    }

    pub fn log(&self) -> Table {
        let mut table = Table::new(
            "workload task contender threads outcome preparation_s runs minimum_s median_s \
             peak_bytes added_bytes"
                .split(' '),
        );
        let optional = |value: Option<f64>| value.map(|v| v.to_string()).unwrap_or_default();
        for (workload, measured) in &self.log {
            let outcome = match &measured.outcome {
                Outcome::Finished(_) => "finished".to_owned(),
                Outcome::Wrong(why) | Outcome::Crashed(why) => why.clone(),
                _ => cells::time(measured),
            };
            table.row([
                workload.clone(),
                format!("{:?}", measured.job.task),
                measured.job.contender.to_string(),
                measured.job.threads.to_string(),
                outcome,
                optional(measured.preparation),
                measured.sample().map_or(0, |sample| sample.times.len()).to_string(),
                optional(measured.seconds()),
                optional(measured.median()),
                optional(measured.memory().map(|memory| memory.peak as f64)),
                optional(measured.memory().map(|memory| memory.added() as f64)),
            ]);
        }
        table
    }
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
