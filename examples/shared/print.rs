//! The `main` of the examples that print one file's value.

use crate::depth::parse_shallow;
use late::{Error, Parse, Parser};
use std::process::ExitCode;

/// Parses the file that the first argument names, or else `sample`, and passes the parse to `print`.
pub fn main(parser: Parser, sample: &str, print: fn(Parse<'_>) -> Result<(), Error>) -> ExitCode {
    let path = std::env::args().nth(1);
    let name = path.as_deref().unwrap_or("sample");
    let text = path.as_ref().map_or(Ok(sample.to_owned()), std::fs::read_to_string);
    let printed = text.map_err(|error| format!("cannot read {name}: {error}")).and_then(|text| {
        print(parse_shallow(parser, &text, name)?).map_err(|error| error.render(name))
    });
    if let Err(message) = printed {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
