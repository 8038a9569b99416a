//! An answer as one JSON object on one line.

use super::answer::Answer;
use crate::escape::{JsonStretch, JsonString};
use late::{Error, ErrorKind, Grammar, Limit, Position};
use std::io::{self, Write};

pub fn write<W: Write>(out: &mut W, answer: &mut Answer<'_>, grammar: &Grammar) -> io::Result<()> {
    write!(out, r#"{{"accepted":{},"tokens":{}"#, answer.is_accepted, answer.tokens)?;
    if answer.args.lines {
        write!(out, r#","line":{}"#, answer.line.number)?;
    }
    if let Some(error) = &answer.rejection {
        write!(out, r#","error":{{"#)?;
        error_fields(out, error)?;
        write!(out, "}}")?;
    }
    if let Some(repair) = &answer.repair {
        repair.write_json(out, grammar)?;
    }
    if let Some(items) = answer.items {
        write!(out, r#","items":{items}"#)?;
    }
    if let Some(seconds) = answer.seconds {
        write!(out, r#","seconds":{seconds:.9}"#)?;
    }
    if let Some(stats) = &answer.stats {
        let (engine, reason) = (JsonString(stats.engine()), JsonString(stats.reason()));
        let threads = stats.threads();
        write!(out, r#","stats":{{"engine":{engine},"threads":{threads},"reason":{reason}}}"#)?;
    }
    if let Some(count) = &answer.count {
        write!(out, r#","count":"{count}""#)?;
    }
    if let Some(log2) = answer.log2_probability {
        write!(out, r#","log2_prob":{}"#, logarithm(log2))?;
    }
    if answer.args.trees.is_some() {
        let mut comma = "";
        write!(out, r#","trees":["#)?;
        answer.each_tree(|tree| {
            write!(out, "{}{}", std::mem::replace(&mut comma, ","), JsonString(tree))
        })?;
        write!(out, "]")?;
    }
    if let Some(trees) = &answer.best {
        list(out, "best", trees, |out, tree| {
            let log2 = logarithm(tree.log2_probability());
            write!(out, r#"{{"tree":{},"log2_prob":{log2}}}"#, JsonString(tree))
        })?;
    }
    if let Some(ambiguities) = &answer.ambiguities {
        list(out, "ambiguities", ambiguities, |out, found| {
            let stretch = JsonStretch(found.tokens(), found.span());
            write!(out, r#"{{"symbol":{},{stretch}"#, JsonString(found.name()))?;
            list(out, "readings", found.readings(), |out, tree| {
                write!(out, "{}", JsonString(tree))
            })?;
            write!(out, "}}")
        })?;
    }
    if let Some(error) = &answer.stop {
        let limit = match error.kind() {
            ErrorKind::Limit(Limit::Memory) => "memory",
            ErrorKind::Limit(Limit::Work) => "work",
            ErrorKind::Limit(Limit::Time) => "time",
            _ => "size",
        };
        write!(out, r#","limit":"{limit}""#)?;
    }
    writeln!(out, "}}")
}

/// Writes the fields of a place, each with a comma after it.
pub fn position_fields(out: &mut impl Write, at: Position) -> io::Result<()> {
    write!(out, r#""token":{},"offset":{},"#, at.token(), at.offset())?;
    write!(out, r#""line":{},"column":{},"#, at.line(), at.column())
}

pub fn error_fields(out: &mut impl Write, error: &Error) -> io::Result<()> {
    error.position().into_iter().try_for_each(|at| position_fields(out, at))?;
    match error.found() {
        Some(found) => write!(out, r#""found":{}"#, JsonString(found))?,
        None => write!(out, r#""found":null"#)?,
    }
    list(out, "expected", error.expected(), |out, name| write!(out, "{}", JsonString(name)))?;
    write!(out, r#","expects_end":{}"#, error.expects_end())
}

/// Writes a further field, whose value is a list.
pub fn list<W: Write, T>(
    out: &mut W,
    name: &str,
    values: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, r#","{name}":["#)?;
    for (index, value) in values.into_iter().enumerate() {
        out.write_all(if index > 0 { b"," } else { b"" })?;
        write(out, value)?;
    }
    write!(out, "]")
}

/// JSON has no infinite numbers: a probability of 0 is `null`, and a sum that diverges `"infinite"`.
fn logarithm(log2: f64) -> String {
    match log2 {
        _ if log2.is_finite() => format!("{log2:?}"),
        f64::INFINITY => r#""infinite""#.to_owned(),
        _ => "null".to_owned(),
    }
}
