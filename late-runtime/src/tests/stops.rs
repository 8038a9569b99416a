//! A limit, a cancellation or a panic on one thread stops the others, at every stage that has threads.

use crate::base::{Limit, Limited, Meter, Position};
use crate::engine::{Auto, Job, Purpose, Threads};
use crate::{Cancel, Engine, Error, ErrorKind, Grammar, Limits, Parser};
use late_grammar::tables::Class;
use std::panic::{AssertUnwindSafe, catch_unwind};

const DENSE: &str = r#"words; s = s s | "a";"#;

/// Has LATE's tiles take 20,000 tokens of [`DENSE`], which would take billions of steps, after `spoil` has
/// seen them. Also gives the steps that it did take.
fn in_tiles(limits: &Limits, spoil: fn(&mut [Class])) -> (Option<Limited<Position>>, usize) {
    let (grammar, text) = (DENSE.parse::<Grammar>().unwrap(), "a ".repeat(20_000));
    let mut parser = Parser::new(&grammar);
    let mut classes = parser.tokenize(&text).unwrap().list.classes.clone();
    spoil(&mut classes);
    let (mut auto, mut meter) = (Auto::default(), Meter::start(limits, 0).unwrap());
    let job = Job { may_share: true, ..parser.job(Purpose::Verdict, classes.len()) };
    auto.begin(grammar.tables(), Engine::Late, job);
    let run = || auto.push_all(grammar.tables(), &classes, &Threads::new(4), &mut meter);
    (catch_unwind(AssertUnwindSafe(run)).ok(), meter.steps())
}

#[test]
fn a_limit_stops_every_tile() {
    let (result, steps) = in_tiles(&Limits::new().work(2_000_000), |_| {});
    assert_eq!(result, Some(Err(Limit::Work)));
    assert!(steps < 2_500_000, "{steps}");
}

#[test]
fn a_panic_stops_every_tile() {
    // No table has this class. Were the others to go on, they would take several times as many steps.
    let (result, steps) = in_tiles(&Limits::new(), |classes| classes[400] = Class(1 << 20));
    assert_eq!(result, None);
    assert!(steps < 100_000_000, "{steps}");
}

fn limit<T>(result: Result<T, Error>) -> Option<Limit> {
    match result.err()?.kind() {
        ErrorKind::Limit(limit) => Some(limit),
        _ => None,
    }
}

#[test]
fn a_cancellation_or_a_limit_stops_lexing_trees_and_sums() {
    let list = r#"skip " "; list = group*; group = "(" e* ")"; e = e "+" e | "a";"#;
    let long = format!("({})", "a + a + a ".repeat(100)).repeat(100);
    for (notation, text) in [(list, long), (DENSE, "a ".repeat(200))] {
        let (grammar, cancel) = (notation.parse::<Grammar>().unwrap(), Cancel::new());
        let mut parser = Parser::new(&grammar).threads(4);
        (parser.tuning.draft_bytes, parser.tuning.lone_steps) = (16, 0);
        parser.set_limits(Limits::new().cancel(cancel.clone()));
        let mut parse = parser.parse(&text).unwrap();
        cancel.trigger();
        assert_eq!(limit(parse.tree()), Some(Limit::Cancelled));
        assert_eq!(limit(parser.parse(&text)), Some(Limit::Cancelled));

        parse.limits = Limits::new().work(50_000);
        assert_eq!(limit(parse.tree()), (notation == list).then_some(Limit::Work));
        let forest = parse.forest();
        assert_eq!(limit(forest.count()), Some(Limit::Work));
        assert_eq!(limit(forest.best(1)), Some(Limit::Work));
        parser.set_limits(Limits::new().work(text.len() as u64 / 4));
        assert_eq!(limit(parser.recognize(&text)), Some(Limit::Work));
    }
}
