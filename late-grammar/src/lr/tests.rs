use super::{Automaton, Budget, OutOfSteps};
use crate::limits::GrammarLimits;
use crate::source::{Format, Source};

fn build(text: &str, format: Format, steps: u64) -> Result<Automaton, OutOfSteps> {
    let compiled = Source::new("test", text, format).compile(&GrammarLimits::default());
    let (_, tables) = compiled.output.unwrap();
    Automaton::new(&tables, &tables.starts, &mut Budget(steps))
}

/// The number of states, and of those with a conflict.
fn counts(text: &str) -> (usize, usize) {
    let states = build(text, Format::Late, u64::MAX).unwrap().states;
    (states.len(), states.iter().filter(|state| state.has_conflict()).count())
}

#[test]
fn an_lalr_grammar_has_only_its_cores() {
    // Canonical LR(1) has 14 states for the first, and 22 for the second.
    assert_eq!(counts(r#"s = l "=" r | r; l = "*" r | "x"; r = l;"#), (10, 0));
    assert_eq!(counts(r#"e = e "+" t | t; t = t "*" f | f; f = "(" e ")" | "x";"#), (12, 0));
}

#[test]
fn a_core_is_copied_where_merging_would_make_a_conflict() {
    let rules = r#"s = "a" x "c" | "a" y "d" | "b" x "d" | "b" y "c";"#;
    assert_eq!(counts(&format!(r#"{rules} x = "e"; y = "e";"#)), (14, 0));
    assert_eq!(counts(&format!(r#"{rules} x = "e" x | "e"; y = "e" y | "e";"#)).1, 0);
}

#[test]
fn a_guard_takes_letters_from_a_reduction() {
    assert_eq!(counts(r#"s = "if" s ("else" s)? | "go";"#).1, 1);
    assert_eq!(counts(r#"s = "if" s ("else" s | !"else") | "go";"#).1, 0);
    assert_eq!(counts(r#"s = x "b"? "b"?; x = "a" !"b";"#).1, 0);
}

#[test]
fn a_token_moves_the_items_of_all_its_terminals() {
    let tokens = r#"token A = r"[a-m]"; token B = r"[k-z]";"#;
    assert_eq!(counts(&format!(r#"{tokens} s = A "1" | B "2";"#)).1, 0);
    assert_eq!(counts(&format!("{tokens} s = A | B;")).1, 1);
    let states = build("s = %x30-39 / %x35-45", Format::Abnf, u64::MAX).unwrap().states;
    assert!(states.iter().any(|state| state.has_conflict()));
}

#[test]
fn only_rules_that_an_input_can_use_count() {
    let rules = r#"s = "a" | e never; e = e e | "a"; never = never "x";"#;
    assert_eq!(counts(rules).1, 0);
    assert_eq!(counts(&format!("start s, e; {rules}")).1, 1);
}

#[test]
fn the_budget_stops_an_automaton_of_exponential_size() {
    // A state has to know which of the letters have been seen.
    let others =
        |but| Vec::from_iter((0..30).filter(|&n| n != but).map(|n| format!("'t{n}' X{but}")));
    let rule = |n| format!("S -> X{n}\nX{n} -> 'end{n}' | {}\n", others(n).join(" | "));
    assert!(build(&(0..30).map(rule).collect::<String>(), Format::Nltk, 1_000_000).is_err());
}
