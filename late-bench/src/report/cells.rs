//! Numbers and outcomes as the tables show them.

use super::Figure;
use crate::measure::{Measurement, Outcome};

pub const NONE: &str = "–";

/// Three significant digits, or the whole number if it has more.
pub fn number(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => whole(value.round() as usize),
    }
}

pub fn whole(value: usize) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", whole(value / 1000), value % 1000),
    }
}

pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..0.000_001 => format!("{} ns", number(seconds * 1e9)),
        ..0.001 => format!("{} µs", number(seconds * 1e6)),
        ..1.0 => format!("{} ms", number(seconds * 1e3)),
        _ => format!("{} s", number(seconds)),
    }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{} MB", number(bytes as f64 / 1e6))
}

pub fn time(measured: &Measurement) -> String {
    match &measured.outcome {
        Outcome::Finished(_) => measured.seconds().map_or(NONE.into(), seconds),
        Outcome::Slow(limit) => format!("> {limit} s"),
        Outcome::Unprepared(_) => "unprepared".into(),
        Outcome::OutOfMemory => "out of memory".into(),
        Outcome::Wrong(_) => "WRONG".into(),
        Outcome::Crashed(_) => "crashed".into(),
    }
}

/// The time and, in brackets, the memory that the run added.
pub fn time_and_memory(measured: &Measurement) -> String {
    with_memory(time(measured), measured)
}

/// Megabytes a second and, in brackets, the memory that the run added.
pub fn rate_and_memory(measured: &Measurement, bytes: usize) -> String {
    let rate = |seconds| format!("{} MB/s", number(bytes as f64 / 1e6 / seconds));
    with_memory(measured.seconds().map_or_else(|| time(measured), rate), measured)
}

fn with_memory(cell: String, measured: &Measurement) -> String {
    match measured.memory() {
        Some(memory) => format!("{cell} ({})", megabytes(memory.added())),
        None => cell,
    }
}

pub fn ratio(ratio: Option<Figure>) -> String {
    match ratio {
        Some(Figure::Exactly(value)) => format!("{}×", number(value)),
        Some(Figure::Above(value)) => format!("> {}×", number(value)),
        None => NONE.into(),
    }
}
