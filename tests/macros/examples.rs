//! The examples' grammars.

#[path = "../../examples/shared/depth.rs"]
mod depth;
#[path = "../../examples/language/grammar.rs"]
mod language;

use language::{Expr, Language, Statement, StatementKind};

fn bracketed(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Name(name) => (*name).to_owned(),
        Expr::Unary(sign, operand) => format!("({sign} {})", bracketed(operand)),
        Expr::Binary(a, sign, b) => format!("({} {sign} {})", bracketed(a), bracketed(b)),
        Expr::Call(function, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(bracketed).collect();
            format!("{}({})", bracketed(function), arguments.join(", "))
        }
    }
}

#[test]
fn the_language_has_precedence_keywords_and_comments() {
    let text = "/* 1 */ let letter = a == not -f(1,)(2) * 3 < notes and b; // 2";
    let program = Language::parse(text).unwrap();
    let [Statement { kind: StatementKind::Let("letter", value), bytes }] = &program[..] else {
        panic!("{program:?}");
    };
    assert_eq!(bracketed(value), "((a == (not (((- f(1)(2)) * 3) < notes))) and b)");
    assert_eq!(*bytes, 8..58);
    assert_eq!(Language::parse("a < b < c;").unwrap_err().position().unwrap().offset(), 6);
}

#[test]
fn the_schedule_checks_its_ranges() {
    late::grammar! { grammar Schedule = include "../../examples/schedule/schedule.abnf"; }
    for text in ["*/15 9-17 * * MON-FRI", "0,30 0-23/2 31 dec 7", "@daily"] {
        assert!(Schedule::parse(text).unwrap().tree().is_ok(), "{text}");
    }
    for (text, offset) in [("60 * * * *", 1), ("* 24 * * *", 3), ("* * * *", 7)] {
        assert_eq!(Schedule::parse(text).unwrap_err().position().unwrap().offset(), offset);
    }
}

#[test]
fn deep_nesting_is_refused_before_there_is_a_value_to_drop() {
    let parse = |text: String| {
        let parse = Language::parser().parse(&text).unwrap();
        depth::check_depth(&parse.tree().unwrap(), "input")?;
        Ok::<_, String>(Language::evaluate(parse).unwrap().len())
    };
    assert_eq!(parse("-".repeat(200) + "1;"), Ok(1));
    assert_eq!(parse("f(1);".repeat(1000)), Ok(1000));
    for deep in ["-".repeat(50_000) + "1;", "1+".repeat(50_000) + "1;"] {
        assert!(parse(deep).unwrap_err().contains("input nests over 256 deep at byte"));
    }
}
