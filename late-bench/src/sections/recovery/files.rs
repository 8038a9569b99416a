//! Long real files, each with ten tokens broken far apart.

use std::collections::HashSet;
use std::ops::Range;
use std::time::Instant;

use anyhow::Result;
use fastrand::Rng;
use late::{Node, Parser, Tree};

use super::{Bench, Language};
use crate::report::{Figure, Goal, Table, cells};

const FEWEST_LINES: usize = 2000;
const MOST_FILES: usize = 40;
const BREAKS: usize = 10;

/// A statement is away from a break if it has this many bytes between them.
const AWAY: usize = 200;

/// Some bytes of a file, and what takes their place.
type Break = (Range<usize>, String);

/// How one broken file fared.
struct Trial {
    errors: usize,
    /// The statements away from the breaks, and those of them that have kept their trees.
    away: usize,
    kept: usize,
    /// Its time over the clean file's.
    slowdown: f64,
}

pub fn run(bench: &mut Bench<'_>, languages: &[Language<'_>]) -> Result<()> {
    let header = [
        "language",
        "trials",
        "errors",
        "statements kept",
        "time over clean",
        "median",
        "at worst",
    ];
    let mut table = Table::new(header);
    for language in languages {
        let mut trials = trials(language, bench.options.rounds)?;
        trials.sort_by(|a, b| a.slowdown.total_cmp(&b.slowdown));
        let Some(worst) = trials.last().map(|it| it.slowdown) else { continue };
        let mean = |of: fn(&Trial) -> f64| trials.iter().map(of).sum::<f64>() / trials.len() as f64;
        let slowdown = Some(Figure::Exactly(mean(|it| it.slowdown)));
        table.row([
            language.name.to_owned(),
            cells::whole(trials.len()),
            cells::number(mean(|it| it.errors as f64)),
            format!("{:.2}%", 100.0 * mean(|it| it.kept as f64) / mean(|it| it.away as f64)),
            cells::ratio(slowdown),
            cells::ratio(Some(Figure::Exactly(trials[trials.len() / 2].slowdown))),
            cells::ratio(Some(Figure::Exactly(worst))),
        ]);
        let measure = format!("{}: time with ten errors, over the clean file's", language.name);
        bench.report.target(&measure, Goal::AtMost(5.0), slowdown);
    }
    let explanation = format!(
        "Up to {MOST_FILES} files of {FEWEST_LINES} lines or more. In each trial, one token in each \
         tenth of a file is deleted, or has another put before it or in its place, and each such \
         change alone makes the file wrong. Errors and times are averages, from text to tree with \
         one parser. A statement counts as kept if it is {AWAY} bytes from any change, and has the \
         same tree as before."
    );
    bench.report.table("Ten errors in a long file", &explanation, &table);
    Ok(())
}

fn trials(language: &Language<'_>, rounds: usize) -> Result<Vec<Trial>> {
    let (parser, random) = (&mut Parser::new(language.grammar).threads(1), &mut Rng::with_seed(1));
    let mut trials = Vec::new();
    let long = language.files.iter().filter(|text| text.lines().count() >= FEWEST_LINES);
    for text in long.take(MOST_FILES) {
        let Ok(clean) = parser.parse(text).and_then(|parse| parse.tree()) else { continue };
        // A file of little but comments or strings has no room for the breaks.
        if clean.root().tokens().len() < FEWEST_LINES {
            continue;
        }
        for _ in 0..rounds {
            let breaks = breaks(&clean, text, parser, random);
            let broken = applied(text, &breaks);
            let mut times = [f64::INFINITY; 2];
            for _ in 0..3 {
                for (time, text) in times.iter_mut().zip([text, &broken]) {
                    let started = Instant::now();
                    parser.recover(text)?.tree()?;
                    *time = time.min(started.elapsed().as_secs_f64());
                }
            }
            let recovery = parser.recover(&broken)?;
            let found: HashSet<_> = statements(language, recovery.tree()?)
                .map(|node| (node.span().start, node.to_string()))
                .collect();
            let away: Vec<_> = statements(language, &clean)
                .filter(|node| is_away(node.span(), &breaks))
                .map(|node| (moved(node.span().start, &breaks), node.to_string()))
                .collect();
            trials.push(Trial {
                errors: recovery.errors().len(),
                away: away.len(),
                kept: away.iter().filter(|it| found.contains(it)).count(),
                slowdown: times[1] / times[0],
            });
        }
    }
    Ok(trials)
}

fn statements<'a>(language: &Language<'_>, tree: &'a Tree<'a>) -> impl Iterator<Item = Node<'a>> {
    let statement = language.grammar.nonterminal(language.statement);
    tree.nodes().filter(move |node| Some(node.symbol()) == statement)
}

/// In the middle of each tenth of the tokens, one is deleted, or has another of the file put before it
/// or in its place. Each of these alone makes the file wrong.
fn breaks(clean: &Tree<'_>, text: &str, parser: &mut Parser, random: &mut Rng) -> Vec<Break> {
    let is_visible = |node: &Node<'_>| node.is_token() && !node.text().trim().is_empty();
    let tokens: Vec<_> = clean.nodes().filter(is_visible).collect();
    let parts = tokens.chunks_exact(tokens.len() / BREAKS).take(BREAKS);
    let one = |part: &[Node<'_>]| loop {
        let span = part[random.usize(part.len() / 4..part.len() * 3 / 4)].span();
        let other = format!("{} ", tokens[random.usize(..tokens.len())].text());
        let change = match random.u8(..3) {
            0 => (span, String::new()),
            1 => (span.start..span.start, other),
            _ => (span, other),
        };
        if parser.recognize(&applied(text, std::slice::from_ref(&change))).is_err() {
            break change;
        }
    };
    parts.map(one).collect()
}

fn applied(text: &str, breaks: &[Break]) -> String {
    let mut text = text.to_owned();
    breaks.iter().rev().for_each(|(span, new)| text.replace_range(span.clone(), new));
    text
}

fn is_away(span: Range<usize>, breaks: &[Break]) -> bool {
    breaks.iter().all(|(it, _)| span.end + AWAY < it.start || it.end + AWAY < span.start)
}

/// Where the byte `at` is after `breaks`.
fn moved(at: usize, breaks: &[Break]) -> usize {
    let earlier = breaks.iter().filter(|(span, _)| span.end <= at);
    earlier.fold(at, |at, (span, new)| at + new.len() - span.len())
}
