//! The Java grammar that `build.rs` gave to `grammar!`.

// Warnings about the grammar, which is the paper's and is left as it is.
#![allow(deprecated)]

use anyhow::{Result, ensure};

use crate::workload::Workload;

include!(concat!(env!("OUT_DIR"), "/java.rs"));

pub fn grammar(workload: &Workload) -> Result<&'static late::Grammar> {
    ensure!(workload.grammar == SOURCE, "build it with the `LATE_CORPORA` of the run");
    Ok(Java::grammar())
}
