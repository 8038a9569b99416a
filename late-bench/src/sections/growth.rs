//! What ten times the input costs, on grammars where that should be ten times as much.

use anyhow::Result;

use super::Bench;
use crate::contenders::Contender::Auto;
use crate::measure::{Job, Measurement, Task};
use crate::report::{Figure, Table, cells};
use crate::workload::SHAPES;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    if !bench.options.wants(Auto) {
        return Ok(());
    }
    let sizes =
        if bench.options.quick { [100, 1000, 10_000] } else { [10_000, 100_000, 1_000_000] };
    let mut header = vec!["workload".to_owned(), "shape".to_owned()];
    header.extend(sizes.map(|tokens| format!("{} tokens", cells::whole(tokens))));
    header.extend(["time", "memory"].map(|what| format!("{what}, worst step")));
    let mut table = Table::new(header);
    // Repeats in one process would reuse a small input's memory, and never a large one's.
    let job = Job::new(Auto, Task::FirstTree).exactly(1);

    for shape in SHAPES.iter().filter(|shape| bench.options.wants_workload(shape.name)) {
        let mut measured = Vec::new();
        for tokens in sizes {
            measured.extend(bench.runner.measure(&shape.workload(tokens), &[job])?);
        }
        let time = worst_step(&measured, Figure::ratio);
        let memory = worst_step(&measured, Figure::memory_ratio);
        let mut row = vec![shape.name.to_owned(), shape.summary.to_owned()];
        row.extend(
            measured.iter().map(cells::time_and_memory).chain([time, memory].map(cells::ratio)),
        );
        table.row(row);
    }
    bench.report.appendix(
        "growth",
        "What ten times the input costs `auto`, from ready tokens to the first tree, in time and in \
         the memory that the run added. Each run has a process of its own.",
        &table,
    )
}

/// The greatest ratio between neighbouring sizes; none if there is one that is not known.
fn worst_step(
    measured: &[Measurement],
    ratio: impl Fn(&Measurement, &Measurement) -> Option<Figure>,
) -> Option<Figure> {
    let steps: Option<Vec<_>> = measured.windows(2).map(|pair| ratio(&pair[1], &pair[0])).collect();
    steps?.into_iter().max_by(Figure::by_value)
}
