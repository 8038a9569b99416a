//! Our engines against each other, on one thread and on several: the paper's first experiment.

use anyhow::Result;

use super::{Bench, compare, find};
use crate::contenders::Contender::{self, Auto, Earley, Late};
use crate::measure::{Job, Task};
use crate::report::{Axis, Plot, Table, cells};
use crate::workload::{COMPARED, PAPER, REPETITIVE, Workload};

/// As much of `arith-10` as the textbook algorithm reads in a few seconds.
const EARLEY_PREFIX: usize = 31;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let most = bench.options.threads;
    let jobs = bench.jobs(&Contender::ENGINES, Task::Recognize);
    let jobs = Bench::with_threads(&jobs, &[most.min(2), most]);
    let mut times = Table::new(["workload".into()].into_iter().chain(jobs.iter().map(Job::label)));
    let mut ratios = Table::new([
        "workload",
        "late against earley",
        "auto against late",
        "earley ×2",
        "late ×2",
        "auto ×2",
    ]);
    let mut plot = Plot::new(
        "Earley against LATE",
        Axis::Linear("threads"),
        Axis::Logarithmic("milliseconds"),
    );

    for (workload, engines) in cases(bench)? {
        let able: Vec<_> =
            jobs.iter().copied().filter(|job| engines.contains(&job.contender)).collect();
        if able.is_empty() {
            continue;
        }
        let measured = bench.runner.measure(&workload, &able)?;
        let name = || [workload.name.clone()].into_iter();
        let on = |engine, threads| find(&measured, engine, threads);
        let time =
            |job: &Job| on(job.contender, job.threads).map_or(cells::NONE.into(), cells::time);
        times.row(name().chain(jobs.iter().map(time)));
        let serial = [compare(on(Earley, 1), on(Late, 1)), compare(on(Late, 1), on(Auto, 1))];
        let threaded = Contender::ENGINES.map(|engine| compare(on(engine, 1), on(engine, 2)));
        let all = serial.into_iter().chain(threaded);
        ratios.row(name().chain(all.map(|ratio| cells::ratio(ratio.flatten()))));

        if engines.contains(&Earley) && workload.name != "arith-1" {
            for run in &measured {
                let (series, threads) = (run.job.contender.to_string(), run.job.threads as f64);
                plot.point(&workload.name, &series, threads, run.seconds().map(|s| s * 1e3));
            }
        }
    }
    bench.report.table(
        "Verdicts of our engines",
        "From ready tokens to yes or no; ×N is on N threads. `earley` on several threads is the \
         naive parallel form, which shares out one Earley set at a time. An engine is left out where \
         its chart would take minutes. `c-bench`, `java-large` and `english-large` repeat \
         themselves, which suits a cache.",
        &times,
    );
    bench.report.plotted_appendix(
        "engines",
        "The speed-ups between the engines on one thread, and of two threads against one.",
        &ratios,
        &plot,
    )
}

/// Each workload with the engines that can finish it.
fn cases(bench: &Bench<'_>) -> Result<Vec<(Workload, &'static [Contender])>> {
    let mut cases: Vec<(_, &[_])> = Vec::new();
    for workload in bench.workloads(&[&COMPARED[..], &REPETITIVE].concat())? {
        match workload.name.as_str() {
            "arith-10" => {
                cases.push((workload.prefix(EARLEY_PREFIX), &Contender::ENGINES));
                cases.push((workload, &[Late, Auto]));
            }
            "right" | "english-large" => cases.push((workload, &[Auto])),
            name if name == "arith-1" || PAPER.contains(&name) => {
                cases.push((workload, &Contender::ENGINES));
            }
            _ => cases.push((workload, &[Late, Auto])),
        }
    }
    Ok(cases)
}
