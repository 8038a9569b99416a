//! The work and the critical path of LATE's tiles, and what they suggest for more cores than the machine has.

use anyhow::Result;

use super::Bench;
use crate::contenders::Contender::Late;
use crate::measure::{Job, Task};
use crate::report::{Axis, Plot, Table, cells};
use crate::workload::PAPER;

const CORES: [usize; 7] = [1, 2, 4, 8, 16, 32, 64];

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    if !bench.options.wants(Late) {
        return Ok(());
    }
    let mut table =
        Table::new(["workload", "cores", "work", "critical path", "speed-up (estimate)"]);
    let mut plot = Plot::new(
        "Estimated speed-up of LATE",
        Axis::Logarithmic("cores"),
        Axis::Logarithmic("speed-up (an estimate)"),
    );
    for workload in
        bench.workloads(&[&PAPER[..], &["java-varied", "c-bench", "dense-3000"]].concat())?
    {
        let mut serial = None;
        for cores in CORES.into_iter().filter(|&cores| cores <= 4 || !bench.options.quick) {
            let job = Job::new(Late, Task::Steps).on(cores).exactly(1);
            let measured = bench.runner.measure_once(&workload, job)?;
            let Some(&[work, path]) = measured.sample().map(|it| &it.answers[..]) else { break };
            let speed_up = *serial.get_or_insert(work) / most_steps(work, path, cores);
            plot.point("from work and critical path", &workload.name, cores as f64, Some(speed_up));
            let counts = [cores, work as usize, path as usize].map(cells::whole);
            let estimate = format!("{}×", cells::number(speed_up));
            table.row([workload.name.clone()].into_iter().chain(counts).chain([estimate]));
        }
    }
    bench.report.plotted_appendix(
        "critical-path",
        "The steps of a verdict by `late`, as its scheduler counts them when it is given so many threads: \
         in all, and on the longest chain of tiles. **The speed-ups are estimates**, by Brent's bound: \
         they take every step to cost the same, and memory to keep up.",
        &table,
        &plot,
    )
}

/// Brent's bound on the steps in a row, for a schedule that leaves no core idle while a task is ready.
fn most_steps(work: f64, path: f64, cores: usize) -> f64 {
    (work - path) / cores as f64 + path
}
