//! Strong and weak scaling: the paper's second and third experiments.

use anyhow::Result;

use super::{Bench, compare, find, prefix_within};
use crate::contenders::Contender::{Auto, Late};
use crate::measure::Task;
use crate::report::{Axis, Plot, Table, cells};
use crate::workload::PAPER;

pub fn strong(bench: &mut Bench<'_>) -> Result<()> {
    let counts = thread_counts(bench.options.threads);
    let jobs = Bench::with_threads(&bench.jobs(&[Late, Auto], Task::Recognize), &counts);
    let mut table = Table::new(["workload", "engine", "threads", "time", "speed-up"]);
    let mut plot = Plot::new("Strong scaling", Axis::Linear("threads"), Axis::Linear("speed-up"));
    for workload in bench.workloads(&PAPER)? {
        let measured = bench.runner.measure(&workload, &jobs)?;
        for run in &measured {
            let (engine, threads) = (run.job.contender, run.job.threads);
            let speed_up = compare(find(&measured, engine, 1), Some(run)).flatten();
            let y = speed_up.map(|ratio| ratio.value());
            plot.point(&workload.name, &engine.to_string(), threads as f64, y);
            table.row([
                workload.name.clone(),
                engine.to_string(),
                threads.to_string(),
                cells::time(run),
                cells::ratio(speed_up),
            ]);
        }
    }
    let explanation = "One input on more and more threads, against the same engine's serial code.";
    bench.report.plotted_appendix("strong-scaling", explanation, &table, &plot)
}

pub fn weak(bench: &mut Bench<'_>) -> Result<()> {
    let most = bench.options.threads;
    let jobs = bench.jobs(&[Late, Auto], Task::Recognize);
    if jobs.is_empty() {
        return Ok(());
    }
    let mut table =
        Table::new(["workload", "engine", "threads", "tokens", "items", "time", "efficiency"]);
    let mut plot = Plot::new("Weak scaling", Axis::Linear("threads"), Axis::Linear("efficiency"));
    for workload in bench.workloads(&PAPER)? {
        let Some(sizes) = bench.chart_sizes(&workload)? else { continue };
        let mut serial_rates = Vec::new();
        for threads in thread_counts(most) {
            let tokens = prefix_within(&sizes, sizes[sizes.len() - 1] * threads / most);
            let jobs: Vec<_> = jobs.iter().map(|job| job.on(threads)).collect();
            let measured = bench.runner.measure(&workload.prefix(tokens), &jobs)?;
            for (index, run) in measured.iter().enumerate() {
                let rate = run.seconds().map(|time| sizes[tokens] as f64 / time / threads as f64);
                if threads == 1 {
                    serial_rates.push(rate);
                }
                let efficiency = rate.zip(serial_rates[index]).map(|(rate, serial)| rate / serial);
                let engine = run.job.contender.to_string();
                plot.point(&workload.name, &engine, threads as f64, efficiency);
                table.row([
                    workload.name.clone(),
                    engine,
                    threads.to_string(),
                    cells::whole(tokens),
                    cells::whole(sizes[tokens]),
                    cells::time(run),
                    efficiency.map_or(cells::NONE.into(), cells::number),
                ]);
            }
        }
    }
    bench.report.plotted_appendix(
        "weak-scaling",
        "Prefixes of the input whose textbook charts grow with the threads. Efficiency is items a \
         second for each thread, over the same on one thread: 1 is perfect.",
        &table,
        &plot,
    )
}

/// Every number up to 4, then powers of two, and the most.
fn thread_counts(most: usize) -> Vec<usize> {
    (1..=most).filter(|&count| count <= 4 || count.is_power_of_two() || count == most).collect()
}
