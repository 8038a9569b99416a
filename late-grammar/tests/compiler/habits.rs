//! What people write out of habit from other notations gets advice.

use crate::{messages, rules};
use late_grammar::source::Format::{Late, Nltk};

#[test]
fn each_habit_gets_one_error_with_advice() {
    for (format, text, advice) in [
        (Late, r#"s = "a" ["b"];"#, "an option is `x?`"),
        (Late, "s = [a-z];", "go in a `token` pattern"),
        (Late, "s = 'a'..='z';", "a range of characters"),
        (Late, r#"s = "a", "b";"#, "only spaces between"),
        (Late, r#"s = ("a" ~ "b")+;"#, "only spaces between"),
        (Late, r#"s = "a" / "b";"#, "`|` between"),
        (Late, r#"s = "a" => 1;"#, "without `=>`"),
        (Late, r#"s = &"a" "b";"#, "the only lookahead"),
        (Late, "s = <s>;", "its bare name"),
        (Late, r#"left "+", "-"; e = e "+" e | "n";"#, "the operators of a level"),
        (Late, r#"s = N; N = r"[0-9]+";"#, "looks like a pattern"),
        (Late, r#"s = r"-?\d+";"#, "looks like a pattern"),
        (Late, r#"s = "a"; skip = r"[ \t]+";"#, "looks like a pattern"),
        (Nltk, "S -> ‘a’", "straight quotes"),
        (Nltk, "S → 'a'", "the arrow is `->`"),
        (Nltk, "S -> (Det) 'a'", "no options"),
        (Nltk, "S -> NP[NUM=?n]", "feature grammars"),
    ] {
        let found = messages(text, format);
        assert!(matches!(&found[..], [only] if only.contains(advice)), "{text}: {found:?}");
    }
}

#[test]
fn text_that_only_resembles_a_pattern_is_a_literal() {
    assert_eq!(
        rules(r#"s = "[0-9]+" r"\section*" r"\[" r"[]*" r"a-z";"#, Late),
        [r"s -> <[0-9]+> <\section*> <\[> <[]*> <a-z>"]
    );
}
