//! ANTLR's generated parser. Its child process is `TimeAntlr.java`.

use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::contenders::Contender;
use crate::measure::{Job, Repeats};
use crate::workload::Workload;

/// The collector that is made for throughput, and a heap that neither grows nor takes page faults
/// on the clock.
const JAVA_OPTIONS: [&str; 4] = ["-XX:+UseParallelGC", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"];

/// The child's command, and what it reads.
pub fn child(job: Job, workload: &Workload) -> Result<(Command, Vec<u8>)> {
    let (Some(grammar), Repeats::Steady { calm, calm_runs, most }) = (&workload.antlr, job.repeats)
    else {
        bail!("{} needs a grammar of ANTLR's, and runs until it is steady", job.contender);
    };
    let name = grammar.path.file_stem().context("the grammar has no name")?.to_string_lossy();
    let name = name.strip_suffix("Parser").unwrap_or(&name);
    let mut java = Command::new("java");
    java.args(JAVA_OPTIONS)
        .arg("-cp")
        .arg(grammar.class_path.as_ref().context("ANTLR's parser has not been generated")?)
        .args(["TimeAntlr", &format!("{name}Lexer"), &format!("{name}Parser"), &grammar.start])
        .arg(if job.contender == Contender::AntlrTwoStage { "two-stage" } else { "ll" })
        .args([calm, most].map(|time| time.as_nanos().to_string()))
        .arg(calm_runs.to_string());

    let mut request = i32::try_from(workload.inputs.len())?.to_be_bytes().to_vec();
    for input in &workload.inputs {
        request.extend(i32::try_from(input.text.len())?.to_be_bytes());
        request.extend(input.text.bytes());
    }
    Ok((java, request))
}
