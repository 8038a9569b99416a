//! `late chart`.

use crate::args::InputArgs;
use crate::escape::JsonString;
use crate::input::Input;
use crate::outcome::{Failure, Outcome, Status};
use std::io::Write;

pub fn run(args: &InputArgs, out: &mut impl Write) -> Outcome {
    let parser = args.shared.parser()?;
    let mut input = Input::open(args, parser.grammar())?;
    let text = input.read_all()?;
    let budget = args.shared.budget();
    let chart = parser.limits(budget.limits.clone()).chart(&text)?;
    for item in chart.items() {
        budget.check_time()?;
        let (position, origin) = (item.position(), item.origin());
        if args.shared.json {
            let item = JsonString(item);
            writeln!(out, r#"{{"position":{position},"origin":{origin},"item":{item}}}"#)?;
        } else {
            writeln!(out, "{position}\t{origin}\t{item}")?;
        }
    }
    chart.verdict().map_err(|error| Failure::in_input(error, &input.name))?;
    Ok(Status::Success)
}
