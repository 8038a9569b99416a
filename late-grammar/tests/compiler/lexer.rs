//! The automaton against a regular-expression engine that shares none of its construction.

use crate::{assert_error, compile, tables};
use late_grammar::source::Format::Late;
use late_grammar::tables::{Class, Symbol, Tables};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use regex_automata::nfa::thompson::pikevm::PikeVM;

fn state_after(tables: &Tables, text: &[u8]) -> usize {
    text.iter().fold(1, |state, &byte| tables.lexer.step(state, byte))
}

fn names(tables: &Tables, symbols: &[Symbol]) -> Vec<String> {
    symbols.iter().map(|&symbol| tables.name(symbol).to_owned()).collect()
}

/// The literals, the patterns and the skips that match the whole of `text`.
fn matches(tables: &Tables, text: &str) -> Vec<String> {
    let index = state_after(tables, text.as_bytes());
    let state = tables.lexer.states[index];
    let class = |class: Class| names(tables, tables.classes.get(class.index()));
    let skip = (state.skip != 0).then(|| "skip".to_owned());
    let all: Vec<_> =
        class(state.literals).into_iter().chain(class(state.patterns)).chain(skip).collect();
    assert_eq!((index as u32) << tables.lexer.shift >= tables.lexer.first_match, !all.is_empty());
    all
}

fn patterns() -> impl Strategy<Value = String> {
    let atoms = ["a", "b", "é", "語", "[a-é]", "[^a]", r"\pL", r"\d", "(?i:É)", "(?-u:[ab])", "."];
    select(atoms.to_vec()).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let suffix = select(vec!["*", "+", "?", "{2}"]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| a + &b),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
            (inner, suffix).prop_map(|(a, suffix)| format!("({a}){suffix}")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_patterns_match_what_they_should(a in patterns(), b in patterns()) {
        let (a, b) = (format!("[aé]{a}"), format!("{b}[^b]"));
        let tables = tables(&format!("token A = r\"{a}\"; token B = r\"{b}\"; s = A B;"), Late);
        let oracle = |pattern| PikeVM::new(&format!("^(?:{pattern})$")).unwrap();
        let mut oracles = [("A", oracle(a)), ("B", oracle(b))].map(|(name, it)| (name, it.create_cache(), it));
        let mut texts = vec![String::new()];
        for index in 0..1 + 7 + 49 {
            texts.extend(['a', 'b', 'é', 'É', '語', '٣', '😀'].map(|it| format!("{}{it}", texts[index])));
        }
        for text in texts {
            let expected: Vec<_> = (oracles.iter_mut())
                .filter_map(|(name, cache, oracle)| oracle.is_match(cache, &text).then_some(*name))
                .collect();
            prop_assert_eq!(matches(&tables, &text), expected, "{}", text);
        }
    }
}

#[test]
fn live_terminals_are_those_that_more_text_can_match() {
    let text =
        r#"skip r"--[a-z]*;"; token N = r"-?[0-9]{1,2}|xy[^\s\S]"; token E; s = N E "-" "->" "é";"#;
    let tables = tables(text, Late);
    let live = |text: &[u8]| {
        let state = state_after(&tables, text);
        (
            names(&tables, tables.lexer.live.get(state)).join(" "),
            tables.lexer.states[state].may_skip,
        )
    };
    assert_eq!(live(b""), ("N - -> é".into(), 1));
    assert_eq!(live(b"-"), ("N ->".into(), 1));
    assert_eq!(live(b"-1"), ("N".into(), 0));
    assert_eq!(live(b"-12"), (String::new(), 0));
    assert_eq!(live(b"\xc3"), ("é".into(), 0));
    assert_eq!(state_after(&tables, b"x"), 0, "a path that cannot match is dead at once");
    assert_eq!(matches(&tables, "--a;"), ["skip"]);
}

#[test]
fn every_alternative_of_a_pattern_counts() {
    let tables = tables(r#"token T = "a|ab"; token U = "[a-z]+"; s = T U "ab";"#, Late);
    assert_eq!(matches(&tables, "ab"), ["ab", "T", "U"]);
}

#[test]
fn a_lazy_quantifier_stops_at_the_first_end() {
    let tables = tables(r#"skip r"/\*(?s:.)*?\*/"; token T = "/.*"; s = T;"#, Late);
    assert_eq!(matches(&tables, "/* é\n*/"), ["skip"]);
    assert_eq!(matches(&tables, "/* a */"), ["T", "skip"]);
    assert_eq!(matches(&tables, "/* a */ b /* c */"), ["T"]);
}

#[test]
fn literals_match_in_either_spelling_and_case() {
    let tables = tables(r#"s = "café" "Été"i;"#, Late);
    assert_eq!(matches(&tables, "cafe\u{301}"), ["café"]);
    assert_eq!(matches(&tables, "CAFÉ"), [""; 0]);
    for text in ["été", "ÉTÉ", "e\u{301}TE\u{301}"] {
        assert_eq!(matches(&tables, text), ["Été"]);
    }
}

#[test]
fn a_pattern_may_tell_many_characters_apart() {
    for count in [127, 128, 300] {
        let words: Vec<_> = ('一'..).take(count).map(|it| format!("{it}{it}")).collect();
        let tables = tables(&format!("token T = \"{}\"; s = T;", words.join("|")), Late);
        assert!(words.iter().all(|word| matches(&tables, word) == ["T"]));
        assert_eq!(matches(&tables, "一丁"), [""; 0]);
    }
}

#[test]
fn a_faulty_pattern_is_an_error_that_names_its_token() {
    for (pattern, fault) in [
        ("-*", "can match the empty text"),
        ("a*?", "can match the empty text"),
        (r"a[^\s\S]", "matches no text at all"),
        (r"a\b", "has an assertion"),
        ("a(", "is not a valid regular expression: unclosed group, at its character 2"),
        ("a(?=b)", "is not a valid regular expression: look-around"),
        (r"(?-u:\xff)", "is not a valid regular expression"),
        ("((a{999}){999}){999}", "needs more than the `lexer_bytes` limit"),
    ] {
        let text = format!("token F = r\"{pattern}\"; s = F;");
        assert_error(&text, Late, &format!("1:11 the pattern of token `F` {fault}"));
        assert_eq!(compile(&text, Late).diagnostics[0].is_limit, fault.contains("limit"));
    }
    assert_error(r#"skip r"\s*"; s = "a";"#, Late, "1:6 this `skip` pattern can match the empty");
}
