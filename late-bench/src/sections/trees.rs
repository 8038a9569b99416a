//! The first tree, and one pass over its nodes.

use anyhow::Result;

use super::{Bench, find};
use crate::contenders::Contender::{Auto, Gearley};
use crate::measure::Task;
use crate::report::{Table, cells};
use crate::workload::{ABNF, COMPARED, VARIED};

/// gearley takes many seconds just to recognise these, or to prepare their grammars.
const BEYOND_GEARLEY: [&str; 5] = ["arith-10", "english-large", "dense-3000", "atis", "treebank"];

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let jobs = bench.jobs(&[Auto, Gearley], Task::FirstTree);
    let mut table = Table::new(["workload", "tokens", "auto's tree", "gearley's forest"]);
    for workload in bench.workloads(&[&ABNF[..], &COMPARED].concat())? {
        let name = workload.name.as_str();
        let ours_only = BEYOND_GEARLEY.contains(&name) || ABNF.contains(&name);
        let able: Vec<_> =
            jobs.iter().copied().filter(|job| job.contender == Auto || !ours_only).collect();
        if able.is_empty() {
            continue;
        }
        let measured = bench.runner.measure(&workload, &able)?;
        let cell =
            |parser| find(&measured, parser, 1).map_or(cells::NONE.into(), cells::time_and_memory);
        table.row([name.to_owned(), cells::whole(workload.tokens()), cell(Auto), cell(Gearley)]);
        if VARIED.contains(&name) || ABNF.contains(&name) {
            bench.baseline_targets(&format!("{name}: first tree"), &measured, 3.0, 1.0 / 3.0);
        }
    }
    bench.report.table(
        "Tokens to the first tree",
        "From ready tokens, on one thread, with recognition and one pass over the tree's nodes; in \
         brackets, the peak memory that the run added. gearley builds its forest and marks the part \
         that is alive, which is less than a tree. The `abnf` workloads are JSON by the grammar of \
         RFC 8259, where each character is a token.",
        &table,
    );
    Ok(())
}
