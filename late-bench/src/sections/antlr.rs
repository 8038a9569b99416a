//! Text to a tree by large grammars of ANTLR's, against the Java parsers that it generates.

use std::time::Duration;

use anyhow::Result;

use super::{Bench, find};
use crate::antlr::generate;
use crate::contenders::Contender::{self, AntlrLl, AntlrTwoStage, Auto};
use crate::measure::{Job, Measurement, Repeats, Task, answers_agree};
use crate::report::{Figure, Goal, Table, cells};
use crate::workload::{Workload, antlr};

const PARSERS: [Contender; 3] = [Auto, AntlrLl, AntlrTwoStage];

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let options = bench.options;
    let calm = Duration::from_millis(if options.quick { 50 } else { 5000 });
    let calm_runs = if options.quick { 1 } else { 10 };
    let repeats = Repeats::Steady { calm, calm_runs, most: calm * 24 };
    let jobs: Vec<_> = bench
        .jobs(&PARSERS, Task::WarmTree)
        .into_iter()
        .map(|job| Job { repeats, ..job })
        .collect();
    let wanted: Vec<_> =
        antlr::LARGEST.iter().filter(|(name, _)| options.wants_workload(name)).collect();
    if jobs.is_empty() || wanted.is_empty() {
        return Ok(());
    }
    let (Some(jar), Some(corpora)) = (&options.antlr, &options.corpora) else {
        eprintln!("  ANTLR is left out: it needs `--antlr` and `LATE_CORPORA`");
        return Ok(());
    };
    if !generate::has_java() {
        eprintln!("  ANTLR is left out: it needs `java` and `javac`");
        return Ok(());
    }
    let mut table =
        Table::new(["workload", "parser", "load", "first pass", "warm", "median", "auto's lead"]);
    for (name, folder) in wanted {
        let mut workload = antlr::read(corpora, name, folder)?;
        let classes = tempfile::tempdir()?;
        if let Some(grammar) = &mut workload.antlr
            && jobs.iter().any(|job| !job.contender.is_ours())
        {
            grammar.class_path = Some(generate::parser(jar, &grammar.path, classes.path())?);
        }
        let measured = bench.runner.measure(&workload, &jobs)?;
        compare(bench, &workload, &measured, &mut table);
    }
    let explanation = format!(
        "A pass takes each of a grammar's examples from text to a tree, on one thread, with one \
         parser for all passes. They go on until the fastest, `warm`, has not improved by 2% for \
         {} s and {calm_runs} passes, so both sides' caches have seen every input. `load` is \
         reading the grammar for `auto`, and loading the generated classes for ANTLR. The trees \
         must have the same shape, and the target is against the faster of ANTLR's two modes.",
        calm.as_secs_f64()
    );
    bench.report.table("Text to a tree against ANTLR", &explanation, &table);
    Ok(())
}

/// Checks the trees of one workload, and adds its rows and its target.
fn compare(
    bench: &mut Bench<'_>,
    workload: &Workload,
    measured: &[Measurement],
    table: &mut Table,
) {
    let shapes = |parser| Some(&find(measured, parser, 1)?.sample()?.answers);
    // The first of the two stages may read an ambiguous input otherwise, so LL has the last word.
    let right = shapes(AntlrLl).or(shapes(AntlrTwoStage));
    let is_wrong = |run: &Measurement| {
        right.zip(run.sample()).is_some_and(|(right, found)| !answers_agree(right, &found.answers))
    };
    let ours = find(measured, Auto, 1);
    if ours.is_some_and(is_wrong) {
        bench.runner.add_fault(format!("auto on {}: the trees are not ANTLR's", workload.name));
    }
    let lead = |run: &Measurement| Figure::ratio(run, ours.filter(|ours| !is_wrong(ours))?);
    let time = |seconds: Option<f64>| seconds.map_or(cells::NONE.into(), cells::seconds);
    for run in measured {
        table.row([
            format!("{} ({} kB)", workload.name, cells::number(workload.bytes() as f64 / 1e3)),
            run.job.label(),
            time(run.preparation),
            time(run.sample().map(|sample| sample.times[0])),
            cells::time(run),
            time(run.median()),
            if is_wrong(run) { "other trees".into() } else { cells::ratio(lead(run)) },
        ]);
    }
    if measured.len() == PARSERS.len() {
        let theirs = measured.iter().filter(|run| !run.job.contender.is_ours() && !is_wrong(run));
        let leads: Option<Vec<_>> = theirs.map(lead).collect();
        let least = leads.and_then(|leads| leads.into_iter().min_by(Figure::by_value));
        let measure = format!("{}: speed to a tree, against ANTLR warmed up", workload.name);
        bench.report.target(&measure, Goal::AtLeast(1.0), least);
    }
}
