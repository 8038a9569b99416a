//! Verdicts on one thread, against the other general parsers.

use anyhow::Result;

use super::{Bench, compare, find};
use crate::contenders::Contender::{self, Auto, Compiled, Gearley};
use crate::contenders::compiled;
use crate::measure::{Job, Measurement, Task};
use crate::report::{Figure, Goal, Table, cells};
use crate::workload::COMPARED;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let columns = bench.jobs(&[&[Auto], &Contender::GENERAL_PEERS[..]].concat(), Task::Recognize);
    let header =
        ["workload".into(), "tokens".into()].into_iter().chain(columns.iter().map(Job::label));
    let mut table = Table::new(header.chain(["our lead".into()]));
    let mut explanation = String::from(
        "From ready tokens to yes or no, with no tree, on one thread. Each run starts with a fresh \
         parser and a prepared grammar; one parser reads all the sentences of `atis` or `treebank`. \
         The peers are Rust libraries. gearley builds no forest, while the others cannot leave \
         theirs out. The lead is over the fastest peer, and an unprepared peer did not get through \
         the grammar in its time. Our grammars are loaded at run time, unless marked `grammar!`.",
    );
    for workload in bench.workloads(&COMPARED)? {
        let mut jobs = columns.clone();
        if workload.name == "java-paper" {
            match compiled::grammar(&workload) {
                Ok(_) => jobs.extend(bench.jobs(&[Compiled], Task::Recognize)),
                Err(why) => explanation += &format!(" **`grammar!` did not run: {why}.**"),
            }
        }
        if jobs.is_empty() {
            continue;
        }
        let measured = bench.runner.measure(&workload, &jobs)?;
        let mut add_row = |name: String, ours| {
            let run = |job: &Job| {
                if job.contender == Auto { ours } else { find(&measured, job.contender, 1) }
            };
            let mut row = vec![name, cells::whole(workload.tokens())];
            row.extend(columns.iter().map(|job| run(job).map_or(cells::NONE.into(), cells::time)));
            row.push(cells::ratio(ours.and_then(|ours| lead(ours, &measured))));
            table.row(row);
        };
        add_row(workload.name.clone(), find(&measured, Auto, 1));
        if let compiled @ Some(_) = find(&measured, Compiled, 1) {
            add_row(format!("{}, `grammar!`", workload.name), compiled);
            if let Some(lead) = compare(find(&measured, Gearley, 1), compiled) {
                let measure = "java-paper: speed of the verdict by `grammar!`, against gearley";
                bench.report.target(measure, Goal::AtLeast(4.0), lead);
            }
        }
    }
    bench.report.table("Verdicts against general parsers", &explanation, &table);
    Ok(())
}

/// The least that any peer leaves possible: one stopped at its limit gives a lower bound.
fn lead(ours: &Measurement, measured: &[Measurement]) -> Option<Figure> {
    let peers = measured.iter().filter(|peer| !peer.job.contender.is_ours());
    peers.filter_map(|peer| Figure::ratio(peer, ours)).min_by(Figure::by_value)
}
