//! Speculative blocks on real threads: an error anywhere is the serial one, and so is acceptance.

use super::charts::outcome;
use super::sample::{grammars, text};
use super::{Random, config, eager};
use crate::engine::Tuning;
use crate::{Engine, Grammar, Parser};
use proptest::prelude::*;

/// A parser that takes any input of 8 tokens or more in blocks.
fn in_blocks(grammar: &Grammar, overruns: bool, random: &mut Random) -> Parser {
    let mut parser = Parser::new(grammar).threads(2 + random.below(3));
    parser.tuning = Tuning { tokens_per_class: 0, chain_depth: 4, overruns, ..eager(random) };
    parser
}

/// Damages each token of `input` in turn, so that the rejection falls in every block and on every
/// edge. Returns how many rejections lay in the last quarter, which a follower always claims some of.
fn check(grammar: &Grammar, input: &[u8], random: &mut Random) -> usize {
    let mut serial = Parser::new(grammar).engine(Engine::Late);
    let mut parsers = [false, true].map(|overruns| in_blocks(grammar, overruns, random));
    let mut late_rejections = 0;
    for at in 0..=input.len() {
        let mut damaged = input.to_vec();
        damaged.get_mut(at).into_iter().for_each(|token| *token = b"abcd"[random.below(4)]);
        let text = text(&damaged);
        let wanted = serial.recognize(&text);
        let token = wanted.as_ref().err().map_or(0, |error| error.position().unwrap().token());
        late_rejections += usize::from((input.len() * 3 / 4..input.len()).contains(&token));
        for parser in &mut parsers {
            let found = parser.recognize(&text);
            assert_eq!(
                outcome(found.as_ref().copied()),
                outcome(wanted.as_ref().copied()),
                "{text:?}"
            );
            assert!(input.len() < 8 || parser.stats().unwrap().threads() > 1);
        }
    }
    late_rejections
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_rejection_in_any_block(sample in grammars(), seed: u64) {
        let random = &mut Random(seed);
        check(&sample.compile(), &sample.input(40, random), random);
    }
}

#[test]
fn a_rejection_in_any_block_of_nested_lists() {
    let grammar = r#"words; list = item*; item = "a" list "b" | "c";"#.parse().unwrap();
    assert!(check(&grammar, &b"aacbcabb".repeat(45), &mut Random(1)) > 30);
}
