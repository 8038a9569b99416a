//! Lua text to a syntax tree, against two parsers that were made for Lua.

use anyhow::{Result, ensure};

use super::{Bench, compare, find};
use crate::contenders::Contender::{self, Auto, FullMoon, TreeSitter};
use crate::measure::{Job, NO_ANSWER, Task};
use crate::report::{Goal, Table, cells};
use crate::workload::Workload;

const PARSERS: [Contender; 3] = [Auto, FullMoon, TreeSitter];
const RUNS: usize = 2;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let runs = if bench.options.quick { 1 } else { RUNS };
    let jobs: Vec<_> =
        bench.jobs(&PARSERS, Task::LuaTree).iter().map(|j| j.exactly(runs)).collect();
    if !cfg!(feature = "current") || jobs.is_empty() || !bench.options.wants_workload("lua") {
        return Ok(());
    }
    let all = bench.catalog.lua(&bench.options.lua)?;
    let Some((workload, rejected)) = accepted_by_all(bench, &all)? else { return Ok(()) };
    let measured = bench.runner.measure(&workload, &jobs)?;
    let ours = find(&measured, Auto, 1);
    let mut table = Table::new(["parser", "time", "speed", "auto's lead", "files it rejects"]);
    for run in &measured {
        let parser = PARSERS.iter().position(|&parser| parser == run.job.contender);
        table.row([
            run.job.label(),
            cells::time(run),
            cells::rate_and_memory(run, workload.bytes()),
            cells::ratio(compare(Some(run), ours).flatten()),
            parser.map_or(cells::NONE.into(), |parser| cells::whole(rejected[parser])),
        ]);
    }
    let explanation = format!(
        "The {} of {} {}files that all three accept, {} in all, one by one on one thread; in \
         brackets, the peak memory that the run added. `auto` is `Lua::parse` of `examples/lua`, \
         with a fresh parser for each file. The trees differ: ours is typed and drops comments and \
         positions, full_moon's keeps all the text, and tree-sitter's is made to be edited.",
        cells::whole(workload.inputs.len()),
        cells::whole(all.inputs.len()),
        if bench.options.lua.is_empty() { "generated " } else { "" },
        cells::megabytes(workload.bytes() as u64),
    );
    bench.report.table("Lua text to a syntax tree", &explanation, &table);
    for (peer, goal) in [(FullMoon, 4.0), (TreeSitter, 8.0)] {
        if let Some(lead) = compare(find(&measured, peer, 1), ours) {
            let measure = format!("lua: speed to a syntax tree, against {peer}");
            bench.report.target(&measure, Goal::AtLeast(goal), lead);
        }
    }
    Ok(())
}

/// The files that all parsers accept, and how many each rejects; none if one did not finish.
fn accepted_by_all(
    bench: &mut Bench<'_>,
    all: &Workload,
) -> Result<Option<(Workload, Vec<usize>)>> {
    let mut statements = Vec::new();
    for parser in PARSERS {
        let job = Job::new(parser, Task::LuaStatements).exactly(1);
        let measured = bench.runner.measure_once(all, job)?;
        let Some(sample) = measured.sample() else {
            bench.runner.add_fault(format!("{parser} on lua: {}", cells::time(&measured)));
            return Ok(None);
        };
        statements.push(sample.answers.clone());
    }
    let mut accepted = Vec::new();
    for (index, file) in all.inputs.iter().enumerate() {
        let counts: Vec<_> = statements.iter().map(|counts| counts[index]).collect();
        if counts.contains(&NO_ANSWER) {
            continue;
        }
        if counts.iter().any(|&count| count != counts[0]) {
            bench
                .runner
                .add_fault(format!("lua, file {index}: the trees have {counts:?} statements"));
        }
        accepted.push(file.text.clone());
    }
    ensure!(!accepted.is_empty(), "there is no Lua file that all three parsers accept");
    let rejected = |counts: &Vec<f64>| counts.iter().filter(|&&count| count == NO_ANSWER).count();
    Ok(Some((Workload::texts("lua", accepted), statements.iter().map(rejected).collect())))
}
