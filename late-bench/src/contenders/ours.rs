//! Our engines. Each run makes one fresh parser, which reads all of the workload's inputs.

use std::hint::black_box;

use anyhow::{Result, bail};
use late::{Engine, Error, ErrorKind, Grammar, Parser, Tokens};

use super::check_verdicts;
use crate::measure::Task;
use crate::measure::child::{Stopwatch, Timed};
use crate::workload::{Verdict, Workload};

pub fn run(
    engine: Engine,
    task: Task,
    workload: &Workload,
    mut stopwatch: Stopwatch,
) -> Result<Timed> {
    let perform = match task {
        Task::Recognize => recognize,
        Task::FirstTree => first_tree,
        Task::Count => count,
        Task::Best => best,
        Task::Chart => chart,
        Task::JsonValue => bail!("a grammar that is read at run time has no actions"),
    };
    let grammar =
        stopwatch.prepare(|| Grammar::from_text(&workload.grammar, workload.notation.into()))?;
    let inputs = tokenize(&grammar, workload)?;
    stopwatch.time(
        || {
            let mut parser = Parser::new(&grammar).engine(engine).threads(0);
            let mut answers = Vec::new();
            let verdict = |tokens| match perform(&mut parser, tokens, &mut answers) {
                Ok(()) => Ok(Verdict::Accepted),
                Err(error) => rejection(error, tokens),
            };
            let verdicts: Result<Vec<_>> = inputs.iter().map(verdict).collect();
            (verdicts, answers)
        },
        |(verdicts, answers)| check_verdicts(&workload.inputs, &verdicts?).map(|()| answers),
    )
}

/// On another thread, so that the timed run does not inherit memory that the lexer has touched.
fn tokenize<'w>(grammar: &Grammar, workload: &'w Workload) -> Result<Vec<Tokens<'w>>, Error> {
    let mut parser = Parser::new(grammar).threads(1);
    let all = move || workload.inputs.iter().map(|input| parser.tokenize(&input.text)).collect();
    std::thread::scope(|scope| scope.spawn(all).join().expect("the lexer does not panic"))
}

fn rejection(error: Error, tokens: &Tokens<'_>) -> Result<Verdict> {
    match (error.kind(), error.position()) {
        (ErrorKind::Rejected, Some(at)) if at.token() == tokens.len() => Ok(Verdict::Prefix),
        (ErrorKind::Rejected, _) => Ok(Verdict::Rejected),
        _ => Err(error.into()),
    }
}

type Answers = Vec<f64>;

fn recognize(parser: &mut Parser, tokens: &Tokens<'_>, _: &mut Answers) -> Result<(), Error> {
    parser.recognize(tokens)
}

fn first_tree(parser: &mut Parser, tokens: &Tokens<'_>, _: &mut Answers) -> Result<(), Error> {
    black_box(parser.parse(tokens)?.tree()?);
    Ok(())
}

fn count(parser: &mut Parser, tokens: &Tokens<'_>, answers: &mut Answers) -> Result<(), Error> {
    let count = parser.parse(tokens).inspect_err(|_| answers.push(0.0))?.forest().count()?;
    answers.push(count.to_u64().map_or(f64::MAX, |count| count as f64));
    Ok(())
}

fn best(parser: &mut Parser, tokens: &Tokens<'_>, answers: &mut Answers) -> Result<(), Error> {
    let best = parser.parse(tokens)?.forest().best(1)?;
    answers.extend(best.iter().map(|tree| tree.log2_probability()));
    Ok(())
}

fn chart(parser: &mut Parser, tokens: &Tokens<'_>, answers: &mut Answers) -> Result<(), Error> {
    let chart = parser.chart(tokens)?;
    answers.resize(tokens.len() + 1, 0.0);
    for item in chart.items() {
        answers[item.position()] += 1.0;
    }
    parser.recognize(tokens)
}
