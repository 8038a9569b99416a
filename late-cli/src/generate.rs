//! `late generate`.

use crate::args::GenerateArgs;
use crate::escape::JsonString;
use crate::outcome::{Outcome, Status, complain};
use late::{ErrorKind, Generator};
use late_grammar::escape::Printable;
use std::io::{self, Write};

/// How many sentences are drawn to tell whether there is any but the empty one.
const SAMPLES: usize = 64;

pub fn run(args: &GenerateArgs, out: &mut impl Write) -> Outcome {
    let shared = &args.shared;
    let (grammar, _) = shared.load()?;
    let mut generator = Generator::new(&grammar)
        .start(shared.start(&grammar)?)
        .max_tokens(args.max_tokens)
        .limits(shared.budget().limits)
        .seed(args.seed);
    // Plain output keeps to sentences that fit on a line, if the grammar has any.
    if !shared.json {
        let printable = generator.clone().printable(true);
        if !printable.clone().sentence().is_err_and(|error| error.kind() == ErrorKind::Usage) {
            if !has_text(&printable) && has_text(&generator) {
                complain(
                    "warning: plain output has a sentence a line, and only the empty one fits; \
                     use --json for those with line ends or other control characters",
                );
            }
            generator = printable;
        }
    }
    for _ in 0..args.count {
        generator = generator.limits(shared.budget().limits);
        let sentence = generator.sentence()?;
        if shared.json {
            writeln!(out, r#"{{"text":{}}}"#, JsonString(sentence))?;
        } else {
            write_plain(out, &sentence)?;
        }
    }
    Ok(Status::Success)
}

/// Whether `generator` makes a sentence that is not empty.
fn has_text(generator: &Generator) -> bool {
    let mut generator = generator.clone();
    (0..SAMPLES).map_while(|_| generator.sentence().ok()).any(|sentence| !sentence.is_empty())
}

/// Writes `sentence` with its line ends and tabs as they are, and ends its last line.
fn write_plain(out: &mut impl Write, sentence: &str) -> io::Result<()> {
    for line in sentence.strip_suffix('\n').unwrap_or(sentence).split('\n') {
        let (line, end) = line.strip_suffix('\r').map_or((line, "\n"), |line| (line, "\r\n"));
        let fields: Vec<_> = line.split('\t').map(|field| Printable(field).to_string()).collect();
        write!(out, "{}{end}", fields.join("\t"))?;
    }
    Ok(())
}
