//! Work and critical path, and what they suggest for more cores than the machine has.

use anyhow::{Context, Result};

use super::{Bench, prefix_within};
use crate::contenders::Contender;
use crate::critical_path::Dependencies;
use crate::report::{Axis, Plot, Table, cells};
use crate::workload::{PAPER, Workload};

const CORES: [usize; 4] = [4, 16, 64, 256];

/// Workloads beside the paper's, each with a length whose chart can be walked item by item.
const LONG: [(&str, usize); 3] =
    [("java-varied", 20_000), ("c-varied", 30_000), ("dense-400", 400)];

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    if !bench.options.wants(Contender::Late) {
        return Ok(());
    }
    let header = ["workload", "items", "steps", "critical path", "items over path"];
    let estimates = CORES.map(|cores| format!("{cores} cores (estimate)"));
    let mut table = Table::new(header.map(String::from).into_iter().chain(estimates));
    let mut plot = Plot::new(
        "Estimated speed-up of LATE",
        Axis::Logarithmic("cores"),
        Axis::Logarithmic("speed-up (an estimate)"),
    );
    let budget = if bench.options.quick { 100_000 } else { 4_000_000 };
    let paper = PAPER.map(|name| (name, usize::MAX));
    for (name, most_tokens) in paper.into_iter().chain(LONG) {
        let Some(whole) = bench.workloads(&[name])?.pop() else { continue };
        let Some(sizes) = bench.chart_sizes(&cut(&whole, most_tokens))? else { continue };
        let tokens = prefix_within(&sizes, budget);
        let workload = cut(&whole, tokens);
        let rules = workload.rules()?;
        let symbols: Vec<_> = (rules.tokenize(&workload.inputs, |symbol| symbol).remove(0))
            .context("the input has a word that its grammar lacks")?;
        let found = Dependencies::of(&rules, &symbols);
        if found.items != sizes[tokens] {
            let (name, theirs) = (&workload.name, sizes[tokens]);
            bench
                .runner
                .add_fault(format!("late has {theirs} items on {name}, not {}", found.items));
        }

        let mut row = vec![workload.name];
        row.extend([found.items, found.steps, found.depth].map(cells::whole));
        row.push(cells::number(found.items as f64 / found.depth as f64));
        row.extend(CORES.map(|cores| format!("{}×", cells::number(found.speed_up(cores)))));
        table.row(row);
        for cores in (0..=8).map(|power| 1 << power) {
            plot.point(
                "from work and critical path",
                name,
                cores as f64,
                Some(found.speed_up(cores)),
            );
        }
    }
    bench.report.plotted_appendix(
        "critical-path",
        "Work in the textbook chart, on a prefix where the whole is too large. An item's depth \
         is one more than that of the premises of its earliest derivation, and the critical path \
         is the greatest depth. Steps count repeated derivations too. **The speed-ups are \
         estimates**, by Brent's bound: they take every item to cost the same and sharing work to \
         cost nothing, and they do not apply to speculation, which breaks these dependencies.",
        &table,
        &plot,
    )
}

fn cut(workload: &Workload, tokens: usize) -> Workload {
    if tokens < workload.tokens() { workload.prefix(tokens) } else { workload.clone() }
}
