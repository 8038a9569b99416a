//! Exactly the same can follow a digest as the tokens that it stands for.

use super::sample::{self, Sample};
use super::{Random, config};
use crate::base::{Expected, Limits, Meter};
use crate::engine::{Auto, Digester, Engine, Purpose, Threads};
use crate::{Grammar, Parser};
use late_grammar::tables::Class;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::Cell;

/// How many of `classes` Earley's algorithm leaves untaken, and what it expects there.
fn outcome(grammar: &Grammar, classes: &[Class]) -> (usize, [Expected; 2]) {
    let (tables, mut auto) = (grammar.tables(), Auto::default());
    let meter = &mut Meter::start(&Limits::new(), 0).unwrap();
    auto.begin(tables, Engine::Earley, Parser::new(grammar).job(Purpose::Verdict, classes.len()));
    let taken = auto.push_all(tables, classes, &Threads::new(1), meter).unwrap().index();
    auto.finish(tables, &classes[..taken], meter).unwrap();
    let expected =
        [false, true].map(|gap| auto.expected(tables, &classes[..taken], gap, meter).unwrap());
    (classes.len() - taken, expected)
}

/// Checks digests of several inputs by one digester. Returns how many were shorter than their tokens.
fn check(sample: &Sample, random: &mut Random) -> usize {
    let (grammar, mut shortened) = (sample.compile(), 0);
    let meter = &mut Meter::start(&Limits::new(), 0).unwrap();
    let mut digester =
        Digester::new(Parser::new(&grammar).job(Purpose::Verdict, 0).start, 1 + random.below(3));
    for _ in 0..4 {
        let text = sample.text(&sample.input(random.below(30), random));
        let classes = &sample.tokens(&grammar, &text).list.classes;
        let taken = classes.len() - outcome(&grammar, classes).0;
        for len in [taken, random.below(taken + 1)] {
            let digest = digester.digest(grammar.tables(), &classes[..len], meter).unwrap();
            assert!(digest.len() <= len);
            shortened += usize::from(digest.len() < len);
            for rest in [&[], &classes[len..], &classes[random.below(classes.len() + 1)..]] {
                let [short, long] = [&digest, &classes[..len]].map(|it| [it, rest].concat());
                assert_eq!(outcome(&grammar, &short), outcome(&grammar, &long), "{text} {len}");
            }
        }
    }
    shortened
}

#[test]
fn a_digest_has_the_future_of_its_tokens() {
    let grammars = prop_oneof![sample::grammars(), sample::restricted_grammars()];
    let (config, shortened) = (config(150), Cell::new(0));
    let cases = config.cases as usize;
    let run = TestRunner::new(config).run(&(grammars, any::<u64>()), |(sample, seed)| {
        shortened.set(shortened.get() + check(&sample, &mut Random(seed)));
        Ok(())
    });
    run.unwrap();
    assert!(shortened.get() > cases / 4, "only {} digests were shorter", shortened.get());
}
