//! Two threads against one, in fresh processes.

use anyhow::Result;

use super::Bench;
use crate::contenders::Contender::{self, Auto, Late};
use crate::measure::{Job, Measurement, Task, answers_agree};
use crate::report::{Figure, Goal, Table, cells};
use crate::workload::{ABNF, COMPARED, REPETITIVE};

type Case = (Contender, Task, &'static str);

/// What threads must gain.
const GOALS: [(Case, f64); 10] = [
    ((Late, Task::Recognize, "arith-10"), 1.6),
    ((Late, Task::Recognize, "english-paper"), 1.6),
    ((Late, Task::Recognize, "c-bench"), 1.4),
    ((Late, Task::Recognize, "java-varied"), 1.4),
    ((Auto, Task::FirstTree, "c-bench"), 1.5),
    ((Auto, Task::FirstTree, "java-varied"), 1.5),
    ((Auto, Task::TextTree, "json-generated"), 1.5),
    ((Auto, Task::Count, "java-varied"), 1.5),
    ((Auto, Task::Best, "treebank-longest"), 1.5),
    ((Auto, Task::Recognize, "dense-3000"), 1.8),
];

/// The share of its speed that any other job keeps.
const KEPT: f64 = 0.9;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let header = ["job", "one thread", "two threads", "speed-up", "by medians", "ceiling"];
    let (mut main, mut rest, mut lowest) = (Table::new(header), Table::new(header), Vec::new());
    let others =
        others().filter(|case| !bench.options.quick && GOALS.iter().all(|it| it.0 != *case));
    let others = Vec::from_iter(others.map(|case| (case, None)));
    for (case, goal) in GOALS.map(|(case, goal)| (case, Some(goal))).into_iter().chain(others) {
        let Some((row, speed_up)) = measure(bench, case)? else { continue };
        match goal {
            Some(goal) => bench.report.target(&row[0], Goal::AtLeast(goal), speed_up),
            None => lowest.push((row[0].clone(), speed_up)),
        }
        if goal.is_some() { &mut main } else { &mut rest }.row(row);
    }
    bench.floor_targets("two threads against one", KEPT, lowest);
    bench.report.table(
        "Two threads against one",
        "Each run is the only one of a fresh process, and starts its threads on the clock. A tree \
         includes one pass over its nodes, on one thread. JSON begins as text, and the others as tokens. \
         The ceiling is what two threads gained, by medians, when each did the whole job alone.",
        &main,
    );
    bench.report.appendix("threads", "Two threads against one on the other workloads.", &rest)
}

fn others() -> impl Iterator<Item = Case> {
    let names = || COMPARED.into_iter().chain(REPETITIVE);
    // Their textbook charts would take minutes.
    let charted = names().filter(|name| !["right", "english-large"].contains(name));
    (charted.map(|name| (Late, Task::Recognize, name)))
        .chain(names().map(|name| (Auto, Task::Recognize, name)))
        .chain(names().chain(ABNF).map(|name| (Auto, Task::FirstTree, name)))
        .chain(["json-canada", "json-citm"].map(|name| (Auto, Task::TextTree, name)))
        .chain(["c-varied", "atis", "dense-400"].map(|name| (Auto, Task::Count, name)))
        .chain([(Auto, Task::Best, "treebank")])
}

/// A row of the table, and its speed-up.
fn measure(
    bench: &mut Bench<'_>,
    (engine, task, name): Case,
) -> Result<Option<([String; 6], Option<Figure>)>> {
    let is_wanted = bench.options.wants(engine) && bench.options.threads > 1;
    let Some(workload) = bench.workloads(&[name])?.pop().filter(|_| is_wanted) else {
        return Ok(None);
    };
    let job = Job::new(engine, task);
    let jobs = [job, job.on(2), Job { is_doubled: true, ..job.on(2) }];
    let measured = bench.runner.measure_afresh(&workload, &jobs)?;
    let what = match task {
        Task::Recognize => "verdict",
        Task::Count => "count",
        Task::Best => "best parse",
        _ => "first tree",
    };
    let (job, one, two) = (format!("{name}: {what} by {engine}"), &measured[0], &measured[1]);
    if one.sample().zip(two.sample()).is_some_and(|(a, b)| !answers_agree(&a.answers, &b.answers)) {
        bench.runner.add_fault(format!("{job}: two threads give another answer"));
    }
    let speed_up = Figure::ratio(one, two);
    let by_medians =
        |run: &Measurement, jobs| Some(Figure::Exactly(jobs * one.median()? / run.median()?));
    let [a, b, c] =
        [speed_up, by_medians(two, 1.0), by_medians(&measured[2], 2.0)].map(cells::ratio);
    Ok(Some(([job, cells::time(one), cells::time(two), a, b, c], speed_up)))
}
