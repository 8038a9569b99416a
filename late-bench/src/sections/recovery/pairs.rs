//! Broken Python from Stack Overflow, against its authors' own fixes.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use late::{Edit, EditKind, Error, ErrorKind, Grammar, Limits, Parser, Recovery};

use super::Bench;
use crate::report::{Table, cells};

const TIME_LIMIT: Duration = Duration::from_millis(500);

pub fn run(bench: &mut Bench<'_>, folder: &Path) -> Result<()> {
    let grammar = Grammar::load(folder.join("python.cfg"))?;
    let mut parser = Parser::new(&grammar).threads(1).limits(Limits::new().timeout(TIME_LIMIT));
    // For each input: its author's edits, ours if we finished in time without a skip, and our time.
    let mut results = Vec::new();
    let stride = if bench.options.quick { 20 } else { 1 };
    for line in fs::read_to_string(folder.join("pairs.tsv"))?.lines().skip(1).step_by(stride) {
        let mut fields = line.split('\t');
        let (author, broken) = fields.next().zip(fields.next()).context("a line is too short")?;
        let started = Instant::now();
        let recovery = parser.recover(broken);
        let time = started.elapsed();
        let edits = match recovery {
            Ok(recovery) => edits(&recovery, &mut parser)?,
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => None,
            Err(error) => return Err(error.into()),
        };
        results.push((author.parse::<usize>()?, edits, time));
    }
    let mut table = Table::new(["inputs that are repaired", "number", "share"]);
    let mut share = |what: &str, of: fn(usize) -> bool, holds: fn(usize, usize) -> bool| {
        let all: Vec<_> = results.iter().filter(|it| of(it.0)).collect();
        let good = all.iter().filter(|it| it.1.is_some_and(|ours| holds(it.0, ours))).count();
        let number = format!("{} of {}", cells::whole(good), cells::whole(all.len()));
        table.row([what, &number, &format!("{:.2}%", 100.0 * good as f64 / all.len() as f64)]);
    };
    share("in time, and without skipping ahead", |_| true, |_, _| true);
    share("by one edit, where the author made one", |author| author == 1, |_, ours| ours == 1);
    share("by no more edits than the author made", |_| true, |author, ours| ours <= author);
    let mut times: Vec<_> = results.iter().map(|it| it.2.as_secs_f64()).collect();
    times.sort_by(f64::total_cmp);
    let [median, high, most] =
        [50, 99, 100].map(|part| cells::seconds(times[(times.len() - 1) * part / 100]));
    let explanation = format!(
        "Broken Python from Stack Overflow, as token kinds, with half a second for each input. Each \
         repaired input is parsed again. The median time is {median}, the 99th percentile {high}, \
         and the longest {most}."
    );
    bench.report.table("Repairs against their authors' own", &explanation, &table);
    Ok(())
}

/// The number of edits, unless one is a skip. The repaired words must parse.
fn edits(recovery: &Recovery<'_>, parser: &mut Parser) -> Result<Option<usize>> {
    let edits: Vec<&Edit> = recovery.errors().iter().flat_map(Error::edits).collect();
    let mut text = recovery.tokens().text().to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.span(), &format!(" {} ", edit.name().unwrap_or_default()));
    }
    ensure!(parser.recognize(&text).is_ok(), "this repair does not parse: {text}");
    Ok(edits.iter().all(|edit| edit.kind() != EditKind::Skip).then_some(edits.len()))
}
