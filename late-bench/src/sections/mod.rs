//! The experiments. Each adds its tables, plots and targets to the report.

mod ambiguity;
mod antlr;
mod baseline;
mod engines;
#[cfg(feature = "current")]
mod estimate;
mod forests;
mod growth;
mod lua;
mod nltk;
mod peers;
#[cfg(feature = "current")]
mod recovery;
mod scaling;
mod threads;
mod trees;
mod values;

use anyhow::Result;

use crate::contenders::Contender;
use crate::measure::{Job, Measurement, Runner, Task};
use crate::options::Options;
use crate::report::{Figure, Goal, Report};
use crate::workload::{Catalog, Workload};

pub struct Section {
    pub name: &'static str,
    run: fn(&mut Bench<'_>) -> Result<()>,
    /// Not where that would repeat another section's figures, or need a newer library.
    uses_baseline: bool,
}

pub static SECTIONS: &[Section] = &[
    Section { name: "values", run: values::run, uses_baseline: true },
    Section { name: "lua", run: lua::run, uses_baseline: false },
    Section { name: "antlr", run: antlr::run, uses_baseline: false },
    Section { name: "trees", run: trees::run, uses_baseline: true },
    Section { name: "forests", run: forests::run, uses_baseline: true },
    #[cfg(feature = "current")]
    Section { name: "recovery", run: recovery::run, uses_baseline: false },
    Section { name: "nltk", run: nltk::run, uses_baseline: false },
    Section { name: "peers", run: peers::run, uses_baseline: true },
    Section { name: "engines", run: engines::run, uses_baseline: true },
    Section { name: "threads", run: threads::run, uses_baseline: false },
    Section { name: "strong", run: scaling::strong, uses_baseline: false },
    Section { name: "weak", run: scaling::weak, uses_baseline: false },
    Section { name: "ambiguity", run: ambiguity::run, uses_baseline: false },
    #[cfg(feature = "current")]
    Section { name: "critical-path", run: estimate::run, uses_baseline: false },
    Section { name: "growth", run: growth::run, uses_baseline: true },
];

pub struct Bench<'a> {
    pub options: &'a Options,
    pub catalog: Catalog,
    pub runner: Runner<'a>,
    pub report: Report,
}

impl Bench<'_> {
    pub fn run(&mut self) -> Result<()> {
        for section in &self.options.sections {
            self.runner.begin(section.name, section.uses_baseline);
            (section.run)(self)?;
        }
        baseline::summarize(self)
    }

    /// Holds `auto` to multiples of its baseline's speed and memory, if it has a baseline.
    fn baseline_targets(&mut self, job: &str, measured: &[Measurement], speed: f64, memory: f64) {
        let Some(ours) = find(measured, Contender::Auto, 1) else { return };
        let Some(baseline) = &ours.baseline else { return };
        for (what, goal, figure) in [
            ("speed", Goal::AtLeast(speed), Figure::ratio(baseline, ours)),
            ("memory", Goal::AtMost(memory), Figure::memory_ratio(ours, baseline)),
        ] {
            self.report.target(&format!("{job}, {what} against the baseline"), goal, figure);
        }
    }

    /// Holds named `figures` of `what` to a `floor`: a line for each that falls short, and for the lowest other.
    fn floor_targets(
        &mut self,
        what: &str,
        floor: f64,
        mut figures: Vec<(String, Option<Figure>)>,
    ) {
        let value = |figure: &Option<Figure>| figure.map_or(0.0, Figure::value);
        figures.sort_by(|(_, a), (_, b)| value(a).total_cmp(&value(b)));
        let short = figures.partition_point(|(_, figure)| value(figure) < floor);
        for (rank, (name, figure)) in figures.iter().enumerate().take(short + 1) {
            let others = figures.len() - rank;
            let which =
                if rank < short { String::new() } else { format!(", the lowest of {others}") };
            self.report.target(&format!("{name}: {what}{which}"), Goal::AtLeast(floor), *figure);
        }
    }

    /// Those of the named workloads that are wanted and at hand.
    fn workloads(&self, names: &[&str]) -> Result<Vec<Workload>> {
        let wanted = names.iter().filter(|name| self.options.wants_workload(name));
        wanted.filter_map(|name| self.catalog.get(name).transpose()).collect()
    }

    /// A job on one thread for each of these contenders that is wanted.
    fn jobs(&self, contenders: &[Contender], task: Task) -> Vec<Job> {
        let wanted = contenders.iter().filter(|&&contender| self.options.wants(contender));
        wanted.map(|&contender| Job::new(contender, task)).collect()
    }

    /// Each job on one thread and then, if there are more, on each of these numbers.
    fn with_threads(jobs: &[Job], more: &[usize]) -> Vec<Job> {
        let mut counts = [&[1], more].concat();
        counts.dedup();
        jobs.iter().flat_map(|job| counts.iter().map(|&threads| job.on(threads))).collect()
    }

    /// The size of the textbook chart for each prefix of the input, from the empty one on.
    fn chart_sizes(&mut self, workload: &Workload) -> Result<Option<Vec<usize>>> {
        let job = Job::new(Contender::Late, Task::Chart).exactly(1);
        let measured = self.runner.measure_once(workload, job)?;
        let running_total = |total: &mut usize, &items: &f64| {
            *total += items as usize;
            Some(*total)
        };
        Ok(measured.sample().map(|sample| sample.answers.iter().scan(0, running_total).collect()))
    }
}

fn find(measured: &[Measurement], contender: Contender, threads: usize) -> Option<&Measurement> {
    measured.iter().find(|m| m.job.contender == contender && m.job.threads == threads)
}

/// How many times faster `fast` was than `slow`. The outer none: one of them was not run.
fn compare(slow: Option<&Measurement>, fast: Option<&Measurement>) -> Option<Option<Figure>> {
    Some(Figure::ratio(slow?, fast?))
}

/// The longest prefix whose chart has at most `items` items, and at least one token.
fn prefix_within(sizes: &[usize], items: usize) -> usize {
    sizes.partition_point(|&size| size <= items).max(2) - 1
}
