//! Typed values.

use late::{Engine, ErrorKind};
use std::cell::RefCell;
use std::ops::Range;

late::grammar! {
    /// Integer arithmetic.
    pub grammar Calc;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*";

    expr -> i64
        = a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b }
        | a:expr "*" b:expr { a * b }
        | "(" e:expr ")"    { e }
        | n:NUMBER          {? n.parse() }
        ;
}

#[test]
fn the_calculator_calculates_on_every_engine() {
    assert_eq!(Calc::parse("10 - 2 * (1 + 2) - 1").unwrap(), 3);
    assert!(Calc::parse("1 +").is_err());
    for engine in [Engine::Auto, Engine::Earley, Engine::Late] {
        let parse = Calc::parser().engine(engine).parse("2 * 3 - 4 * 5").unwrap();
        assert_eq!(Calc::evaluate(parse).unwrap(), -14);
    }
}

#[test]
fn long_and_deep_input_needs_no_stack() {
    assert_eq!(Calc::parse(&vec!["2*3"; 50_000].join("+")).unwrap(), 300_000);
    let deep = format!("{}7{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(Calc::parse(&deep).unwrap(), 7);
}

late::grammar! {
    grammar Shapes;

    start options, lists, counted, groups, texts, ranges, unbound;
    skip " +";
    token N = "[0-9]", W = "[a-z]+";

    n -> u8 = digit:N { digit.as_bytes()[0] - b'0' };
    untyped = n "~" n;

    options -> (Option<u8>, Option<&'input str>, Option<(u8, &'input str)>) = n? "!"? ("," n W)?;
    lists -> (Vec<Vec<u8>>, Vec<u8>) = ("[" n* %% "," "]")+ n* % (W n);
    counted -> (Vec<u8>, Vec<&'input str>, Vec<u8>) = n[2] W[..=2] %% "," ";" n[2..];
    groups -> (u8, &'input str, Vec<&'input str>) = (n | "-" n) ("a" "b" | W "!") ("<" ">")+;
    texts -> [&'input str; 2] = a:untyped b:"end"i { [a, b] };
    ranges -> [Range<usize>; 3] = @all "(" _@list:n* ")" mut w@word:W* {
        w.reverse();
        [all, list, word.start..word.start + w[0].len()]
    };
    // The same repetition is bound in one place and not in the others.
    unbound -> Vec<u8> = n* ";" kept:n* ";" n* (";" untyped+)? { kept };
}

#[test]
fn operators_give_options_vectors_and_tuples() {
    assert_eq!(Shapes::parse("").unwrap(), (None, None, None));
    assert_eq!(Shapes::parse("1 ! , 2 x").unwrap(), (Some(1), Some("!"), Some((2, "x"))));
    let lists = (vec![vec![], vec![1, 2], vec![3]], vec![4, 6]);
    assert_eq!(Shapes::parse_lists("[] [1,2] [3,] 4 x5 6").unwrap(), lists);
    let counted = (vec![1, 2], vec!["a", "b"], vec![3, 4, 5]);
    assert_eq!(Shapes::parse_counted("12 a,b, ;345").unwrap(), counted);
    assert_eq!(Shapes::parse_groups("-1 a  b <> < >").unwrap(), (1, "a  b", vec!["<>", "< >"]));
    assert_eq!(Shapes::parse_groups("1 x! <>").unwrap(), (1, "x", vec!["<>"]));
}

#[test]
fn lists_that_share_a_stack_keep_their_own_items() {
    late::grammar! {
        grammar Nested;
        token N = "[0-9]+";
        n -> u64 = digits:N {? digits.parse() } | "(" items:n* % "," ")" { items.iter().sum() };
        all -> (u64, Vec<u64>, Vec<u64>, u64) = n ";" n+ % ("<" n ">") ";" n* %% "," ";" n;
        start all;
    }
    for len in [1, 2, 10_000] {
        let all: Vec<u64> = (0..len).collect();
        let numbers = |between| all.iter().map(u64::to_string).collect::<Vec<_>>().join(between);
        let text = format!("(1,(),(2,3));{};{},;({})", numbers("<7>"), numbers(","), numbers(","));
        let (first, apart, together, sum) = Nested::parse(&text).unwrap();
        assert_eq!((first, sum), (6, len * (len - 1) / 2));
        assert_eq!([&apart, &together], [&all; 2]);
        assert_eq!([apart.capacity(), together.capacity()], [all.len(); 2]);
    }
}

#[test]
fn what_has_no_type_gives_its_text_and_bytes() {
    assert_eq!(Shapes::parse_texts(" 1 ~2 END").unwrap(), ["1 ~2", "END"]);
    assert_eq!(Shapes::parse_ranges(" ( 1 2 ) a bcd ").unwrap(), [1..14, 3..6, 9..12]);
}

#[test]
fn unbound_values_are_dropped() {
    assert_eq!(Shapes::parse_unbound("12;34;56;7~8 9~0").unwrap(), [3, 4]);
}

#[test]
fn a_parse_from_elsewhere_is_refused() {
    assert!(Shapes::evaluate_lists(Shapes::parser().parse("1").unwrap()).is_err());
    assert!(Shapes::evaluate(Calc::parser().parse("1").unwrap()).is_err());
}

#[test]
fn actions_run_once_each_from_left_to_right() {
    thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });
    fn log(text: &str) {
        LOG.with_borrow_mut(|log| *log += text);
    }
    late::grammar! {
        grammar Logged;
        all -> () = letter* "." { log(".") } | dead_end "!";
        dead_end -> () = letter* { log("never") };
        letter -> () = text:("a" | "b") { log(text) };
    }
    Logged::parse("abb.").unwrap();
    assert_eq!(LOG.take(), "abb.");
}

