//! Everything that was measured, as the rows of one table.

use super::{Measurement, Outcome};
use crate::report::{Table, cells};

pub struct Entry {
    pub section: &'static str,
    pub workload: String,
    pub measured: Measurement,
}

pub fn table(log: &[Entry]) -> Table {
    let mut table = Table::new(
        "section workload task contender build threads outcome preparation_s runs first_s \
         minimum_s median_s peak_bytes added_bytes"
            .split(' '),
    );
    let optional = |value: Option<f64>| value.map(|v| v.to_string()).unwrap_or_default();
    for entry in log {
        for (build, measured) in entry.measured.builds() {
            let outcome = match &measured.outcome {
                Outcome::Finished(_) => "finished".to_owned(),
                Outcome::Wrong(why) | Outcome::Crashed(why) => why.clone(),
                Outcome::Unprepared(limit) => format!("unprepared after {limit} s"),
                _ => cells::time(measured),
            };
            table.row([
                entry.section.to_owned(),
                entry.workload.clone(),
                format!("{:?}", measured.job.task),
                measured.job.contender.to_string(),
                build.to_owned(),
                measured.job.threads.to_string(),
                outcome,
                optional(measured.preparation),
                measured.sample().map_or(0, |sample| sample.times.len()).to_string(),
                optional(measured.sample().map(|sample| sample.times[0])),
                optional(measured.seconds()),
                optional(measured.median()),
                optional(measured.memory().map(|memory| memory.peak as f64)),
                optional(measured.memory().map(|memory| memory.added() as f64)),
            ]);
        }
    }
    table
}
