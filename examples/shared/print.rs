//! The `main` of the examples that print one file's value.

use crate::depth::check_depth;
use late::{Error, ErrorKind, Parse, Parser};
use std::process::ExitCode;

type Print = fn(Parse<'_>) -> Result<(), Error>;

/// Parses the file that the first argument names, or else `sample`, and passes the parse to `print`.
/// A text with errors is repaired, and they are all reported.
pub fn main(parser: Parser, sample: &str, print: Print) -> ExitCode {
    let path = std::env::args().nth(1);
    let name = path.as_deref().unwrap_or("sample");
    let text = path.as_ref().map_or(Ok(sample.to_owned()), std::fs::read_to_string);
    let text = text.map_err(|error| format!("cannot read {name}: {error}"));
    let messages =
        text.and_then(|text| run(parser, &text, name, print)).unwrap_or_else(|it| vec![it]);
    if messages.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("{}", messages.join("\n\n"));
    ExitCode::FAILURE
}

/// The errors in `text`, rendered, or the reason why there is no parse.
fn run(mut parser: Parser, text: &str, name: &str, print: Print) -> Result<Vec<String>, String> {
    let recovery = parser.recover(text).map_err(|error| error.render(name))?;
    check_depth(recovery.tree().map_err(|error| error.render(name))?, name)?;
    let (parse, mut errors) = recovery.into_parts();
    // `Rejected` only says that the repair has left no value.
    errors.extend(print(parse).err().filter(|error| error.kind() != ErrorKind::Rejected));
    Ok(errors.iter().map(|error| error.render(name)).collect())
}
