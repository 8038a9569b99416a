//! Verdicts, errors and charts are the same from every engine, schedule and shortcut.

use super::oracle::Oracle;
use super::sample::{Sample, grammars, padded_grammars, restricted_grammars, text};
use super::{Random, config, eager, parsers};
use crate::base::Position;
use crate::engine::{Job, Purpose, Tuning, testing};
use crate::{Chart, Engine, Error, Match, Parser, Tokens};
use proptest::prelude::*;
use std::ops::Range;

pub fn items(chart: &Chart) -> Vec<[usize; 4]> {
    chart
        .items()
        .map(|item| [item.position(), item.origin(), item.rule().index(), item.dot()])
        .collect()
}

pub fn outcome(verdict: Result<(), &Error>) -> Option<(String, Vec<String>, bool)> {
    verdict.err().map(|error| (error.to_string(), error.expected().to_vec(), error.expects_end()))
}

/// The longest of the earliest of the sorted `stretches`, then the same after it.
pub fn longest(stretches: &[Range<usize>]) -> Vec<Range<usize>> {
    let mut kept: Vec<Range<usize>> = Vec::new();
    for alike in stretches.chunk_by(|a, b| a.start == b.start) {
        if kept.last().is_none_or(|last| last.end <= alike[0].start) {
            kept.extend(alike.last().cloned());
        }
    }
    kept
}

/// The chart from LATE in a random order, the position reached, and whether that is a whole input.
fn shuffled(
    parser: &Parser,
    tokens: &Tokens<'_>,
    prunes: bool,
    random: &mut Random,
) -> (Chart, Position, bool) {
    let (grammar, meter) = (parser.grammar(), &mut parser.meter().unwrap());
    let purpose = if prunes { Purpose::Forest } else { Purpose::Items };
    let tuning = Tuning { strip_slack: usize::MAX, ..eager(random) };
    let job = Job { tuning, ..parser.job(purpose, 0) };
    let (chart, reached, is_complete) =
        testing::shuffled(grammar.tables(), job, prunes, &tokens.list.classes, random, meter);
    (Chart::new(grammar, chart, reached, Ok(())), reached, is_complete)
}

fn in_blocks(parser: &Parser, tokens: &Tokens<'_>, edges: &[usize], random: &mut Random) -> bool {
    let (tables, meter) = (parser.grammar().tables(), &mut parser.meter().unwrap());
    let job = Job { tuning: eager(random), ..parser.job(Purpose::Verdict, tokens.len()) };
    testing::in_blocks(tables, job, &tokens.list.classes, edges, random, meter)
}

fn check(sample: &Sample, lengths: &[usize], random: &mut Random) {
    let grammar = sample.compile();
    let mut parsers = parsers(&grammar, random);
    let mut earley = Parser::new(&grammar).engine(Engine::Earley);
    for &len in lengths {
        let input = sample.input(len, random);
        let text = sample.text(&input);
        let tokens = sample.tokens(&grammar, &text);
        let reference = earley.chart(&tokens).unwrap();
        let (all, verdict) = (items(&reference), outcome(reference.verdict()));
        let oracle = Oracle::new(sample, &input);
        assert_eq!(verdict.is_none(), oracle.accepts(), "{text:?}");

        // A terminal is expected exactly if the chart goes past it.
        if let Err(error) = reference.verdict() {
            let at = error.position().unwrap().token();
            let goes_past = |next: &&str| {
                let text = sample.text(&[&input[..at], next.as_bytes()].concat());
                let verdict = earley.recognize(sample.tokens(&grammar, &text));
                verdict.err().is_none_or(|error| error.position().unwrap().token() > at)
            };
            if sample.padding == 0 && (at < input.len() || !sample.has_gap(at)) {
                assert_eq!(
                    error.expected(),
                    Vec::from_iter(["a", "b", "c"].into_iter().filter(goes_past)),
                    "{text:?}"
                );
            }
        }

        let stretches =
            (0..input.len()).flat_map(|start| (start + 1..=input.len()).map(move |end| start..end));
        let stretches: Vec<_> =
            stretches.filter(|at| oracle.derives(b'A', at.start, at.end)).collect();
        let longest = longest(&stretches);
        for (name, parser) in &mut parsers {
            assert_eq!(
                outcome(parser.recognize(&tokens).as_ref().copied()),
                verdict,
                "{name} on {text:?}"
            );
            let chart = parser.chart(&tokens).unwrap();
            assert_eq!(outcome(chart.verdict()), verdict, "{name} on {text:?}");
            assert_eq!(items(&chart), all, "{name} on {text:?}");
            assert_eq!(chart.len(), all.len(), "{name} on {text:?}");
            drop(chart);
            let found: Vec<_> =
                parser.find(&tokens).unwrap().iter().map(|found| found.tokens()).collect();
            assert_eq!(found, stretches, "{name} on {text:?}");
            let found = parser.find_longest(&tokens).unwrap();
            assert_eq!(
                Vec::from_iter(found.iter().map(Match::tokens)),
                longest,
                "{name} on {text:?}"
            );
        }

        let inside = Vec::from_iter(1..input.len());
        let some: Vec<_> = inside.iter().copied().filter(|_| random.below(4) == 0).collect();
        let singles = inside.chunks(1).step_by(1 + inside.len() / 32);
        for edges in singles.chain([&inside[..], &some]).filter(|edges| !edges.is_empty()) {
            assert_eq!(
                in_blocks(&earley, &tokens, edges, random),
                verdict.is_none(),
                "{edges:?} in {text:?}"
            );
        }

        let (chart, taken, is_complete) = shuffled(&earley, &tokens, false, random);
        assert_eq!(items(&chart), all, "shuffled on {text:?}");
        let (_, pruned_taken, pruned_is_complete) = shuffled(&earley, &tokens, true, random);
        assert_eq!(
            (pruned_taken, pruned_is_complete),
            (taken, is_complete),
            "shuffled on {text:?}"
        );
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn short_inputs(sample in grammars(), seed: u64) {
        check(&sample, &[0, 2, 5, 9, 16], &mut Random(seed));
    }

    #[test]
    fn guards_and_tight_rules(sample in restricted_grammars(), seed: u64) {
        check(&sample, &[0, 2, 5, 16], &mut Random(seed));
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn inputs_of_several_words_of_origins(sample in grammars(), seed: u64) {
        check(&sample, &[66, 132], &mut Random(seed));
    }

    #[test]
    fn several_words_of_nonterminals(sample in padded_grammars(58..200), seed: u64) {
        check(&sample, &[2, 9, 16], &mut Random(seed));
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn too_many_nonterminals_for_closures(sample in padded_grammars(4096..4160), seed: u64) {
        assert!(sample.compile().tables().closures.is_empty());
        check(&sample, &[6], &mut Random(seed));
    }
}

#[test]
fn long_samples_are_long_and_often_accepted() {
    use proptest::strategy::ValueTree;
    let (mut runner, random) = (proptest::test_runner::TestRunner::new(config(1)), &mut Random(1));
    let is_long_sentence = |_: &u32| {
        let sample = grammars().new_tree(&mut runner).unwrap().current();
        let input = sample.input(132, random);
        input.len() > 128 && Parser::new(&sample.compile()).recognize(&text(&input)).is_ok()
    };
    assert!((0..100).filter(is_long_sentence).count() >= 15);
}
