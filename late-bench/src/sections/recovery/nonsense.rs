//! Input that is nothing like the language, at two sizes.

use std::time::Instant;

use anyhow::Result;
use late::Parser;

use super::{Bench, Language};
use crate::measure::memory;
use crate::report::{Table, cells};

pub fn run(bench: &mut Bench<'_>, languages: &[Language<'_>]) -> Result<()> {
    let sizes = if bench.options.quick { [10_000, 40_000] } else { [1_000_000, 4_000_000] };
    let mut random = fastrand::Rng::with_seed(1);
    let bytes: String = (0..sizes[1]).map(|_| char::from(random.u8(..))).collect();
    let rust = include_str!("files.rs").repeat(sizes[1] / include_str!("files.rs").len() + 1);
    let mut table = Table::new(["input", "size", "errors", "time", "memory"]);
    for language in languages {
        for (name, text) in [("random bytes", &bytes), ("Rust", &rust)] {
            for size in sizes {
                let (text, started) = (&text[..text.floor_char_boundary(size)], Instant::now());
                let (errors, memory) = memory::during(|| {
                    let recovery = Parser::new(language.grammar).threads(1).recover(text)?;
                    recovery.tree().map(drop).map(|()| recovery.errors().len())
                });
                table.row([
                    format!("{name} as {}", language.name),
                    cells::megabytes(size as u64),
                    cells::whole(errors?),
                    cells::seconds(started.elapsed().as_secs_f64()),
                    memory.map_or(cells::NONE.into(), |it| cells::megabytes(it.added())),
                ]);
            }
        }
    }
    let explanation = "From text to errors and a tree, in one run. Memory is the peak that the run added \
                       to a process which has some to spare from earlier runs.";
    bench.report.appendix("nonsense", explanation, &table)
}
