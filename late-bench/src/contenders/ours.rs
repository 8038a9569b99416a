//! Our engines. Each run makes one fresh parser, which reads all of the workload's inputs.

use std::hint::black_box;

use anyhow::{Result, bail, ensure};
use late::{Engine, Error, ErrorKind, Grammar, Input, Parser, Tokens};

use super::{Contender, check_verdicts, compiled};
use crate::json;
use crate::measure::child::{Stopwatch, Timed};
use crate::measure::{Job, NO_ANSWER, Task, answers_agree};
use crate::workload::{Verdict, Workload};

/// A larger count is answered by its remainder, which a float holds exactly.
const COUNT_MODULUS: u64 = 1_000_000_000_000_037;

pub fn run(job: Job, workload: &Workload, mut stopwatch: Stopwatch) -> Result<Timed> {
    let perform = match job.task {
        Task::Recognize => recognize,
        Task::FirstTree | Task::TextTree => first_tree,
        #[cfg(feature = "current")]
        Task::Steps => steps,
        Task::Count => count,
        Task::Best => best,
        Task::Chart => chart,
        task => bail!("{task:?} needs a grammar with actions"),
    };
    let engine = match job.contender {
        Contender::Late => Engine::Late,
        Contender::Earley => Engine::Earley,
        _ => Engine::Auto,
    };
    let load = || Grammar::from_text(&workload.grammar, workload.notation.into());
    let grammar = match job.contender {
        Contender::Compiled => compiled::grammar(workload)?,
        _ if job.task == Task::TextTree => json::grammar(),
        _ => &stopwatch.prepare(load)?,
    };
    // Each with its number of tokens, if it is given as those.
    let inputs: Vec<_> = match job.task {
        Task::TextTree => workload.inputs.iter().map(|it| ((&it.text).into(), None)).collect(),
        _ => tokenize(grammar, workload)?.iter().map(|it| (it.into(), Some(it.len()))).collect(),
    };
    let known = workload.known_answers(job.task);
    let run = |threads| {
        let mut parser = Parser::new(grammar).engine(engine).threads(threads);
        let mut answers = Vec::new();
        let verdict = |(input, end): &(Input<'_>, _)| {
            let outcome = perform(&mut parser, input.clone(), &mut answers);
            outcome.map_or_else(|error| rejection(error, *end), |()| Ok(Verdict::Accepted))
        };
        let verdicts: Result<Vec<_>> = inputs.iter().map(verdict).collect();
        (verdicts, answers)
    };
    stopwatch.time(
        || if job.is_doubled { rayon::join(|| run(1), || run(1)).0 } else { run(job.threads) },
        |(verdicts, answers)| {
            check_verdicts(&workload.inputs, &verdicts?)?;
            let right = known.as_ref().is_none_or(|known| answers_agree(known, &answers));
            ensure!(right, "the answers are not the published ones");
            Ok(answers)
        },
    )
}

/// On another thread, so that the timed run does not inherit memory that the lexer has touched.
fn tokenize<'w>(grammar: &Grammar, workload: &'w Workload) -> Result<Vec<Tokens<'w>>, Error> {
    let mut parser = Parser::new(grammar).threads(1);
    let all = move || workload.inputs.iter().map(|input| parser.tokenize(&input.text)).collect();
    std::thread::scope(|scope| scope.spawn(all).join().expect("the lexer does not panic"))
}

fn rejection(error: Error, end: Option<usize>) -> Result<Verdict> {
    match (error.kind(), error.position()) {
        (ErrorKind::Rejected, Some(at)) if Some(at.token()) == end => Ok(Verdict::Prefix),
        (ErrorKind::Rejected, _) => Ok(Verdict::Rejected),
        _ => Err(error.into()),
    }
}

type Answers = Vec<f64>;

fn recognize(parser: &mut Parser, input: Input<'_>, _: &mut Answers) -> Result<(), Error> {
    parser.recognize(input)
}

fn first_tree(parser: &mut Parser, input: Input<'_>, answers: &mut Answers) -> Result<(), Error> {
    let tree = parser.parse(input)?.tree()?;
    let mut nodes = 0usize;
    for node in tree.nodes() {
        black_box((node.symbol(), node.tokens()));
        nodes += 1;
    }
    answers.push(nodes as f64);
    Ok(())
}

fn count(parser: &mut Parser, input: Input<'_>, answers: &mut Answers) -> Result<(), Error> {
    let count = parser.parse(input).inspect_err(|_| answers.push(0.0))?.forest().count()?;
    let remainder = |bytes: Vec<u8>| {
        bytes.iter().rfold(0, |high, &byte| (high * 256 + u64::from(byte)) % COUNT_MODULUS) as f64
    };
    answers.push(count.to_bytes_le().map_or(NO_ANSWER, remainder));
    Ok(())
}

fn best(parser: &mut Parser, input: Input<'_>, answers: &mut Answers) -> Result<(), Error> {
    let best = parser.parse(input)?.forest().best(1)?;
    answers.extend(best.iter().map(|tree| tree.log2_probability()));
    Ok(())
}

fn chart(parser: &mut Parser, input: Input<'_>, answers: &mut Answers) -> Result<(), Error> {
    let chart = parser.chart(input.clone())?;
    for item in chart.items() {
        answers.resize(answers.len().max(item.position() + 1), 0.0);
        answers[item.position()] += 1.0;
    }
    parser.recognize(input)
}

#[cfg(feature = "current")]
fn steps(parser: &mut Parser, input: Input<'_>, answers: &mut Answers) -> Result<(), Error> {
    parser.recognize(input)?;
    let stats = parser.stats().into_iter();
    answers.extend(stats.flat_map(|stats| [stats.work() as f64, stats.critical_path() as f64]));
    Ok(())
}
