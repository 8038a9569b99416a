mod precedence;
mod repetitions;
mod trees;

use super::lower;
use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostic, Lint};
use crate::limits::GrammarLimits;
use crate::read::notation;

fn lower_within(text: &str, limits: &GrammarLimits) -> (Option<Bnf>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let model = notation::read(text, &mut diagnostics, limits);
    (lower(&model, &mut diagnostics, limits).map(|lowered| lowered.bnf), diagnostics)
}

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    lower_within(text, &GrammarLimits::default()).1
}

fn bnf(text: &str) -> Bnf {
    let (bnf, diagnostics) = lower_within(text, &GrammarLimits::default());
    bnf.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"))
}

fn weights(text: &str) -> Vec<Option<f64>> {
    bnf(text).rules.iter().map(|rule| rule.weight).collect()
}

#[test]
fn plain_rules_are_kept_and_sorted_by_left_side() {
    let bnf = bnf(r#"s = t "a"; t = ; s = s s;"#);
    let rules: Vec<_> = (bnf.rules.iter())
        .map(|rule| (rule.lhs.0, rule.rhs.iter().map(|it| it.0).collect(), rule.alternative))
        .collect();
    assert_eq!(rules, [(0, vec![1, 2], Some(0)), (0, vec![0, 0], Some(1)), (1, vec![], Some(0))]);
}

#[test]
fn a_repeated_alternative_counts_once() {
    let text = r#"s = "a" @ 0.5 | ("b" | 'b' | "c"i | "C"i) | ("a") @ 0.25 | "d";"#;
    let lints: Vec<_> = diagnostics(text).iter().map(|found| found.lint).collect();
    assert_eq!(lints, [Some(Lint::Repeated); 3]);
    assert_eq!(weights(text), [Some(0.75), None, None, None, None]);
    assert_eq!(bnf(text).rules[2].alternative, Some(3));
}

#[test]
fn equal_elements_share_a_helper() {
    let bnf = bnf(r#"s = ("a" t)* t? ("a" t)*; t = t? "b" | "c"[2] "c"[3];"#);
    let names: Vec<_> = bnf.nonterminals.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["s", "t", r#"("a" t)*"#, "t?", r#""c"[1]"#, r#""c"[2]"#, r#""c"[3]"#]);
}

#[test]
fn frequencies_are_normalised_for_each_left_side() {
    assert_eq!(weights(r#"s = "a" @ 0.5 | "b" @ 1;"#), [Some(0.5), Some(1.0)]);
    assert_eq!(
        weights(r#"s = t @ 3 | "b"; t = "c" @ 0.1 | "d" @ 0.1;"#),
        [0.75, 0.25, 0.5, 0.5].map(Some)
    );
    assert_eq!(weights(r#"s = t @ 1e308 | "b" @ 1e308; t = "c" @ 0;"#), [0.5, 0.5, 0.0].map(Some));
}

#[test]
fn every_mistake_is_reported_once() {
    let text = r#"expr = exrp exrp | term; term = ( "a" ; token X = 3; other = X Term"#;
    let found = diagnostics(text);
    let shown: Vec<_> = (found.iter())
        .map(|it| (&text[it.span.start as usize..it.span.end as usize], it.message.as_str()))
        .collect();
    let expected = [
        (";", "expected `)`, found `;`"),
        ("3", "expected a pattern in quotes, found `3`"),
        ("Term", "expected `;` after this"),
        ("exrp", "`exrp` is not defined"),
        ("Term", "`Term` is not defined"),
    ];
    assert_eq!(shown, expected);
    assert_eq!(found[3].help.as_deref(), Some("did you mean `expr`?"));
    assert_eq!(found[4].help.as_deref(), Some("did you mean `term`?"));
}

#[test]
fn a_file_cannot_hold_what_only_the_macro_can() {
    for text in [
        "s -> u8 = ;",
        "s = { 1; { 2 } };",
        "limit nesting = 1000000; s = ;",
        "ambiguity first; s = ;",
        "context names: &mut Names; s = ;",
        r#"grammar G = include "g.gr";"#,
    ] {
        let found = diagnostics(text);
        assert!(matches!(&found[..], [it] if it.message.starts_with("only `grammar!`")), "{text}");
    }
}

#[test]
fn literals_are_spelled_as_in_rust() {
    let bnf = bnf("s = \"\\t\\\\\\\"\\x41\\u{1_F600}\\\n  z\" r#\"\\\"\"# '\\'' /* /* ; */ */;");
    let names: Vec<_> = bnf.terminals.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["\t\\\"A😀z", "\\\"", "'"]);
    for bad in [r#""\d""#, r#""\x80""#, r#""\u{d800}""#, "'ab'", r#""a"x"#, "\"a", "r#\"a\"", "/*"]
    {
        assert_eq!(diagnostics(&format!("s = {bad};")).len(), 1, "{bad}");
    }
}

#[test]
fn limits_end_the_work_with_one_error() {
    let limits = GrammarLimits { size: 10_000, ..GrammarLimits::default() };
    for text in [
        format!("s = {}s{};", "(".repeat(200_000), ")".repeat(200_000)),
        format!("s = s{};", "?".repeat(200_000)),
        format!("s = {}s{};", "(".repeat(60), ")*".repeat(60)),
        r#"s = "a"[4000000000];"#.to_owned(),
        r#"s = "a"[..=9000];"#.to_owned(),
    ] {
        let (bnf, found) = lower_within(&text, &limits);
        assert!(bnf.is_none() && matches!(&found[..], [only] if only.is_limit), "{found:?}");
    }
}

proptest::proptest! {
    #[test]
    fn any_text_gives_rules_or_an_error_inside_it(
        text in r#"(left "\+";|prefix e;|token |start |w<T> = |w<|[T>!] |#\[(tight|prefer|prec\([eT]\))\]|[et] = |[et] |"\+" |\[[0-2]?\.\.=?[0-2]?\]|[()|;;?*+%@:{}"'\\é#r/1.,=-]){0,20}"#,
    ) {
        let (bnf, found) = lower_within(&text, &GrammarLimits::default());
        assert_eq!(bnf.is_none(), found.iter().any(Diagnostic::is_error));
        for Diagnostic { span, .. } in found {
            assert!(text.get(span.start as usize..span.end as usize).is_some());
        }
    }
}