#[test]
fn actions_may_return_early_and_fail_with_any_error() {
    late::grammar! {
        grammar Checked;
        token N = "[0-9]+";
        all -> Vec<u8> = one* % "\n";
        one -> u8
            = "a" n:N { if n.len() > 2 { return 0; } 1 }
            | "b" n:N {? Ok(n.parse::<u8>()? / 2) }
            | "c" n:N {? n.parse::<u8>()?.checked_mul(2).ok_or("too large") }
            | "d" n:N {? if n == "0" { return Err("zero".into()); } n.parse() }
            | "e" n:N {? Err(format!("never {n}")) }
            ;
    }
    assert_eq!(Checked::parse("a100\na1\nb8\nc8\nd8").unwrap(), [0, 1, 4, 16, 8]);
    for (text, cause) in [("c200", "too large"), ("d0", "zero"), ("e1", "never 1")] {
        let error = Checked::parse(&format!("a1\n{text}")).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().line()), (ErrorKind::Action, 2));
        assert!(error.render("input").contains(cause), "{error}");
    }
    let error = Checked::parse("b256").unwrap_err();
    assert!(std::error::Error::source(&error).unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn ambiguity_is_an_error_unless_the_grammar_takes_the_first_tree() {
    late::grammar! {
        grammar Strict;
        allow ambiguous;
        e -> i8 = a:e "-" b:e { a - b } | "1" { 1 };
    }
    late::grammar! {
        grammar Lenient;
        ambiguity first;
        e -> String = a:e "-" b:e { format!("(e {a} - {b})") } | "1" { "(e 1)".to_owned() };
    }
    assert_eq!(Strict::parse("1-1").unwrap(), 0);
    assert!(Strict::parse("1-1-1").unwrap_err().ambiguity().is_some());
    let forest = Lenient::parser().parse("1-1-1").unwrap().forest();
    assert_eq!(
        Lenient::parse("1-1-1").unwrap(),
        forest.trees().next().unwrap().unwrap().to_string()
    );
}

#[test]
fn a_guard_is_no_part_of_a_value() {
    late::grammar! {
        grammar Guarded;
        token NAME = "[a-z]";
        /// A doc comment may stand before an attribute,
        #[tight]
        /// and after it.
        all -> (Vec<&'input str>, u8) = (NAME !"?")* !NAME digit;
        digit -> u8 = #[prefer] @at !"2" "1" { u8::from(at == (2..3)) } | "2" { 2 };
    }
    assert_eq!(Guarded::parse("ab1").unwrap(), (vec!["a", "b"], 1));
}
