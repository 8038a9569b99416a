//! Starts one child process and holds it to its limits.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::{Event, Job, Measurement, Outcome, Repeats, memory};
use crate::antlr;
use crate::contenders::Contender::{AntlrLl, AntlrTwoStage};
use crate::options::CHILD_FLAG;
use crate::workload::Workload;

const MEMORY_CAP: u64 = 4_000_000_000;

/// Rare enough not to disturb a child that uses every core.
const POLL: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub struct Limits {
    pub preparation: Duration,
    pub run: Duration,
}

pub fn measure(
    program: &Path,
    job: Job,
    workload: &Workload,
    limits: Limits,
) -> Result<Measurement> {
    // Repeats must end well within the limit, or passing it would say nothing about one run.
    let (repeats, allowed) = match job.repeats {
        Repeats::Within(time) => (Repeats::Within(time.min(limits.run / 4)), limits.run),
        Repeats::Exactly(runs) => (job.repeats, limits.run * runs as u32),
        Repeats::Steady { most, .. } => (job.repeats, most + limits.run),
    };
    let job = Job { repeats, ..job };
    let (mut command, request) = match job.contender {
        AntlrLl | AntlrTwoStage => antlr::with_java::child(job, workload)?,
        _ => {
            let mut command = Command::new(program);
            command.arg(CHILD_FLAG).env("RUST_BACKTRACE", "0");
            (command, serde_json::to_vec(&(job, workload))?)
        }
    };
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let mut stdin = child.stdin.take().context("no pipe to the child")?;
    let stdout = child.stdout.take().context("no pipe from the child")?;
    let mut stderr = child.stderr.take().context("no pipe from the child")?;

    thread::scope(|scope| {
        let (sender, events) = mpsc::channel();
        scope.spawn(move || stdin.write_all(&request));
        scope.spawn(move || {
            let lines = BufReader::new(stdout).lines().map_while(Result::ok);
            lines
                .filter_map(|line| serde_json::from_str(&line).ok())
                .try_for_each(|event| sender.send(event).ok())
        });
        let complaint = scope.spawn(move || {
            let mut text = String::new();
            stderr.read_to_string(&mut text).map(|_| text)
        });
        let (preparation, outcome) = watch(&child, &events, limits, allowed);
        child.kill()?;
        let status = child.wait()?;
        let outcome = outcome.unwrap_or_else(|| {
            let text = complaint.join().ok().and_then(Result::ok).unwrap_or_default();
            let words: Vec<_> = text.split_whitespace().take(60).collect();
            Outcome::Crashed(format!("{} ({status})", words.join(" ")))
        });
        Ok(Measurement { job, preparation, outcome, baseline: None })
    })
}

/// The time of preparation and the outcome, which is none if the child died. Its runs may take
/// `allowed` in all.
fn watch(
    child: &Child,
    events: &Receiver<Event>,
    limits: Limits,
    allowed: Duration,
) -> (Option<f64>, Option<Outcome>) {
    let mut preparation = None;
    let mut since = Instant::now();
    let outcome = loop {
        match events.recv_timeout(POLL) {
            Ok(Event::Prepared(seconds)) => (preparation, since) = (Some(seconds), Instant::now()),
            Ok(Event::Finished(sample)) => break Some(Outcome::Finished(sample)),
            Ok(Event::Wrong(why)) => break Some(Outcome::Wrong(why)),
            Err(RecvTimeoutError::Disconnected) => break None,
            Err(RecvTimeoutError::Timeout) => {}
        }
        if memory::resident(child.id()).is_some_and(|bytes| bytes > MEMORY_CAP) {
            break Some(Outcome::OutOfMemory);
        }
        if preparation.is_none() && since.elapsed() > limits.preparation {
            break Some(Outcome::Unprepared(limits.preparation.as_secs_f64()));
        }
        if preparation.is_some() && since.elapsed() > allowed {
            break Some(Outcome::Slow(limits.run.as_secs_f64()));
        }
    };
    (preparation, outcome)
}
