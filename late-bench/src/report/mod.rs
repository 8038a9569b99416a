//! The output folder: `report.md`, and the CSV files and plots that it lists at its end.

pub mod cells;
mod plot;
mod table;
mod targets;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

pub use plot::{Axis, Plot};
pub use table::Table;
pub use targets::{Figure, Goal};

use crate::options::Options;

pub struct Report {
    folder: PathBuf,
    markdown: String,
    targets: Table,
    /// A line about each file beside the report.
    appendices: Vec<String>,
}

impl Report {
    pub fn new(options: &Options) -> Result<Self> {
        let folder = options.out.clone();
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let targets = Table::new(["measure", "target", "measured", "result"]);
        let mut report = Self { folder, markdown: String::new(), targets, appendices: Vec::new() };
        report.text("# Benchmark");
        report.text(&conditions(options));
        Ok(report)
    }

    /// Adds a paragraph, and prints it.
    fn text(&mut self, text: &str) {
        println!("{text}\n");
        self.markdown.extend([text, "\n\n"]);
    }

    /// Adds a table under a heading and an explanation, unless it has no rows.
    pub fn table(&mut self, heading: &str, explanation: &str, table: &Table) {
        if !table.is_empty() {
            self.text(&format!("## {heading}\n\n{explanation}\n\n{}", table.to_markdown()));
        }
    }

    pub fn has_tables(&self) -> bool {
        self.markdown.contains("\n## ")
    }

    /// Writes a table that few readers need to `name.csv`, unless it has no rows.
    pub fn appendix(&mut self, name: &str, explanation: &str, table: &Table) -> Result<()> {
        if !table.is_empty() {
            self.write(&format!("{name}.csv"), &table.to_csv())?;
            self.appendices.push(format!("- [{name}.csv]({name}.csv): {explanation}"));
        }
        Ok(())
    }

    /// Also writes a plot to `name.svg`, unless it has no points.
    pub fn plotted_appendix(
        &mut self,
        name: &str,
        explanation: &str,
        table: &Table,
        plot: &Plot,
    ) -> Result<()> {
        if plot.is_empty() {
            return self.appendix(name, explanation, table);
        }
        self.write(&format!("{name}.svg"), &plot.to_svg()?)?;
        self.appendix(name, &format!("{explanation} Plot: [{}]({name}.svg).", plot.title), table)
    }

    /// Adds a line to the closing table. The figure is none if a run that it needs did not finish.
    pub fn target(&mut self, measure: &str, goal: Goal, figure: Option<Figure>) {
        let measured = cells::ratio(figure);
        self.targets.row([measure, &goal.to_string(), &measured, goal.judge(figure)]);
    }

    pub fn finish(&mut self, measurements: &Table) -> Result<()> {
        let targets = self.targets.clone();
        let explanation = "Memory is the peak that a run added. A target is undecided if a run that \
                           it needs did not finish, and left out if that run was not asked for.";
        self.table("Targets", explanation, &targets);
        self.appendix("targets", "The table above.", &targets)?;
        let explanation = "Every time and peak of memory, and the time to prepare each grammar.";
        self.appendix("measurements", explanation, measurements)?;
        self.text(&format!("## The rest\n\n{}", self.appendices.join("\n")));
        self.write("report.md", &format!("{}\n", self.markdown.trim_end()))?;
        eprintln!("The report is in {}", self.folder.display());
        Ok(())
    }

    fn write(&self, name: &str, contents: &str) -> Result<()> {
        let path = self.folder.join(name);
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    }
}

fn conditions(options: &Options) -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = (processors.lines())
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or(std::env::consts::ARCH, |(_, model)| model);
    let mut text = format!(
        "Measured on {model}, with up to {} threads. A time is the minimum of its runs; rounds for \
         each contender: {}. ",
        options.threads, options.rounds
    );
    text += match options.corpora {
        Some(_) => "The workloads are the public corpora.",
        None => {
            "`LATE_CORPORA` is not set: generated workloads stand in under the same names, some are \
             left out, and the targets were set for the public ones."
        }
    };
    if options.baseline.is_none() {
        text += " There is no `--baseline`, so the targets against it are left out.";
    }
    if options.quick {
        text += " **A quick run: inputs are smaller than their names say, and times mean little.**";
    }
    if cfg!(debug_assertions) {
        text += " **A debug build: times mean nothing.**";
    }
    text
}
