//! `late find`.

use crate::args::FindArgs;
use crate::escape::{JsonStretch, JsonString};
use crate::input::{Content, Input};
use crate::outcome::{Outcome, Status};
use late_grammar::escape::{Printable, escape_bytes};
use std::io::Write;

pub fn run(args: &FindArgs, out: &mut impl Write) -> Outcome {
    let shared = &args.input.shared;
    let mut parser = shared.parser()?;
    let text = Input::open(&args.input, parser.grammar())?.read_all()?;
    let budget = shared.budget();
    parser.set_limits(budget.limits.clone());
    let matches = if args.longest { parser.find_longest(&text)? } else { parser.find(&text)? };
    for found in &matches {
        budget.check_time()?;
        let tokens = found.tokens();
        let shown = match &text {
            Content::Text(_) => found.text().into(),
            Content::Bytes(bytes) => escape_bytes(&bytes[found.span()]),
        };
        if shared.json {
            let (stretch, text) = (JsonStretch(tokens, found.span()), JsonString(shown));
            writeln!(out, r#"{{{stretch},"text":{text}}}"#)?;
        } else {
            let text = Vec::from_iter(shown.split_whitespace()).join(" ");
            writeln!(out, "{}\t{}\t{}", tokens.start, tokens.end, Printable(&text))?;
        }
    }
    Ok(if matches.is_empty() { Status::Rejected } else { Status::Success })
}
