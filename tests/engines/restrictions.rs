//! `!x` and `#[prefer]` on long input, in the macro, and in the advice on an ambiguity.

use crate::{grammar, parsers};
use late::{ErrorKind, Limits, Parser};

const DANGLING: &str = r#"words; list = s*; s = "if" s ("else" s | !"else") | "go";"#;
const LONGEST: &str = r#"words; list = item*; item = "a"+ !"a" | "b";"#;
const TAIL: &str = r#"words; s = t "a" "b" "c"; t = "a" t !"b" | "a";"#;

#[test]
fn guards_keep_long_input_linear() {
    let texts = |n: usize| {
        [
            (DANGLING, "if ".repeat(n) + "go " + &"else go ".repeat(n / 2)),
            (DANGLING, "if go else ".repeat(n) + "go"),
            (DANGLING, "if if go else go ".repeat(n)),
            (LONGEST, "a ".repeat(n)),
            (LONGEST, "a a b ".repeat(n)),
            (TAIL, "a ".repeat(n) + "b c"),
        ]
    };
    for (notation, text) in texts(20_000) {
        let limits = Limits::new().work(400 * text.len() as u64);
        let mut parser = Parser::new(&grammar(notation)).limits(limits);
        assert_eq!(parser.parse(&text).unwrap().forest().count().unwrap(), 1, "{notation}");
        parser.incremental().unwrap().feed(&text).unwrap();
    }
    // The textbook chart has no lookahead, and is linear all the same.
    for ((notation, short), (_, long)) in texts(200).into_iter().zip(texts(400)).skip(2).take(3) {
        for mut parser in parsers(&grammar(notation)) {
            let mut items = |text: &String| parser.chart(text).unwrap().len();
            assert!(items(&long) <= 2 * items(&short) + 100, "{notation}");
        }
    }
}

#[test]
fn a_search_sees_the_token_after_a_match() {
    for mut parser in parsers(&grammar(r#"words; name = "f" !"("; other = "(";"#)) {
        let found = parser.find("f ( f ? f").unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(late::Match::tokens)), [2..3, 4..5]);
    }
    for mut parser in parsers(&grammar(r#"token N = "[0-9]"; name = "f" !("(" | N);"#)) {
        let found = parser.find("f(f?f1f").unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(late::Match::span)), [2..3, 6..7]);
    }
}

late::grammar! {
    grammar Branches;
    allow ambiguous;
    skip " ";
    s -> String = "if" a:s "else" b:s { format!("[{a}|{b}]") } | "if" a:s !"else" { format!("[{a}]") } | "go" { "go".into() }
        | #[prefer] "if" "go" "else" "if" "go" { "idiom".into() };
}

#[test]
fn actions_run_on_the_reading_that_is_left() {
    assert_eq!(Branches::parse("if if go else go").unwrap(), "[[go|go]]");
    assert_eq!(Branches::parse("if go else if go").unwrap(), "idiom");
}

#[test]
fn the_advice_names_the_notation_that_helps() {
    for (notation, text, advice, cured) in [
        (r#"e = e "+" e | "n";"#, "n + n + n", "`left`", r#"left "+"; e = e "+" e | "n";"#),
        (
            r#"e = e e | "n";"#,
            "n n n",
            "`#[prec(APPLY)]`",
            r#"left APPLY; e = #[prec(APPLY)] e e | "n";"#,
        ),
        (r#"s = "if" s ("else" s)? | "go";"#, "if if go else go", r#"`!"else"`"#, DANGLING),
        (r#"list = item*; item = "a"+;"#, "a a", r#"`!"a"`"#, LONGEST),
        (
            r#"s = t | "n" "*" "n"; t = "n" "*" "n";"#,
            "n * n",
            "`#[prefer]`",
            r#"s = t | #[prefer] "n" "*" "n"; t = "n" "*" "n";"#,
        ),
    ] {
        let forest = |notation| {
            let parse = Parser::new(&grammar(&format!("skip \" \"; {notation}"))).parse(text);
            parse.unwrap().forest()
        };
        let help = forest(notation).ambiguities().unwrap()[0].help();
        assert!(help.contains(advice), "{help}");
        assert_eq!(forest(cured.trim_start_matches("words;")).count().unwrap(), 1);
    }
}

late::grammar! {
    grammar Loose;
    allow ambiguous;
    e -> u32 = a:e "+" b:e { a + b } | "1" { 1 };
}

#[test]
fn the_error_of_an_ambiguous_typed_parse_has_the_advice() {
    let error = Loose::parse("1+1+1").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, Some(0..5)));
    assert!(error.render("input").contains("help: say how the operators group with `left`"));
}
