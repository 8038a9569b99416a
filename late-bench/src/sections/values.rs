//! JSON text to typed values, against parsers that need a grammar without conflicts.

use anyhow::Result;

use super::{Bench, find};
use crate::contenders::Contender::{Ambiguous, Auto, Lalrpop, LalrpopTables, Pest, Winnow};
use crate::measure::{Job, Measurement, Task};
use crate::report::{Figure, Goal, Table, cells};
use crate::workload::JSON_TEXTS;

const RUNS: usize = 5;

/// A shorter text is parsed several times for each reading of the clock.
const BATCH_BYTES: usize = 100_000;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let jobs =
        bench.jobs(&[Auto, Ambiguous, Lalrpop, LalrpopTables, Winnow, Pest], Task::JsonValue);
    if jobs.is_empty() {
        return Ok(());
    }
    let header = ["input".into(), "bytes".into()].into_iter().chain(jobs.iter().map(Job::label));
    let mut table = Table::new(header);
    let runs = if bench.options.quick { 1 } else { RUNS };
    for workload in bench.workloads(&JSON_TEXTS)? {
        let bytes = workload.bytes();
        let batch = BATCH_BYTES.div_ceil(bytes);
        let jobs: Vec<_> = jobs.iter().map(|&job| Job { batch, ..job.exactly(runs) }).collect();
        let measured = bench.runner.measure(&workload, &jobs)?;
        let cell = |run: &Measurement| match batch {
            1 => cells::rate_and_memory(run, bytes),
            _ => cells::time(run),
        };
        let row = [workload.name.clone(), cells::whole(bytes)];
        table.row(row.into_iter().chain(measured.iter().map(cell)));
        add_targets(bench, &workload.name, &measured, batch == 1);
    }
    bench.report.table(
        "JSON text to values",
        "To one shared enum, on one thread, lexing included; in brackets, the peak memory that the \
         parse added. The shortest input shows the time of one call. `auto` is our `X::parse`, and \
         `auto-ambiguous` is the same with one more rule, `value \"+\" value`, which makes the \
         grammar ambiguous and which no input uses. lalrpop has a logos lexer and uses \
         recursive ascent; `lalrpop-tables` is its default form.",
        &table,
    );
    Ok(())
}

fn add_targets(bench: &mut Bench<'_>, name: &str, measured: &[Measurement], is_long: bool) {
    let Some(ours) = find(measured, Auto, 1) else { return };
    let mut target =
        |what: &str, goal, figure| bench.report.target(&format!("{name}: {what}"), goal, figure);
    if let Some(lalrpop) = find(measured, Lalrpop, 1) {
        target(
            "speed to values, against lalrpop",
            Goal::AtLeast(1.0),
            Figure::ratio(lalrpop, ours),
        );
        if is_long {
            target(
                "memory, against lalrpop",
                Goal::AtMost(1.4),
                Figure::memory_ratio(ours, lalrpop),
            );
        }
    }
    if let Some(twin) = find(measured, Ambiguous, 1) {
        let kept = Figure::ratio(ours, twin);
        target("speed with the ambiguous rule, against without", Goal::AtLeast(0.7), kept);
    }
}
