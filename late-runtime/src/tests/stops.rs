//! A limit, a cancellation or a panic on one thread stops the others, at every stage that has threads. And
//! work that is done on a guess stays within bounds.

use crate::base::{Limit, Limited, Meter, Position};
use crate::engine::{Auto, Job, Purpose, Threads};
use crate::{Cancel, Engine, Error, ErrorKind, Grammar, Limits, Parser};
use late_grammar::tables::Class;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;

const DENSE: &str = r#"words; s = s s | "a";"#;

/// Runs `work` in a pool whose three other threads are busy, so that the schedule is always the same.
fn in_busy_pool(work: impl Fn() + Sync) {
    let (pool, barrier) =
        (rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap(), Barrier::new(4));
    pool.broadcast(|thread| {
        barrier.wait();
        let outcome = catch_unwind(AssertUnwindSafe(|| (thread.index() == 0).then(&work)));
        barrier.wait();
        outcome.unwrap();
    });
}

/// Has LATE's tiles take 20,000 tokens of [`DENSE`], which would take hundreds of millions of steps, after `spoil` has
/// seen them. Also gives the steps that it did take.
fn in_tiles(
    threads: usize,
    limits: &Limits,
    spoil: fn(&mut [Class]),
) -> (Option<Limited<Position>>, usize) {
    let (grammar, text) = (DENSE.parse::<Grammar>().unwrap(), "a ".repeat(20_000));
    let mut parser = Parser::new(&grammar);
    let mut classes = parser.tokenize(&text).unwrap().list.classes.clone();
    spoil(&mut classes);
    let (mut auto, mut meter) = (Auto::default(), Meter::start(limits, 0).unwrap());
    let job = Job { may_share: true, ..parser.job(Purpose::Verdict, classes.len()) };
    auto.begin(grammar.tables(), Engine::Late, job);
    let run = || auto.push_all(grammar.tables(), &classes, &Threads::new(threads), &mut meter);
    (catch_unwind(AssertUnwindSafe(run)).ok(), meter.steps())
}

#[test]
fn a_limit_stops_every_tile() {
    let (result, steps) = in_tiles(4, &Limits::new().work(2_000_000), |_| {});
    assert_eq!(result, Some(Err(Limit::Work)));
    assert!(steps < 2_500_000, "{steps}");
}

#[test]
fn a_panic_stops_every_tile() {
    in_busy_pool(|| {
        // No table has this class.
        let (result, steps) = in_tiles(0, &Limits::new(), |classes| classes[400] = Class(1 << 20));
        assert_eq!(result, None);
        assert!(steps < 1_000_000, "{steps}");
    });
}

#[test]
fn a_sum_that_has_room_on_one_thread_has_on_many() {
    let (grammar, text) = (DENSE.parse::<Grammar>().unwrap(), "a ".repeat(200));
    let total = |threads, bytes| {
        let mut parse = Parser::new(&grammar).threads(threads).parse(&text).unwrap();
        parse.limits = Limits::new().memory(bytes);
        parse.forest().log2_probability().ok()
    };
    let least =
        (1..).map(|quarters| quarters << 18).find(|&bytes| total(1, bytes).is_some()).unwrap();
    assert!(least > 1 << 18);
    assert_eq!(total(16, least), total(1, least));
}

/// `d` derives every stretch in very many ways, but is in no parse.
const DEAD: &str = r#"words; s = h "." | d "!"; h = h h | "a"; d = d d d d | d d d | d d | e d | "a";
                      e = d e | e e | e d e | "a";"#;

#[test]
fn threads_leave_a_dead_alternative_out_of_a_sum() {
    let (grammar, text) = (DEAD.parse::<Grammar>().unwrap(), "a ".repeat(120) + ".");
    let total = |threads, steps| {
        let mut parse = Parser::new(&grammar).threads(threads).parse(&text).unwrap();
        parse.limits = Limits::new().work(steps);
        parse.forest().log2_probability().ok()
    };
    let enough = (16..).map(|power| 1 << power).find(|&steps| total(1, steps).is_some()).unwrap();
    assert_eq!(total(2, 2 * enough), total(1, enough));
}

#[test]
fn strips_give_up_soon_on_what_is_never_requested() {
    let notation = r#"words; s = list | "!" d; list = list "a" | "a"; d = d d | "a";"#;
    let (grammar, text) = (notation.parse::<Grammar>().unwrap(), "a ".repeat(100_000));
    in_busy_pool(|| {
        let mut parser = Parser::new(&grammar).engine(Engine::Late).threads(0);
        parser.tuning.threaded_remainder = 0;
        parser.recognize(&text).unwrap();
        let stats = parser.stats().unwrap();
        assert!(stats.critical_path() > 1_000_000 && stats.work() < 4_000_000, "{stats:?}");
    });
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
