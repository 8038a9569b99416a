//! `late check`.

use crate::args::SharedArgs;
use crate::escape::JsonString;
use crate::outcome::{Outcome, Status, complain};
use late::Diagnostic;
use late_grammar::escape::Printable;
use std::io::{self, Write};
use std::path::Path;

/// Placing a diagnostic reads the grammar up to it, so placing them all could be quadratic.
const SHOWN: usize = 1000;

pub fn run(args: &SharedArgs, out: &mut impl Write) -> Outcome {
    let (grammar, warnings) = match args.load() {
        Ok(loaded) => loaded,
        Err(error) if error.diagnostics().is_empty() => return Err(error.into()),
        Err(error) => {
            show(error.diagnostics(), args.json, out)?;
            return Ok(Status::of(&error));
        }
    };
    show(&warnings, args.json, out)?;
    let start = args.start(&grammar)?;
    if !args.json {
        writeln!(
            out,
            "ok: rules {}, nonterminals {}, terminals {}, start `{}`",
            grammar.rules().filter(|rule| rule.alternative().is_some()).count(),
            grammar.nonterminals().count(),
            grammar.terminals().count(),
            Printable(grammar.name(start)),
        )?;
    }
    Ok(Status::Success)
}

fn show(diagnostics: &[Diagnostic], as_json: bool, out: &mut impl Write) -> io::Result<()> {
    let mut diagnostics = Vec::from_iter(diagnostics);
    if diagnostics.len() > SHOWN {
        diagnostics.sort_by_key(|found| !found.is_error());
    }
    for found in diagnostics.iter().take(SHOWN) {
        if !as_json {
            complain(format_args!("{}\n", found.render()));
            continue;
        }
        let severity = if found.is_error() { "error" } else { "warning" };
        let (line, column, message) = (found.line(), found.column(), JsonString(found.message()));
        let file = found.file().map(Path::to_string_lossy).unwrap_or_default();
        write!(out, r#"{{"severity":"{severity}","file":{},"#, JsonString(&file))?;
        write!(out, r#""line":{line},"column":{column},"#)?;
        let help = found.help().map_or("null".to_owned(), |help| JsonString(help).to_string());
        writeln!(out, r#""message":{message},"help":{help}}}"#)?;
    }
    if diagnostics.len() > SHOWN {
        complain(format_args!("and {} more", diagnostics.len() - SHOWN));
    }
    Ok(())
}
