//! The benchmark: `README.md` states the method.
//!
//! A [section](sections) picks [workloads](workload) and [contenders], has each pair
//! [measured](measure) in a child process, and adds tables, plots and targets to the [report].

mod antlr;
mod contenders;
mod json;
#[cfg(feature = "current")]
mod lua;
mod measure;
mod options;
mod report;
mod sections;
mod workload;

use anyhow::{Result, ensure};

use crate::measure::Runner;
use crate::options::{Command, Options, USAGE};
use crate::report::Report;
use crate::sections::Bench;
use crate::workload::Catalog;

fn main() -> Result<()> {
    match Command::from_arguments()? {
        Command::Help => println!("{USAGE}"),
        Command::Child => measure::child::serve()?,
        Command::Run(options) => run(&options)?,
    }
    Ok(())
}

fn run(options: &Options) -> Result<()> {
    let catalog = Catalog::new(options.corpora.clone(), options.quick);
    let mut bench =
        Bench { options, catalog, runner: Runner::new(options)?, report: Report::new(options)? };
    bench.run()?;
    ensure!(
        !bench.runner.log().is_empty() || bench.report.has_tables(),
        "nothing to measure: see the names under --help"
    );
    bench.report.finish(&measure::log::table(bench.runner.log()))?;
    let faults = bench.runner.faults();
    ensure!(faults.is_empty(), "some runs went wrong:\n{}", faults.join("\n"));
    Ok(())
}
