//! What all the sections measured against the baseline.

use anyhow::Result;

use super::Bench;
use crate::measure::Task;
use crate::report::{Figure, Table, cells};

/// The share of the baseline's speed that every verdict keeps.
const KEPT: f64 = 0.9;

pub fn summarize(bench: &mut Bench<'_>) -> Result<()> {
    let mut table = Table::new(
        "section,workload,task,contender,time,baseline's time,speed against baseline,\
         memory against baseline"
            .split(','),
    );
    let mut verdicts = Vec::new();
    for entry in bench.runner.log() {
        let run = &entry.measured;
        let Some(baseline) = &run.baseline else { continue };
        let speed = Figure::ratio(baseline, run);
        table.row([
            entry.section.to_owned(),
            entry.workload.clone(),
            format!("{:?}", run.job.task),
            run.job.label(),
            cells::time(run),
            cells::time(baseline),
            cells::ratio(speed),
            cells::ratio(Figure::memory_ratio(run, baseline)),
        ]);
        if run.job.task == Task::Recognize {
            let name = format!("{} on {}, in `{}`", run.job.label(), entry.workload, entry.section);
            verdicts.push((name, speed));
        }
    }
    bench.report.appendix("baseline", "Each of our figures against the baseline's.", &table)?;
    bench.floor_targets("speed of the verdict, against the baseline", KEPT, verdicts);
    Ok(())
}
