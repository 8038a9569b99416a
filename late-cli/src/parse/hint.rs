//! Points to `--lines` where the input seems to have a sentence on each line.

use late::{Error, Parser};

/// The rendering of `error`, by which `parser` has refused `text`.
pub fn explain_rejection(error: &Error, name: &str, text: &str, parser: &mut Parser) -> String {
    match lines_hint(error, text, parser) {
        Some(help) => format!("{}\nhelp: {help}", error.render(name)),
        None => error.render(name),
    }
}

fn lines_hint(error: &Error, text: &str, parser: &mut Parser) -> Option<&'static str> {
    let at = error.position().filter(|_| error.expects_end())?;
    if matches!(error.found(), Some("\n" | "\r")) {
        return Some(
            "this grammar sees line ends; with --lines, each line is an input without one",
        );
    }
    // A line that fails on its own too, such as a stray `end`, is simply a mistake.
    let line = text.get(at.offset()..)?.lines().next()?;
    (at.column() == 1 && at.token() > 0 && parser.recognize(line).is_ok())
        .then_some("the lines before this are a whole input; with --lines, each line is one")
}
