//! `late check`.

use crate::args::{CheckArgs, SharedArgs};
use crate::escape::JsonString;
use crate::outcome::{Outcome, Status, complain};
use late::{AmbiguityVerdict, Diagnostic, Grammar, Loader};
use late_grammar::diagnostic::Lint;
use late_grammar::escape::Printable;
use std::io::{self, Write};

/// Placing a diagnostic reads the grammar up to it, so placing them all could be quadratic.
const SHOWN: usize = 1000;

pub fn run(CheckArgs { ambiguity, shared: args }: &CheckArgs, out: &mut impl Write) -> Outcome {
    let (grammar, mut warnings) = match args.load_with(Loader::new().defer_ambiguity(*ambiguity)) {
        Ok(loaded) => loaded,
        Err(error) if error.diagnostics().is_empty() => return Err(error.into()),
        Err(error) => {
            show(error.diagnostics(), args, out)?;
            return Ok(Status::of(&error));
        }
    };
    let start = args.start(&grammar);
    let verdict = match (&start, &args.start) {
        (Ok(start), Some(_)) if *ambiguity => Some(grammar.check_ambiguity_of(*start)?),
        (Ok(_), None) if *ambiguity => Some(grammar.check_ambiguity()),
        _ => None,
    };
    // An example of a cycle says all that the plain warning does.
    let is_cycle = |found: &Diagnostic| found.lint() == Some(Lint::Cycle.word());
    if let Some(AmbiguityVerdict::Ambiguous(inputs)) = &verdict
        && inputs.iter().any(|input| is_cycle(input.diagnostic()))
    {
        warnings.retain(|found| !is_cycle(found));
    }
    show(&warnings, args, out)?;
    let start = start?;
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
    verdict.map_or(Ok(Status::Success), |verdict| report(&grammar, &verdict, args, out))
}

fn report(
    grammar: &Grammar,
    verdict: &AmbiguityVerdict,
    args: &SharedArgs,
    out: &mut impl Write,
) -> Outcome {
    let (status, word, warnings, example) = match verdict {
        AmbiguityVerdict::Unambiguous => (Status::Success, "none", Vec::new(), None),
        AmbiguityVerdict::Ambiguous(inputs) => {
            let warnings = inputs.iter().map(|input| input.diagnostic().clone());
            (Status::Rejected, "found", warnings.collect(), inputs.first())
        }
        AmbiguityVerdict::Unknown(doubt) => (Status::Limit, "unknown", vec![doubt.clone()], None),
        _ => (Status::Limit, "unknown", Vec::new(), None),
    };
    out.flush()?;
    show(&warnings, args, out)?;
    if !args.json {
        writeln!(out, "ambiguity: {word}")?;
        return Ok(status);
    }
    write!(out, r#"{{"ambiguity":"{word}""#)?;
    if let Some(input) = example {
        let (text, start) = (JsonString(input.text()), JsonString(grammar.name(input.start())));
        write!(out, r#","example":{text},"start":{start}"#)?;
    }
    writeln!(out, "}}")?;
    Ok(status)
}

fn show(diagnostics: &[Diagnostic], args: &SharedArgs, out: &mut impl Write) -> io::Result<()> {
    let mut diagnostics = Vec::from_iter(diagnostics);
    if diagnostics.len() > SHOWN {
        diagnostics.sort_by_key(|found| !found.is_error());
    }
    for found in diagnostics.iter().take(SHOWN) {
        if !args.json {
            complain(format_args!("{}\n", found.render()));
            continue;
        }
        let severity = if found.is_error() { "error" } else { "warning" };
        let (line, column, message) = (found.line(), found.column(), JsonString(found.message()));
        write!(out, r#"{{"severity":"{severity}","#)?;
        if let Some(imported) = found.file().filter(|&file| file != args.grammar) {
            write!(out, r#""file":{},"#, JsonString(imported.to_string_lossy()))?;
        }
        write!(out, r#""line":{line},"column":{column},"#)?;
        let help = found.help().map_or("null".to_owned(), |help| JsonString(help).to_string());
        writeln!(out, r#""message":{message},"help":{help}}}"#)?;
    }
    if diagnostics.len() > SHOWN {
        complain(format_args!("and {} more", diagnostics.len() - SHOWN));
    }
    Ok(())
}
