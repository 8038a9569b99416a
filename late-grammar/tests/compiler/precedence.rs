//! The help for a precedence that has no effect.

use crate::messages;
use late_grammar::source::Format::Late;

#[track_caller]
fn assert_helps(text: &str, help: &str) {
    let found = messages(text, Late);
    assert!(!found.is_empty() && found.iter().all(|it| it.contains(help)), "{text}: {found:#?}");
}

#[test]
fn a_dangling_else_is_sent_to_the_guard() {
    for text in [
        r#"nonassoc "if"; nonassoc "else"; s = "if" s | "if" s "else" s | "n";"#,
        r#"right "then" "else"; s = "if" "c" "then" s "else" s | "n" | "if" "c" "then" s;"#,
        r#"right "if" "else"; s = "if" s ("else" s)? | "n";"#,
        r#"nonassoc LOW; nonassoc "else"; s = #[prec(LOW)] "if" s | "if" s "else" s | "n";"#,
        r#"right "if" "else"; s = branch | "n"; branch = "if" s | "if" s "else" s;"#,
        r#"prefix LOW; left "+"; e = #[prec(LOW)] "if" e ("else" e)? | e "+" e | "n";"#,
    ] {
        assert_helps(text, r#"with `!"else"`"#);
    }
    assert_helps(r#"left ","; s = t | t "," s; t = "n";"#, "must be the first declared operator");
}

#[test]
fn an_operand_behind_a_group_is_to_be_split_out() {
    for (level, alternative) in [
        ("LOW", r#"#[prec(LOW)] "if" e "then" e ("else" e | !"else")"#),
        ("LOW", r#"#[prec(LOW)] "try" e "!"?"#),
        ("LOW", r#"#[prec(LOW)] ("-" e | "~" e)"#),
        (r#""if""#, r#""if" e "then" e ("else" e | !"else")"#),
    ] {
        let text = format!(r#"prefix {level}; left "+"; e = {alternative} | e "+" e | "n";"#);
        assert_helps(&text, "split the alternative");
    }
    let closed = r#"prefix LOW; left "+"; e = #[prec(LOW)] "(" e (")" | "]") | e "+" e | "n";"#;
    assert_helps(closed, "must begin or end with `e` itself");
}
