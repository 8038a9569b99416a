//! `late parse`.

mod answer;
mod hint;
mod json;
mod plain;
mod progress;
mod repair;

use crate::args::ParseArgs;
use crate::input::Input;
use crate::lines::{Line, Lines};
use crate::outcome::{Outcome, Status, complain, explain};
use answer::Answer;
use hint::explain_rejection;
use late::Parser;
use progress::Progress;
use std::io::{self, Write};

pub fn run(args: &ParseArgs, out: &mut impl Write) -> Outcome {
    let mut parser = args.input.shared.parser()?;
    let mut input = Input::open(&args.input, parser.grammar())?;
    if args.lines {
        return run_lines(args, parser, input, out);
    }
    let line = Line { number: 1, offset: 0, content: input.read_all()? };
    let (status, complaint) = respond(args, &mut parser, &line, &input.name, out)?;
    out.flush()?;
    complaint.into_iter().for_each(complain);
    Ok(status)
}

fn run_lines(args: &ParseArgs, mut parser: Parser, input: Input, out: &mut impl Write) -> Outcome {
    let (name, progress) = (input.name.clone(), Progress::new(&input));
    let (mut lines, mut worst) = (Lines::new(input), Status::Success);
    while let Some(batch) = lines.next_batch()? {
        let work = |parser: &mut Parser, line: Line| {
            let mut output = Vec::new();
            let response = respond(args, parser, &line, &name, &mut output);
            progress.advance(&line);
            (output, response)
        };
        for (output, response) in parser.batch(batch, work) {
            let (status, complaint) = response?;
            worst = worst.max(status);
            progress.print(out, &output, complaint)?;
        }
        out.flush()?;
    }
    Ok(worst)
}

/// Answers one input on `out`. Returns its status, and what to say on standard error.
fn respond(
    args: &ParseArgs,
    parser: &mut Parser,
    line: &Line,
    name: &str,
    out: &mut impl Write,
) -> io::Result<(Status, Option<String>)> {
    let mut answer = Answer::new(args, parser, line);
    let errors = answer.repair.iter().flat_map(|it| &it.errors).filter(|_| !args.input.shared.json);
    let mut repaired =
        errors.map(|error| error.render(name) + "\n").reduce(|all, next| all + "\n" + &next);
    if args.input.shared.json {
        json::write(out, &mut answer, parser.grammar())?;
    } else {
        // The errors come before the tree, except that those of a line wait for its turn.
        if !args.lines {
            repaired.take().into_iter().for_each(complain);
        }
        plain::write(out, &mut answer)?;
    }
    Ok(match (&answer.stop, &answer.rejection) {
        (Some(error), _) => {
            let place =
                if args.lines { format!("{name}:{}: ", line.number) } else { String::new() };
            let stop = repaired.unwrap_or_default() + &place + &explain(error, name);
            (Status::of(error), Some(stop))
        }
        (None, Some(_)) if args.recover => (Status::Rejected, repaired),
        (None, Some(error)) => {
            let complaint = || explain_rejection(error, name, line, args.lines, parser);
            (Status::Rejected, (!args.input.shared.json).then(complaint))
        }
        (None, None) => (Status::Success, None),
    })
}
