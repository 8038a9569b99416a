//! `#[tight]` and `#[prefer]`, as far as plain rules.

use crate::{assert_error, bnf, messages, rules};
use late_grammar::bnf::Production;
use late_grammar::source::Format::Late;

/// The rules of `text` that `is_marked` holds for.
fn marked(text: &str, is_marked: fn(&Production) -> bool) -> Vec<String> {
    let all = rules(text, Late).into_iter().zip(bnf(text).rules);
    all.filter(|(_, rule)| is_marked(rule)).map(|(shown, _)| shown).collect()
}

#[test]
fn a_tight_definition_has_tight_helpers_of_its_own() {
    let text = r#"s = "a"+ "b"[2]; #[tight] s = "c" "a"+ "b"[2] t; t = "a"+;"#;
    let expected = [
        r#"s -> <c> "a"+ "b"[2] t"#,
        r#""a"+ -> <a>"#,
        r#""a"+ -> "a"+ <a>"#,
        r#""b"[1] -> <b>"#,
        r#""b"[2] -> "b"[1] <b>"#,
    ];
    assert_eq!(marked(text, |rule| rule.is_tight), expected);
    assert_eq!(marked(text, |rule| !rule.is_tight).len(), 6);
}

#[test]
fn precedence_keeps_the_marks() {
    let text = r#"prefix "-"; left "+"; left "*";
        #[tight] e = e "+" e | e "*" e | #[prefer] "-" e | "n";"#;
    assert_eq!(marked(text, |rule| !rule.is_tight), [""; 0]);
    let mut copies = rules(text, Late);
    copies.retain(|rule| rule.contains("<->"));
    assert_eq!(marked(text, |rule| rule.is_preferred), copies);
}

#[test]
fn a_preferred_cycle_is_an_error() {
    for text in [
        r#"s = "a" | #[prefer] s;"#,
        r#"s = "a" | #[prefer] "b"? t !"c"; t = s;"#,
        r#"s = | #[prefer] s s;"#,
        r#"left "+"; s = s "+" s | "a" | #[prefer] (s | "b");"#,
    ] {
        let found = messages(&format!("allow cycle; {text}"), Late);
        let expected = "`s` derives itself alone through this preferred alternative";
        assert!(matches!(&found[..], [only] if only.contains(expected)), "{text}: {found:?}");
    }
    assert_eq!(messages(r#"allow cycle; s = s | #[prefer] "a" | #[prefer] s s;"#, Late), [""; 0]);
}

#[test]
fn each_misuse_is_one_error() {
    for (text, expected) in [
        (r#"s = t; #[inline(always)] t = "a";"#, "1:10 there is no attribute `inline` (a rule can"),
        (r#"#[] s = "a";"#, "1:3 expected an attribute, found `]`"),
        (r#"#[tight(s)] s = "a";"#, "1:9 `tight` has no argument"),
        (r#"#[tight] #[tight] s = "a";"#, "1:10 `#[tight]` is written twice"),
        (r#"#[prefer] s = "a";"#, "1:1 `#[prefer]` belongs before an alternative"),
        (r#"s = #[tight] "a";"#, "1:5 `#[tight]` belongs before a rule (give this"),
        (r#"#[tight] token A = "a"; s = A;"#, "1:1 `#[tight]` belongs before a rule"),
        (r#"s = ("a" | #[prefer] "b");"#, "1:12 a group cannot hold `#[prefer]`"),
        (r#"s = "a" #[prefer];"#, "1:9 expected `;`, found `#` (an attribute begins"),
        (r#"words; #[tight] s = "a";"#, "1:17 a rule cannot be `#[tight]` in a grammar with"),
    ] {
        assert_error(text, Late, expected);
    }
}
