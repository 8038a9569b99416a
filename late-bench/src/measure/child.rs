//! The child process: reads a job and a workload, times the job, and prints what happened.

use std::hint::black_box;
use std::io::{BufReader, stdin};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{Event, Job, Sample, memory};
use crate::contenders;
use crate::workload::Workload;

const MAX_RUNS: usize = 1000;

/// A run is an improvement if it takes less than this share of the last one that was.
const IMPROVEMENT: f64 = 0.98;

/// Some peers recurse on the depth of the input. Ours get an ordinary thread's stack.
const PEER_STACK: usize = 1 << 30;
const OUR_STACK: usize = 2 << 20;

pub fn serve() -> Result<()> {
    let (job, workload): (Job, Workload) = serde_json::from_reader(BufReader::new(stdin()))?;
    let stack = if job.contender.is_ours() { OUR_STACK } else { PEER_STACK };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(job.threads).stack_size(stack).build()?;
    let stopwatch = Stopwatch { job, preparation: Duration::ZERO };
    send(&pool.install(|| contenders::run(job, &workload, stopwatch))?.0)
}

fn send(event: &Event) -> Result<()> {
    println!("{}", serde_json::to_string(event)?);
    Ok(())
}

pub struct Stopwatch {
    job: Job,
    preparation: Duration,
}

/// What only a stopwatch can make: timed runs whose results were checked.
pub struct Timed(Event);

impl Stopwatch {
    /// Times `work` as preparation of the grammar.
    pub fn prepare<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let prepared = work();
        self.preparation += start.elapsed();
        prepared
    }

    /// Times `run` once or more. Off the clock, `check` turns each result into the task's answers.
    pub fn time<T>(
        self,
        mut run: impl FnMut() -> T,
        check: impl Fn(T) -> Result<Vec<f64>>,
    ) -> Result<Timed> {
        send(&Event::Prepared(self.preparation.as_secs_f64()))?;
        let mut times = Vec::with_capacity(MAX_RUNS);
        let mut timed_run = || {
            let start = Instant::now();
            for _ in 1..self.job.batch {
                black_box(run());
            }
            let result = black_box(run());
            times.push(start.elapsed().as_secs_f64() / self.job.batch as f64);
            result
        };
        let start = Instant::now();
        let (first, memory) = memory::during(&mut timed_run);
        let mut answers = check(first);
        for runs in 1..MAX_RUNS {
            if answers.is_err()
                || !self.job.repeats.wants_more(runs, start.elapsed(), (0, Duration::ZERO))
            {
                break;
            }
            answers = check(timed_run());
        }
        Ok(Timed(match answers {
            Ok(answers) => Event::Finished(Sample { times, memory, answers }),
            Err(wrong) => Event::Wrong(wrong.to_string()),
        }))
    }

    /// Times `run` on one `parser` until that is warm, and then asks it for the task's answers.
    pub fn time_until_steady<P>(
        self,
        mut parser: P,
        run: impl Fn(&mut P) -> Result<()>,
        answers: impl FnOnce(&mut P) -> Result<Vec<f64>>,
    ) -> Result<Timed> {
        send(&Event::Prepared(self.preparation.as_secs_f64()))?;
        let (start, mut times) = (Instant::now(), Vec::new());
        let (mut improved, mut to_beat) = ((0, Duration::ZERO), f64::INFINITY);
        while self.job.repeats.wants_more(times.len(), start.elapsed(), improved) {
            let before = Instant::now();
            run(&mut parser)?;
            let seconds = before.elapsed().as_secs_f64();
            times.push(seconds);
            if seconds < to_beat {
                (improved, to_beat) = ((times.len(), start.elapsed()), seconds * IMPROVEMENT);
            }
        }
        Ok(Timed(Event::Finished(Sample { times, memory: None, answers: answers(&mut parser)? })))
    }
}
