//! JSON text to one shared type of value. Every parser checks the same syntax, and converts its
//! strings and numbers with the same two functions.

mod check;
mod generator;
mod value;
mod with_lalrpop;
mod with_late;
mod with_pest;
mod with_winnow;

use std::fmt::Display;
use std::hint::black_box;

use anyhow::{Result, anyhow, bail, ensure};

pub use generator::document;
pub use value::{Json, TOKEN_GRAMMAR, token_kinds};

pub use with_late::grammar;

use crate::contenders::Contender;
use crate::measure::child::{Stopwatch, Timed};

pub fn run(contender: Contender, text: &str, stopwatch: Stopwatch) -> Result<Timed> {
    match contender {
        Contender::Auto => time(with_late::Plain::parse, text, stopwatch),
        Contender::Ambiguous => time(with_late::Ambiguous::parse, text, stopwatch),
        Contender::Lalrpop => time(with_lalrpop::by_ascent, text, stopwatch),
        Contender::LalrpopTables => time(with_lalrpop::by_tables, text, stopwatch),
        Contender::Winnow => time(with_winnow::parse, text, stopwatch),
        Contender::Pest => time(with_pest::parse, text, stopwatch),
        _ => bail!("{contender} does not read JSON"),
    }
}

fn time<'t, E: Display>(
    parse: impl Fn(&'t str) -> Result<Json<'t>, E>,
    text: &'t str,
    stopwatch: Stopwatch,
) -> Result<Timed> {
    stopwatch.time(
        || parse(black_box(text)),
        |value| {
            let value = value.map_err(|error| anyhow!("{error}"))?;
            ensure!(check::is_value_of(&value, text), "the value is not the document's");
            Ok(Vec::new())
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A parser that checked less than the others would have an unfair lead.
    #[test]
    fn all_parsers_check_the_same_syntax() {
        let valid = [" { } ", "[ ]", "-0.5E+2", r#"{"\u00e9\n" : [0, true, false, null, "é"]}"#];
        let invalid =
            ["", "[1,]", "01", "1.", "+1", "1 1", "{1:2}", "\"\n\"", r#""\x""#, r#""\u12""#];
        for text in valid.into_iter().chain(invalid) {
            let values = [
                with_late::Plain::parse(text).ok(),
                with_late::Ambiguous::parse(text).ok(),
                with_lalrpop::by_ascent(text).ok(),
                with_lalrpop::by_tables(text).ok(),
                with_winnow::parse(text).ok(),
                with_pest::parse(text).ok(),
            ];
            let checked = values.map(|value| Some(check::is_value_of(&value?, text)));
            assert_eq!(checked, [valid.contains(&text).then_some(true); 6], "{text}");
        }
    }
}
