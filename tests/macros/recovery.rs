//! Values of repaired inputs, and their placeholders.

use late::ErrorKind;

late::grammar! {
    grammar Lets;

    context seen: &mut Vec<&'input str>;
    start all, sum;
    skip " ";
    token NAME = "[a-z]+", NUMBER = "[0-9]+";
    reserved "let";

    all -> Vec<String> = binding*;
    binding -> String
        = "let" name:NAME "=" value:sum ";" { seen.push(name); format!("{name}={value}") }
        | #[broken] @at { format!("broken {at:?}") }
        ;
    sum -> String = terms:term+ % "+" { terms.join("+") };
    term -> String
        = digits:NUMBER {? seen.push(digits); digits.parse::<u8>().map(|it| it.to_string()) }
        | "(" inner:sum ")" { format!("({inner})") }
        | #[broken] { "?".to_owned() }
        ;
}

/// The value, the number of errors, and the texts that actions saw.
fn recover(text: &str) -> (Option<String>, usize, String) {
    let mut seen = Vec::new();
    let (value, errors) = Lets::recover(text, &mut seen).unwrap();
    (value.map(|all| all.join(" ")), errors.len(), seen.join(" "))
}

#[test]
fn a_placeholder_stands_for_the_least_that_is_broken() {
    for (text, value, errors, seen) in [
        ("let a = 1;", "a=1", 0, "1 a"),
        ("let a = (1 + 2; let b = 3", "a=(1+2) b=3", 2, "1 2 a 3 b"),
        ("let a = ; let b = 2;", "a=? b=2", 1, "a 2 b"),
        ("let = 1; let b = 2;", "broken 0..8 b=2", 1, "2 b"),
        ("let a = 1 $; let b = 2;", "a=1 b=2", 1, "1 a 2 b"),
    ] {
        assert_eq!(recover(text), (Some(value.to_owned()), errors, seen.to_owned()), "{text}");
    }
    let (value, errors) = Lets::recover_sum("(1", &mut Vec::new()).unwrap();
    assert_eq!((value.as_deref(), errors.len()), (Some("(1)"), 1));
}

#[test]
fn an_action_that_fails_is_one_more_error() {
    let (value, errors) = Lets::recover("let a = 999; let b = 2", &mut Vec::new()).unwrap();
    let kinds: Vec<_> = errors.iter().map(late::Error::kind).collect();
    assert_eq!((value, kinds), (None, vec![ErrorKind::Action, ErrorKind::Rejected]));
}

#[test]
fn without_a_placeholder_an_invented_token_leaves_no_value() {
    late::grammar! {
        grammar Pair;
        token N = "[0-9]";
        pair -> (&'input str, &'input str) = "<" N "," N ">";
    }
    assert_eq!(Pair::recover("<1,2").unwrap().0, Some(("1", "2")));
    let (value, errors) = Pair::recover("<1,>").unwrap();
    assert_eq!((value, errors.len()), (None, 1));
    let (parse, _) = Pair::parser().recover("<1,>").unwrap().into_parts();
    assert_eq!(Pair::evaluate(parse).unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn the_text_of_a_repaired_rule_is_not_read() {
    late::grammar! {
        grammar Texts;
        all -> Vec<&'input str> = text*;
        text -> &'input str = group | #[broken] { "?" };
        group = "(" "a" "b" ")";
    }
    assert_eq!(Texts::recover("(ab)(a)(ab)(a$b)").unwrap().0.unwrap(), ["(ab)", "?", "(ab)", "?"]);
}

#[test]
fn a_repaired_tree_has_the_same_value() {
    let text = "let a = ; let = 2;";
    let recovery = Lets::parser().recover(text).unwrap();
    let value = Lets::value_of(recovery.tree().unwrap(), text, &mut Vec::new()).unwrap();
    assert_eq!(value, ["a=?", "broken 10..18"]);
}

#[test]
fn templates_have_placeholders_and_untyped_entries_give_a_recovery() {
    late::grammar! {
        grammar Generic;
        start typed, plain;
        token N = "[0-9]";
        typed -> Vec<Option<&'input str>> = maybe<N>+;
        maybe<T> -> Option<T> = "<" value:T ">" { Some(value) } | #[broken] { None };
        plain = "<" N ">";
    }
    assert_eq!(Generic::recover("<1><><3>").unwrap().0.unwrap(), [Some("1"), None, Some("3")]);
    let recovery = Generic::recover_plain("<>").unwrap();
    assert_eq!(recovery.tree().unwrap().to_string(), "(plain < <missing N> >)");
}
