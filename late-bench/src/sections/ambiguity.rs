//! Items a second as ambiguity grows: the paper's fourth experiment.

use anyhow::Result;

use super::Bench;
use crate::contenders::Contender;
use crate::measure::{Job, Task};
use crate::report::{Axis, Plot, Table, cells};
use crate::workload::replicated_arithmetic;

/// An engine that takes more seconds than this is not given the next degree.
const PATIENCE: f64 = 0.5;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let jobs = bench.jobs(&Contender::ENGINES, Task::Recognize);
    let jobs = Bench::with_threads(&jobs, &[bench.options.threads]);
    if jobs.is_empty() || !bench.options.wants_workload("arith-10") {
        return Ok(());
    }
    let (tokens, degrees): (_, &[u32]) =
        if bench.options.quick { (100, &[0, 2, 4]) } else { (1000, &[0, 1, 3, 5, 7, 9]) };
    let header = ["copies".into(), "items".into()].into_iter().chain(jobs.iter().map(Job::label));
    let mut table = Table::new(header);
    let mut plot = Plot::new(
        "Speed as ambiguity grows",
        Axis::Logarithmic("copies of each nonterminal"),
        Axis::Logarithmic("million items a second"),
    );
    let panel = format!("arithmetic, {} tokens", cells::whole(tokens));
    let mut running = jobs.clone();
    for &degree in degrees {
        let workload = replicated_arithmetic(degree, tokens);
        let Some(items) = bench.chart_sizes(&workload)?.and_then(|mut sizes| sizes.pop()) else {
            break;
        };
        let measured = bench.runner.measure(&workload, &running)?;
        let copies = 1usize << degree;
        let mut row = vec![copies.to_string(), cells::whole(items)];
        for job in &jobs {
            let seconds =
                super::find(&measured, job.contender, job.threads).and_then(|m| m.seconds());
            let rate = seconds.map(|seconds| items as f64 / seconds / 1e6);
            plot.point(&panel, &job.label(), copies as f64, rate);
            row.push(rate.map_or(cells::NONE.into(), cells::number));
        }
        table.row(row);
        let quick = measured.iter().filter(|run| run.seconds().is_some_and(|time| time < PATIENCE));
        running = quick.map(|run| run.job).collect();
    }
    bench.report.plotted_appendix(
        "ambiguity",
        "Million textbook items a second on one generated expression, as the grammar's \
         nonterminals are replicated. `auto` is credited with the items that it skips. An engine \
         drops out once a run takes it half a second.",
        &table,
        &plot,
    )
}
