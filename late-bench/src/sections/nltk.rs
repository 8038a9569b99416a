//! Tree counts and best parses against NLTK, on the sentences that it finishes.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::Bench;
use crate::contenders::Contender::{Auto, Nltk};
use crate::measure::{Job, Task, answers_agree};
use crate::report::{Figure, Table, cells};
use crate::workload::Workload;

const SCRIPT: &str = include_str!("../../time_nltk.py");
const PYTHON: &str = "python3";

#[derive(Deserialize)]
struct Reply {
    version: String,
    parser: String,
    finished: Vec<Sentence>,
}

#[derive(Deserialize)]
struct Sentence {
    index: usize,
    seconds: f64,
    answer: f64,
}

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    if !bench.options.wants(Auto) || !bench.options.wants(Nltk) {
        return Ok(());
    }
    if !has_nltk() {
        eprintln!("  NLTK is left out: `{PYTHON}` cannot import it");
        return Ok(());
    }
    let limit = if bench.options.quick { 1.0 } else { 20.0 };
    let limit = bench.options.limit.map_or(limit, |limit| limit.as_secs_f64());
    let mut table = Table::new([
        "job",
        "NLTK's parser",
        "sentences it finished",
        "NLTK on those",
        "auto on those",
        "lead",
    ]);
    for (name, task, what) in
        [("atis", Task::Count, "count"), ("treebank", Task::Best, "best parses")]
    {
        let Some(workload) = bench.workloads(&[name])?.pop() else { continue };
        let reply = ask_nltk(&workload, task, limit)?;
        let mut row = vec![
            format!("{name}: {what}"),
            format!("{} ({})", reply.parser, reply.version),
            format!("{} of {}", reply.finished.len(), workload.inputs.len()),
        ];
        let job = Job::new(Auto, task);
        if let Some((theirs, ours)) = compare(bench, &workload, job, &reply.finished)? {
            let lead = cells::ratio(Some(Figure::Exactly(theirs / ours)));
            row.extend([cells::seconds(theirs), cells::seconds(ours), lead]);
        }
        row.resize(6, cells::NONE.into());
        table.row(row);
    }
    let explanation = format!(
        "From ready tokens to each sentence's answer, on one thread, with one fresh parser for the \
         corpus. NLTK's parser is the fastest in a trial, and has {limit} s for the sentences, \
         shortest first. It counts on its chart, without building trees. The answers must agree."
    );
    bench.report.table("Counts and best parses against NLTK", &explanation, &table);
    Ok(())
}

/// NLTK's seconds and ours on the finished sentences, if we give the same answers.
fn compare(
    bench: &mut Bench<'_>,
    workload: &Workload,
    job: Job,
    finished: &[Sentence],
) -> Result<Option<(f64, f64)>> {
    if finished.is_empty() {
        return Ok(None);
    }
    let subset = Workload {
        name: format!("{} ({} sentences)", workload.name, finished.len()),
        inputs: finished.iter().map(|sentence| workload.inputs[sentence.index].clone()).collect(),
        ..workload.clone()
    };
    let ours = bench.runner.measure(&subset, &[job])?.remove(0);
    let Some(sample) = ours.sample() else { return Ok(None) };
    ensure!(sample.answers.len() == finished.len(), "a sentence of {} has no answer", subset.name);
    for (Sentence { index, answer, .. }, found) in finished.iter().zip(&sample.answers) {
        if !answers_agree(&[*answer], &[*found]) {
            let name = &workload.name;
            bench
                .runner
                .add_fault(format!("{name}, input {index}: {found}, but NLTK has {answer}"));
            return Ok(None);
        }
    }
    Ok(ours.seconds().map(|ours| (finished.iter().map(|sentence| sentence.seconds).sum(), ours)))
}

fn has_nltk() -> bool {
    let import = Command::new(PYTHON).args(["-c", "import nltk"]).output();
    import.is_ok_and(|output| output.status.success())
}

fn ask_nltk(workload: &Workload, task: Task, limit: f64) -> Result<Reply> {
    let sentences: Vec<_> = workload.inputs.iter().map(|input| &input.text).collect();
    let request = serde_json::json!({
        "grammar": workload.rules()?, "sentences": sentences, "task": task, "limit": limit,
    });
    let mut python = (Command::new(PYTHON).args(["-c", SCRIPT]))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    python.stdin.take().context("no pipe to Python")?.write_all(request.to_string().as_bytes())?;
    let output = python.wait_with_output()?;
    ensure!(output.status.success(), "the NLTK script failed: {}", output.status);
    Ok(serde_json::from_slice(&output.stdout)?)
}
