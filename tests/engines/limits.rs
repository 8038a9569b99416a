//! Every limit stops every engine and forest with a typed error, and leaves them usable.

use crate::{grammar, parsers};
use late::{Cancel, Error, ErrorKind, Limit, Limits, Parser};
use std::time::Duration;

const DENSE: &str = r#"words; S = S S | "a";"#;

fn limit<T>(result: Result<T, Error>) -> Option<Limit> {
    match result.err()?.kind() {
        ErrorKind::Limit(limit) => Some(limit),
        _ => None,
    }
}

#[test]
fn each_limit_stops_each_engine() {
    let text = "a ".repeat(300_000);
    let limits = [
        (Limits::new().work(2_000_000), Limit::Work),
        (Limits::new().timeout(Duration::from_millis(60)), Limit::Time),
        (Limits::new().memory(4 << 20), Limit::Memory),
    ];
    for mut parser in parsers(&grammar(DENSE)) {
        for (limits, reached) in &limits {
            parser.set_limits(limits.clone());
            assert_eq!(limit(parser.parse(&text)), Some(*reached), "{parser:?}");
            parser.set_limits(Limits::new());
            assert_eq!(parser.parse("a a a a").unwrap().forest().count().unwrap(), 5);
        }
    }
}

#[test]
fn another_thread_can_cancel() {
    let (text, cancel) = ("a ".repeat(300_000), Cancel::new());
    for parser in parsers(&grammar(DENSE)) {
        let mut parser = parser.limits(Limits::new().cancel(cancel.clone()));
        std::thread::scope(|scope| {
            let running = scope.spawn(|| limit(parser.recognize(&text)));
            std::thread::sleep(Duration::from_millis(60));
            cancel.trigger();
            assert_eq!(running.join().unwrap(), Some(Limit::Cancelled));
        });
        cancel.reset();
        parser.recognize("a a").unwrap();
    }
}

#[test]
fn another_thread_can_cancel_a_count_on_threads() {
    let (text, cancel) = ("a ".repeat(1_500), Cancel::new());
    let limits = Limits::new().cancel(cancel.clone());
    let mut parser = Parser::new(&grammar(DENSE)).threads(4).limits(limits);
    let forest = parser.parse(&text).unwrap().forest();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(300));
            cancel.trigger();
        });
        assert_eq!(limit(forest.count()), Some(Limit::Cancelled));
    });
}

#[test]
fn forests_are_limited_too() {
    let text = "a ".repeat(400);
    let mut parser = Parser::new(&grammar(DENSE)).limits(Limits::new().memory(4 << 20));
    let forest = parser.parse(&text).unwrap().forest();
    assert_eq!(limit(forest.count()), Some(Limit::Memory));
    assert_eq!(limit(forest.best(1)), Some(Limit::Memory));
    assert_eq!(limit(forest.log2_probability()), Some(Limit::Memory));
    assert_eq!(limit(forest.ambiguities()), Some(Limit::Memory));
    assert!(forest.trees().take(3).all(|tree| tree.is_ok()));
}

#[test]
fn a_small_grammar_can_have_a_huge_tree_or_count() {
    let doubling: String =
        (0..60).map(|level| format!("N{level} = N{0} N{0};", level + 1)).collect();
    let limits = Limits::new().memory(8 << 20).work(50_000_000);
    let mut parser = Parser::new(&grammar(&format!("{doubling} N60 = | E; E = ;"))).limits(limits);
    let parse = parser.parse("").unwrap();
    assert_eq!(limit(parse.tree()), Some(Limit::Memory));
    assert_eq!(limit(parse.forest().count()), Some(Limit::Work));
}

#[test]
fn a_limit_leaves_an_incremental_input_as_it_was() {
    let parser = Parser::new(&grammar(DENSE)).limits(Limits::new().work(100_000));
    let mut input = parser.incremental().unwrap();
    input.feed("a a ").unwrap();
    assert_eq!(limit(input.feed("a ".repeat(5_000))), Some(Limit::Work));
    input.feed("a").unwrap();
    assert_eq!(input.parse().unwrap().forest().count().unwrap(), 2);
}
