//! Thinned runs against plain ones, on more and longer inputs than brute force can take.

use super::charts::{longest, outcome};
use super::sample::{Sample, grammars, restricted_grammars, text};
use super::{Random, config, eager};
use crate::{Engine, Match, Parser};
use proptest::prelude::*;

fn check(sample: &Sample, random: &mut Random) {
    let grammar = sample.compile();
    let mut plain = Parser::new(&grammar).engine(Engine::Late);
    let mut thinned = Parser::new(&grammar).threads(1);
    for pieces in [1, 1, 3, 8] {
        // Sentences end to end, for matches that overlap and compete.
        let input = Vec::from_iter((0..pieces).flat_map(|_| sample.input(40 / pieces, random)));
        let text = &sample.text(&input);
        thinned.tuning = eager(random);
        let verdict = |parser: &mut Parser| outcome(parser.recognize(text).as_ref().copied());
        assert_eq!(verdict(&mut thinned), verdict(&mut plain), "{text:?}");

        let all = plain.find(text).unwrap();
        let found = thinned.find_longest(text).unwrap();
        let wanted = longest(&Vec::from_iter(all.iter().map(Match::span)));
        assert_eq!(Vec::from_iter(found.iter().map(Match::span)), wanted, "{text:?}");
    }
}

/// Before each token, the thinned input takes others and goes back.
fn check_rewinds(sample: &Sample, random: &mut Random) {
    let mut parser = Parser::new(&sample.compile());
    parser.tuning.crowded_origins = usize::MAX;
    let mut plain = parser.incremental().unwrap();
    parser.tuning = eager(random);
    let mut thinned = parser.incremental().unwrap();
    let input = sample.input(24, random);
    for token in input.chunks(1).map(text) {
        let checkpoint = thinned.checkpoint();
        for _ in 0..random.below(10) {
            _ = thinned.feed(text(&[b"abc"[random.below(3)]]));
        }
        thinned.rewind(checkpoint).unwrap();
        assert_eq!(thinned.feed(&token).is_ok(), plain.feed(&token).is_ok(), "{input:?}");
        assert_eq!(thinned.expected().unwrap(), plain.expected().unwrap(), "{input:?}");
        assert_eq!(thinned.is_complete().unwrap(), plain.is_complete().unwrap(), "{input:?}");
    }
}

#[test]
fn futures_do_not_outlive_a_rewind() {
    // After `a`, each origin of `w` has the same future. After `c`, each has its own.
    let source = r#"s = "a" w w "b" | "c" p; p = "x" p "y" | w "z"; w = w "x" | ;"#;
    let mut parser = Parser::new(&source.parse().unwrap());
    for seed in 0..8 {
        parser.tuning = eager(&mut Random(seed));
        let mut input = parser.incremental().unwrap();
        for depth in 0..=30 {
            let start = input.checkpoint();
            input.feed(format!("a{}", "x".repeat(30))).unwrap();
            input.rewind(start).unwrap();
            let start = input.checkpoint();
            input.feed(format!("c{}z{}", "x".repeat(30), "y".repeat(depth))).unwrap();
            assert!(input.is_complete().unwrap(), "{depth}");
            input.rewind(start).unwrap();
        }
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn plain_grammars(sample in grammars(), seed: u64) {
        check(&sample, &mut Random(seed));
    }

    #[test]
    fn rewinds(sample in grammars(), seed: u64) {
        check_rewinds(&sample, &mut Random(seed));
    }

    #[test]
    fn guards_and_tight_rules(sample in restricted_grammars(), seed: u64) {
        check(&sample, &mut Random(seed));
    }
}
