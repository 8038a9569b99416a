//! Answers about all the parses of an input: how many there are, and which is the most probable.

use anyhow::Result;

use super::Bench;
use crate::contenders::Contender::Auto;
use crate::measure::Task;
use crate::report::{Table, cells};
use crate::workload::VARIED;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let mut table = Table::new(["job", "tokens", "auto"]);
    for (what, task, names) in [
        ("count", Task::Count, [&VARIED[..], &["atis"]].concat()),
        ("best parses", Task::Best, vec!["treebank"]),
    ] {
        let jobs = bench.jobs(&[Auto], task);
        for workload in bench.workloads(&names)? {
            let measured = bench.runner.measure(&workload, &jobs)?;
            let job = format!("{}: {what}", workload.name);
            for run in &measured {
                table.row([
                    job.clone(),
                    cells::whole(workload.tokens()),
                    cells::time_and_memory(run),
                ]);
            }
            if workload.name != "atis" {
                bench.baseline_targets(&job, &measured, 5.0, 0.5);
            }
        }
    }
    bench.report.table(
        "Counts and best parses",
        "From ready tokens to each input's number of trees or most probable tree, on one thread, \
         recognition included; in brackets, the peak memory that the run added.",
        &table,
    );
    Ok(())
}
