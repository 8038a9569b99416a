//! `!x`, as far as plain rules.

use crate::{assert_error, bnf, messages, rules};
use late_grammar::source::Format::Late;

#[test]
fn equal_guards_share_a_helper_with_one_empty_rule() {
    let text =
        r#"token N = "n"; s = "a" !("b" | N) | "b" !(N | ("b" | N)) !"a"; #[tight] s = N !"a";"#;
    let expected = [
        r#"s -> <a> !(N | "b")"#,
        r#"s -> <b> !(N | "b") !"a""#,
        r#"s -> <N> !"a""#,
        r#"!(N | "b") ->"#,
        r#"!"a" ->"#,
    ];
    assert_eq!(rules(text, Late), expected);
    let guards = bnf(text).guards.into_iter();
    let numbers = guards.map(|it| (it.symbol.0, it.terminals.iter().map(|it| it.0).collect()));
    assert_eq!(Vec::from_iter(numbers), [(1, vec![3, 5]), (2, vec![4])]);
}

#[test]
fn a_token_in_a_guard_is_used() {
    assert_eq!(messages(r#"token N = "n"; s = ("a" !N)* !"b";"#, Late), [""; 0]);
}

#[test]
fn precedence_looks_through_guards() {
    let text = r#"left "+" "-"; e = !"y" e ("+" !"+" | "-") e !"x" | "n";"#;
    assert_eq!(rules(text, Late)[0], r#"e -> !"y" e ("+" !"+" | "-") e·1 !"x""#);
}

#[test]
fn each_misuse_is_one_error() {
    for (text, expected) in [
        (r#"s = !t "a"; t = "b";"#, "1:6 `!` cannot look at the rule `t`"),
        (r#"s = !("a" | t); t = "b";"#, "1:13 `!` cannot look at the rule `t`"),
        (r#"s = !nothing "a";"#, "1:6 `nothing` is not defined"),
        (r#"s = !("a" "b");"#, "1:6 `!` takes a literal, a token, or a choice"),
        (r#"s = !("a" | );"#, "1:6 `!` takes a literal"),
        (r#"s = !("a"?);"#, "1:7 `!` takes a literal"),
        (r#"s = !(!"a");"#, "1:7 `!` takes a literal"),
        (r#"s = !!"a";"#, "1:6 expected a name, a literal or `(`, found `!`"),
        (r#"s = "a" !;"#, "1:10 expected a name"),
        (r#"s = !"a"*;"#, "1:5 a `!` cannot be repeated"),
        (r#"s = (!"a")[3];"#, "1:5 a `!` cannot be repeated"),
        (r#"s = (!"a" !"b")?;"#, "1:5 a `!` cannot be repeated or optional"),
        (r#"s = x:(!"a");"#, "1:5 a `!` has no value to bind"),
    ] {
        assert_error(text, Late, expected);
    }
}
