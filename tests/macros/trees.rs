//! Actions on a tree of the user's choice.

use late::ErrorKind;
use proptest::prelude::*;
use std::ops::Range;

late::grammar! {
    grammar Phrases;

    start phrase, word;
    allow ambiguous;
    skip " ";
    token WORD = "[a-z]+";

    phrase -> Vec<&'input str> = compound+;
    compound -> &'input str = w:WORD "-" WORD "-" @ 0.1 { w } | w:word "-" @ 0.9 { w };
    word -> &'input str = w:WORD {? if w == "bad" { Err("a bad word") } else { Ok(w) } };
}

#[test]
fn the_best_tree_of_an_ambiguous_input_has_a_value_that_outlives_it() {
    fn best(text: &str) -> Result<Vec<&str>, late::Error> {
        let tree = Phrases::parser().parse(text)?.forest().best(1)?.remove(0);
        Phrases::value_of(&tree.into_owned(), text)
    }
    assert_eq!(Phrases::parse("a- b-").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(best(" a- b-").unwrap(), ["a", "b"]);
    let error = best(" a- bad-").unwrap_err();
    assert_eq!((error.kind(), error.position().unwrap().offset()), (ErrorKind::Action, 4));
}

#[test]
fn trees_with_the_same_nodes_keep_their_own_values() {
    late::grammar! {
        grammar Split;
        allow ambiguous;
        context calls: &mut usize;
        tree -> (usize, usize) = a:"x"[..=300] b:"x"* { *calls += 1; (a.len(), b.len()) };
    }
    let (text, mut calls) = ("x".repeat(300), 0);
    let forest = Split::parser().parse(&text).unwrap().forest();
    let values = forest.trees().map(|tree| Split::value_of(&tree.unwrap(), &text, &mut calls));
    let mut values: Vec<_> = values.map(Result::unwrap).collect();
    values.sort_unstable();
    assert_eq!(values, (0..=300).map(|count| (count, 300 - count)).collect::<Vec<_>>());
    assert_eq!(calls, 301);
}

#[test]
fn another_grammar_symbol_or_text_is_a_usage_error() {
    late::grammar! {
        grammar Other;
        phrase = "a";
    }
    let word = Phrases::parser().start(Phrases::WORD_RULE).parse("a").unwrap().tree().unwrap();
    assert_eq!(Phrases::value_of_word(&word, "a").unwrap(), "a");
    let other = Other::parse("a").unwrap().tree().unwrap();
    for error in [
        Phrases::value_of(&word, "a").unwrap_err(),
        Phrases::value_of(&other, "a").unwrap_err(),
        Phrases::value_of_word(&word, "b").unwrap_err(),
        Phrases::value_of_word(&word, "").unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Usage);
    }
}

late::grammar! {
    grammar Everything;

    ambiguity first;
    skip " ";
    left "+";
    left CALL;
    prefix "-" "+";
    postfix "!";

    all -> String = @at items:e* gap:gap { format!("{items:?}{gap:?}{at:?}") };
    gap -> Range<usize> = @at { at };
    e -> String
        = a:e "+" b:e                 { format!("({a}+{b})") }
        | #[prec(CALL)] a:e b:e       { format!("({a} {b})") }
        | op:("-" | "+") a:e          { format!("({op}{a})") }
        | a:e "!" again@at:"?"?       { format!("({a}!{again:?}{at:?})") }
        | g:gap items@at:list<e>      { format!("{g:?}{items:?}{at:?}") }
        | n:"n"[1..=2]                { n.concat() };
    list<T> -> Vec<T> = "[" T* %% "," "]";
}

proptest! {
    #[test]
    fn the_first_tree_has_the_value_of_the_parse(
        text in r"( ?(-?n(!\??)?|\[ ?(n\+? ?n, ?){0,2}(\[\])?\])( ?\+ ?n)?){0,5} ?",
    ) {
        let tree = Everything::parser().parse(&text).unwrap().tree().unwrap();
        assert_eq!(Everything::value_of(&tree, &text).unwrap(), Everything::parse(&text).unwrap());
    }
}

#[test]
fn a_deep_tree_needs_no_stack() {
    late::grammar! {
        grammar Depth;
        s -> usize = "(" inner:s? ")" { inner.map_or(1, |depth| depth + 1) };
    }
    let text = "(".repeat(100_000) + &")".repeat(100_000);
    let tree = Depth::parser().parse(&text).unwrap().tree().unwrap();
    assert_eq!(Depth::value_of(&tree, &text).unwrap(), 100_000);
}
