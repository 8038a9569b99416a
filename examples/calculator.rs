//! A calculator: precedence, typed actions, and actions that can fail.
//!
//! `cargo run --example calculator -- "2 ^ 10 - 4 * (1 + 2)"`

use std::process::ExitCode;

const OVERFLOW: &str = "the result does not fit in 64 bits";

late::grammar! {
    /// Integer arithmetic.
    grammar Calc;
    ambiguity none;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*" "/";
    prefix "-";
    right "^";

    expr -> i64
        = a:expr "+" b:expr {? a.checked_add(b).ok_or(OVERFLOW) }
        | a:expr "-" b:expr {? a.checked_sub(b).ok_or(OVERFLOW) }
        | a:expr "*" b:expr {? a.checked_mul(b).ok_or(OVERFLOW) }
        | a:expr "/" b:expr {? a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { OVERFLOW }) }
        | a:expr "^" b:expr {? a.checked_pow(b.try_into()?).ok_or(OVERFLOW) }
        | "-" a:expr        {? a.checked_neg().ok_or(OVERFLOW) }
        | "(" expr ")"
        | n:NUMBER          {? n.parse() }
        ;
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or("2 ^ 10 - 4 * (1 + 2)".to_owned());
    match Calc::parse(&text) {
        Ok(value) => println!("{text} = {value}"),
        Err(error) => {
            eprintln!("{}", error.render("expression"));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
