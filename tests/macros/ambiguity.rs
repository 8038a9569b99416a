//! Grammars that must compile without a word about ambiguity, since a warning here is an error.
//! Those that must not are in `rejected/`.

use late::ErrorKind;

#[test]
fn only_an_entry_point_with_a_type_is_searched() {
    late::grammar! {
        grammar Mixed;
        start one, pairs;
        one -> u8 = "x" { 1 };
        pairs = pairs pairs | "x";
    }
    assert_eq!(Mixed::parse("x").unwrap(), 1);
    assert_eq!(Mixed::parse_pairs("xxx").unwrap().forest().count().unwrap(), 2);
}

#[test]
fn an_unknown_verdict_gives_no_warning() {
    late::grammar! {
        grammar Branches;
        elses -> u8 = #[prefer] "if" elses | "if" elses "else" elses { 1 } | "go" { 0 };
    }
    assert_eq!(Branches::parse("ififgoelsego").unwrap(), 1);
}

#[test]
fn a_proof_can_be_demanded_of_an_included_file() {
    late::grammar! {
        grammar Vector = include "grammars/vector.late";
        ambiguity none;
    }
    assert_eq!(Vector::parse("?").unwrap_err().kind(), ErrorKind::Rejected);
}

#[cfg(feature = "load")]
#[test]
fn a_grammar_from_the_macro_can_be_checked_at_run_time() {
    late::grammar! {
        grammar Pairs;
        pair = "x" | pair pair;
    }
    let late::AmbiguityVerdict::Ambiguous(inputs) = Pairs::grammar().check_ambiguity() else {
        panic!("`xxx` has two trees");
    };
    assert_eq!((inputs[0].text(), inputs[0].start()), ("xxx", Pairs::PAIR));
    assert!(inputs[0].diagnostic().render().contains("2 | pair -> pair pair"));
}

#[test]
fn a_greedy_grammar_gives_the_value_of_its_first_tree() {
    late::grammar! {
        grammar Pieces;
        ambiguity greedy;
        pieces -> Vec<&'input str> = piece*;
        piece = "a" "b" | "a" | "b" "c"? | "c";
    }
    assert_eq!(Pieces::parse("abcbc").unwrap(), ["ab", "c", "bc"]);
}
