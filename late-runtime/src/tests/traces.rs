//! The parse that `docs/engines.md` traces.

use crate::base::Position;
use crate::engine::{Auto, Engine, Purpose, Threads};
use crate::{Chart, Format, Grammar, Parser};

/// By position: the items that began earlier, in the chart that `auto` keeps for a forest.
fn kept(tokens_per_class: usize) -> (String, Vec<String>) {
    let grammar = Grammar::from_text("S S + P\nS P\nP P * n\nP n", Format::Gr).unwrap();
    let mut parser = Parser::new(&grammar);
    parser.tuning.tokens_per_class = tokens_per_class;
    let tokens = parser.tokenize("n + n * n").unwrap();
    let (tables, classes, meter) =
        (grammar.tables(), &tokens.list.classes, &mut parser.meter().unwrap());
    let mut auto = Auto::default();
    auto.begin(tables, Engine::Auto, parser.job(Purpose::Forest, tokens.len()));
    auto.push_all(tables, classes, &Threads::new(1), meter).unwrap();
    assert!(auto.finish(tables, classes, meter).unwrap());
    let chart = Chart::new(&grammar, auto.take_chart(), Position::new(5), Ok(()));
    let at = |position| {
        let items = chart.items().filter(|it| it.position() == position && it.origin() < position);
        Vec::from_iter(items.map(|item| format!("{item}, {}", item.origin()))).join("; ")
    };
    (auto.stats(5, 1, meter).engine().to_owned(), (1..=5).map(at).collect())
}

const LAST: &str = "S -> S • + P, 0; S -> S + P •, 0; P -> P • * n, 2; P -> P * n •, 2";

#[test]
fn pruned_late() {
    let wanted = [
        "S -> S • + P, 0; S -> P •, 0; P -> n •, 0",
        "S -> S + • P, 0",
        "P -> P • * n, 2; P -> n •, 2",
        "P -> P * • n, 2",
        LAST,
    ];
    assert_eq!(kept(usize::MAX), ("pruned late".to_owned(), wanted.map(String::from).into()));
}

/// A step's contents do not depend on lookahead, but the rival at 3 is missing.
#[test]
fn states() {
    let wanted = [
        "S -> S • + P, 0; S -> P •, 0; P -> P • * n, 0; P -> n •, 0",
        "S -> S + • P, 0",
        "P -> P • * n, 2; P -> n •, 2",
        "P -> P * • n, 2",
        LAST,
    ];
    assert_eq!(kept(0), ("states".to_owned(), wanted.map(String::from).into()));
}
