//! What `auto` chooses, and how it says so.

use crate::grammar;
use late::{Engine, ErrorKind, Limits, Parser};

const LIST: &str = r#"words; list = list "a" | "a";"#;

fn report(parser: &mut Parser, text: &str) -> String {
    parser.recognize(text).unwrap();
    parser.stats().unwrap().to_string()
}

#[test]
fn auto_reports_its_engine_its_threads_and_why() {
    let mut list = Parser::new(&grammar(LIST)).threads(2);
    assert!(list.stats().is_none());
    let few = "pruned late on 1 thread: there are too few tokens to warm a cache of states";
    assert_eq!(report(&mut list, "a a"), few);
    let many = "states on 1 thread: there are enough tokens to warm a cache";
    assert_eq!(report(&mut list, &"a ".repeat(100)), many);
    let long = "a ".repeat(100_000);
    assert!(report(&mut list, &long).starts_with("lr on 1 thread"));
    let twofold = grammar(r#"words; list = (x | y)*; x = "a"; y = "a";"#);
    assert!(
        report(&mut Parser::new(&twofold).threads(2), &long).starts_with("states on 2 threads")
    );
    list.chart("a").unwrap();
    assert_eq!(list.stats().unwrap().reason(), "every item of the chart is wanted");

    let mut dense = Parser::new(&grammar(r#"words; s = s s | "a";"#)).threads(1);
    let text = "a ".repeat(200);
    assert!(report(&mut dense, &text).ends_with("states were tried, and met too many origins"));
    assert!(report(&mut dense, &text).ends_with("states did not pay on an earlier input"));
}

#[test]
fn a_loaded_grammar_gets_its_table_for_a_long_input_and_a_conflict_costs_only_where_it_is_met() {
    let mut parser = Parser::new(&grammar(r#"words; list = e*; e = e "+" e | "a";"#));
    let mut report = |text: &str| {
        let count = parser.parse(text).unwrap().forest().count().unwrap();
        format!("{count} by {}", parser.stats().unwrap())
    };
    assert!(report("a a").starts_with("1 by pruned late"));
    let long = "a a + a ".repeat(5_000);
    assert_eq!(
        report(&long),
        "1 by lr on 1 thread: the grammar's LR table was enough for this input"
    );
    assert!(report("a a").starts_with("1 by lr"));
    assert_eq!(
        report(&(long + "+ a")),
        "2 by states on 1 thread: lr was tried, and met two readings"
    );
}

#[test]
fn an_engine_that_is_asked_for_has_threads_only_if_those_are_too() {
    for engine in [Engine::Earley, Engine::Late] {
        let mut parser = Parser::new(&grammar(LIST)).engine(engine);
        assert_eq!(report(&mut parser, "a a"), format!("{engine} on 1 thread: it was asked for"));
        assert!(report(&mut parser.threads(3), "a a").contains("on 3 threads"));
    }
}

#[test]
fn a_rejection_has_stats_and_a_stopped_run_has_none() {
    let mut parser = Parser::new(&grammar(r#"skip " "; list = "a"+;"#));
    parser.recognize("a a b").unwrap_err();
    assert_eq!(parser.stats().unwrap().tokens(), 2);
    parser.set_limits(Limits::new().work(1));
    parser.recognize("a a a").unwrap_err();
    assert!(parser.stats().is_none());
}

#[test]
fn engines_are_known_by_name() {
    for (engine, name) in
        [(Engine::Auto, "auto"), (Engine::Earley, "earley"), (Engine::Late, "late")]
    {
        assert_eq!((engine.to_string(), name.parse().ok()), (name.to_owned(), Some(engine)));
    }
    assert_eq!("LATE".parse().ok(), Some(Engine::Late));
    assert_eq!("glr".parse::<Engine>().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn the_critical_path_is_all_the_work_on_one_thread_and_at_least_one_strip_s_on_many() {
    let (grammar, text) = (grammar(r#"words; s = s s | "a";"#), "a ".repeat(2000));
    let steps = |threads| {
        let mut parser = Parser::new(&grammar).engine(Engine::Late).threads(threads);
        parser.recognize(&text).unwrap();
        parser.stats().map(|stats| (stats.work(), stats.critical_path())).unwrap()
    };
    let (serial, path) = steps(1);
    assert_eq!(serial, path);
    for threads in [2, 16, 64] {
        let (work, path) = steps(threads);
        assert!(work < 2 * serial && (work / 64..work * 3 / 4).contains(&path), "{work} {path}");
    }
}
