//! Repairs are valid, the fewest on short inputs, and the same on every engine.

use super::oracle::Oracle;
use super::sample::{self, Sample};
use super::{Random, config, parsers};
use crate::{EditKind, Error, ErrorKind, Input, Parser, Recovery};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// A sentence with some more of its tokens changed.
fn damaged(sample: &Sample, len: usize, changes: usize, random: &mut Random) -> Vec<u8> {
    let mut input = sample.input(len, random);
    for _ in 0..=random.below(changes) {
        let (at, token) = (random.below(input.len() + 1), b"abcd"[random.below(4)]);
        let end = (at + random.below(2)).min(input.len());
        input.splice(at..end, (random.below(3) > 0).then_some(token));
    }
    input
}

/// The fewest edits after which the grammar accepts `input`, if that is at most `most`.
fn fewest_edits(sample: &Sample, input: &[u8], most: usize) -> Option<usize> {
    let mut inputs = BTreeSet::from([input.to_vec()]);
    for edits in 0..=most {
        if edits > 0 {
            inputs = inputs.iter().flat_map(|input| neighbours(input)).collect();
        }
        if inputs.iter().any(|input| Oracle::new(sample, input).accepts()) {
            return Some(edits);
        }
    }
    None
}

fn neighbours(input: &[u8]) -> Vec<Vec<u8>> {
    let spans =
        (0..=input.len()).flat_map(|at| (at..=input.len().min(at + 1)).map(move |end| (at, end)));
    let changed = |(at, end)| {
        ["", "a", "b", "c"].map(|new| [&input[..at], new.as_bytes(), &input[end..]].concat())
    };
    spans.flat_map(changed).collect()
}

/// `input` with the edits of `recovery` made, by their positions alone.
fn edited(input: &[u8], recovery: &Recovery<'_>) -> Vec<u8> {
    let mut output = input.to_vec();
    for edit in recovery.errors().iter().flat_map(Error::edits).rev() {
        let (at, removed) = (edit.position().token(), &recovery.tokens().text()[edit.span()]);
        let len = removed.matches(char::is_alphabetic).count();
        output.splice(at..at + len, edit.name().unwrap_or_default().bytes());
    }
    output
}

/// All that must not depend on the engine.
fn outcome(parser: &mut Parser, input: Input<'_>) -> String {
    match parser.recover(input) {
        Ok(recovery) => format!("{:?} {}", recovery.errors(), recovery.tree().unwrap().json()),
        Err(error) => format!("{error:?}"),
    }
}

/// Checks the repair of `input`, as a text or as `ready` tokens, and returns its number of edits.
fn check(sample: &Sample, input: &[u8], is_ready: bool) -> Option<usize> {
    let (grammar, text) = (sample.compile(), sample.text(input));
    let source =
        || if is_ready { sample.tokens(&grammar, &text).into() } else { Input::from(&text) };
    let mut parser = Parser::new(&grammar);
    let recovery = match parser.recover(source()) {
        Ok(recovery) => recovery,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Rejected);
            assert_eq!(fewest_edits(sample, b"", 3), None, "only guards can leave no input");
            return None;
        }
    };
    let first = parser.recognize(source()).err();
    let facts = |it: &Error| (it.position(), it.message().to_owned(), it.expected().to_vec());
    assert_eq!(recovery.errors().first().map(facts), first.as_ref().map(facts));
    assert!(recovery.errors().iter().all(|error| !error.edits().is_empty()));

    let (tokens, tree) = (recovery.tokens(), recovery.tree().unwrap());
    let leaves = || tree.nodes().filter(|node| node.is_token());
    let repaired: Vec<_> = leaves().map(|leaf| leaf.name().as_bytes()[0]).collect();
    assert_eq!(repaired, edited(input, &recovery));
    let gaps =
        tokens.list.classes.iter().map(|&class| grammar.tables().outlook(class).is_after_gap());
    let gaps = gaps.take(64).enumerate().fold(0, |all, (at, gap)| all | u64::from(gap) << at);
    if repaired.len() <= 64 {
        assert!(Oracle::new(&sample.with_gaps(gaps), &repaired).accepts());
    }
    let pieces =
        leaves().flat_map(|leaf| leaf.skipped_before().map(|it| it.text()).chain([leaf.text()]));
    assert_eq!(pieces.chain(tree.skipped_at_end().map(|it| it.text())).collect::<String>(), text);

    let edits: Vec<_> = recovery.errors().iter().flat_map(Error::edits).collect();
    let inserted = edits.iter().filter(|edit| edit.terminal().is_some()).count();
    assert_eq!(leaves().filter(|leaf| leaf.is_missing()).count(), inserted);
    assert_eq!(tree.root().is_repaired(), first.is_some());
    edits.iter().all(|edit| edit.kind() != EditKind::Skip).then_some(edits.len())
}

fn any_grammars() -> impl Strategy<Value = Sample> {
    prop_oneof![sample::grammars(), sample::restricted_grammars()]
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_short_input_gets_the_fewest_edits(sample in any_grammars(), seed: u64, is_ready: bool) {
        // Without gaps, the tokens alone decide.
        let (sample, random) = (sample.with_gaps(0), &mut Random(seed));
        let input = damaged(&sample, random.below(5), 3, random);
        if let Some(edits) = check(&sample, &input, is_ready) {
            prop_assert_eq!(fewest_edits(&sample, &input, 2), Some(edits).filter(|&edits| edits <= 2));
        } else {
            prop_assert_eq!(fewest_edits(&sample, &input, 2), None);
        }
    }

    #[test]
    fn a_repair_is_valid(sample in any_grammars(), seed: u64, is_ready: bool) {
        let random = &mut Random(seed);
        check(&sample, &damaged(&sample, random.below(24), 5, random), is_ready);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_repair_is_the_same_on_every_engine(sample in any_grammars(), seed: u64) {
        let (grammar, random) = (sample.compile(), &mut Random(seed));
        let text = sample.text(&damaged(&sample, random.below(16), 3, random));
        let expected = outcome(&mut Parser::new(&grammar), Input::from(&text));
        for (name, mut parser) in parsers(&grammar, random) {
            prop_assert_eq!(&outcome(&mut parser, Input::from(&text)), &expected, "{}", name);
        }
    }
}
