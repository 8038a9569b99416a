//! The macro and the run-time reader give the same tables.

use late::{Format, Grammar};

late::grammar! { grammar Everything = include "grammars/everything.late"; }
late::grammar! { grammar Words = include "grammars/words.late"; }
late::grammar! { grammar Weighted = include "grammars/weighted.gr"; }
late::grammar! { grammar Schedule = include "../../examples/schedule/schedule.abnf"; }
late::grammar! { grammar Query = include "../../examples/query/Query.g4"; }
late::grammar! {
    grammar Latin1 = include "grammars/latin1.txt";
    format "pcfg";
    encoding "latin1";
}
late::grammar! {
    grammar Field = include "../../examples/schedule/schedule.abnf";
    start "HOURS", minute;
    allow unreachable;
}

#[test]
fn included_files_equal_loaded_ones() {
    for (included, path) in [
        (Everything::grammar(), "tests/macros/grammars/everything.late"),
        (Words::grammar(), "tests/macros/grammars/words.late"),
        (Weighted::grammar(), "tests/macros/grammars/weighted.gr"),
        (Schedule::grammar(), "examples/schedule/schedule.abnf"),
        (Query::grammar(), "examples/query/Query.g4"),
    ] {
        assert_eq!(included, &Grammar::load(path).unwrap());
    }
    let decoded = "S -> NP 'dort' [1.0]\nNP -> 'Zoé' [0.5] | 'il' [0.5]";
    assert_eq!(Latin1::grammar(), &Grammar::from_text(decoded, Format::Nltk).unwrap());
}

#[test]
fn inline_rules_equal_the_same_text() {
    macro_rules! check {
        ($($rules:tt)*) => {
            late::grammar! { grammar Inline; $($rules)* }
            assert_eq!(Inline::grammar(), &stringify!($($rules)*).parse().unwrap());
        };
    }
    check! {
        skip r"\s+";
        token WORD = r#"[\p{Greek}"]+"#;
        left '+';
        prefix "not"i;
        e = e "+" e @ 3 | "NOT"i e @ 1.5e0 | WORD[2..=4] %% ("\u{b7}" | "\t\\") | "(" e? ")"[2..];
    }
    {
        check! {
            lexer ordered;
            ambiguity greedy;
            fragment BODY = r"[^()]|\((?&BODY)*\)";
            #[push(inner)] more "<";
            #[mode(inner)] #[pop] token A = "(?&BODY)";
            s = A* A*;
        }
    }
}

#[test]
fn cargo_watches_an_included_file() {
    let dependencies = std::env::current_exe().unwrap().with_extension("d");
    assert!(std::fs::read_to_string(dependencies).unwrap().contains("weighted.gr"));
}

#[test]
fn the_macro_can_choose_a_file_s_entry_points() {
    assert!(Field::parse("9-17").is_ok() && Field::parse("45").is_err());
    assert!(Field::parse_minute("45").is_ok());
}

#[test]
fn the_notation_keeps_its_meaning() {
    let tree = |parse: Result<late::Parse, _>| parse.unwrap().tree().unwrap().to_string();
    for (text, children) in [
        ("SELECT a, é FROM t # all", "SELECT a , é FROM t"),
        ("rgb 1 2 3", "rgb 1 2 3"),
        ("some 1, 2 and 3", "some 1 , 2 and 3"),
        ("few", "few"),
        ("many 1 2 3 4", "many 1 2 3 4"),
    ] {
        let expected = format!("(script (statement {children}) (ending))");
        assert_eq!(tree(Everything::parse(text)), expected);
    }
    for text in ["(); (1,); (1, 2).", r#"<- "x""#, "→\tA"] {
        assert!(Everything::parse(text).unwrap().tree().is_ok(), "{text}");
    }
    for text in ["rgb 1 2", "some 1", "some 1,2,3,4", "few 1 2 3", "many 1", "(,)", "(1 < 2 > 3)"] {
        assert!(Everything::parse(text).is_err(), "{text}");
    }
    assert_eq!(
        tree(Everything::parse_expr("-1 ^ -2! - 3")),
        "(expr (expr - (expr (expr 1) ^ (expr - (expr (expr 2) !)))) - (expr 3))"
    );
    assert_eq!(tree(Words::parse("NAME  runs")), "(s (np NAME) runs)");
}
