//! The ambiguity check against brute force: a proof is never false, an example has two trees, and a
//! short ambiguous input is never missed.

use super::oracle::Oracle;
use super::sample::{Sample, grammars, restricted_grammars};
use super::{Random, config};
use crate::ambiguity::proof::{Focus, Map, Race, conflicts};
use crate::{AmbiguityVerdict, Grammar, Parser};
use late_grammar::lr::{Automaton, Budget};
use proptest::prelude::*;

const SHORT: usize = 6;

/// Every sequence of at most `len` of the `letters`.
pub fn inputs(letters: &[u8], len: usize) -> Vec<Vec<u8>> {
    let mut all = vec![Vec::new()];
    for index in 0.. {
        if all[index].len() == len {
            break;
        }
        let shorter = all[index].clone();
        all.extend(letters.iter().map(|&letter| [&shorter[..], &[letter]].concat()));
    }
    all
}

fn has_two_trees(sample: &Sample, tokens: &[u8]) -> bool {
    let oracle = Oracle::new(sample, tokens);
    oracle.accepts() && oracle.count() != Some(1)
}

fn check_with_oracle(sample: &Sample) {
    let AmbiguityVerdict::Ambiguous(examples) = sample.compile().check_ambiguity() else {
        let gapless = sample.restricted.as_ref().map(|_| sample.with_gaps(0));
        for sample in gapless.iter().chain([sample]) {
            let missed = inputs(b"abc", SHORT).into_iter().find(|it| has_two_trees(sample, it));
            assert_eq!(missed.map(|tokens| sample.text(&tokens)), None);
        }
        return;
    };
    assert!(!examples.is_empty());
    for example in examples {
        let (mut tokens, mut gaps) = (Vec::new(), 0);
        for byte in example.text().bytes() {
            match byte {
                b' ' => gaps |= 1 << tokens.len(),
                token => tokens.push(token),
            }
        }
        assert!(has_two_trees(&sample.with_gaps(gaps), &tokens), "{}", example.text());
    }
}

/// A grammar with what the oracle lacks: precedence, groups, two entry points, and patterns that
/// share texts with each other and with a literal. Its texts are made of `+`, `*`, `x` and `y`.
pub fn notation(random: &mut Random) -> String {
    let mut pick = |choices: &[&'static str]| choices[random.below(choices.len())];
    let mut text = format!(
        r#"start s{}; token A = r"[xy]"; token B = {}; {} {}"#,
        pick(&["", ", e"]),
        pick(&[r#"r"y""#, r#"r"[y*]""#, r#"r"xy""#]),
        pick(&["", r#"left "+";"#, r#"right "+";"#, r#"nonassoc "+";"#]),
        pick(&["", r#"left "*";"#, r#"prefix "*";"#, r#"postfix "*";"#]),
    );
    let operators =
        [r#"e "+" e"#, r#"e "+" e"#, r#"e "*" e"#, r#""*" e"#, r#"e "*""#, r#"A "+" A"#];
    let atoms = ["A", "A", "B", r#""x""#, r#"A "*""#, "A B", r#"!"x" A"#, "A !B", r#"A "+" B"#];
    let elements = ["e", "e", "A", "B", "A?", "B*", r#""+""#, "", "", r#"!"+""#, "!A", "(A | e)"];
    let marks = ["", "", "#[prefer]"];
    for choices in [&operators[..], &operators, &atoms, &atoms] {
        text += &format!("\ne = {} {};", pick(&marks), pick(choices));
    }
    for _ in 0..2 {
        text += &format!("\ns = {} {} {};", pick(&marks), pick(&elements), pick(&elements));
    }
    text
}

/// Checks `grammar` with the parser's count in the oracle's place, and says whether it is proved.
fn check_with_parser(grammar: &Grammar, source: &str) -> bool {
    let is_ambiguous = |parser: &mut Parser, text: &str| {
        parser.parse(text).is_ok_and(|parse| parse.forest().count().unwrap() != 1)
    };
    let verdict = grammar.check_ambiguity();
    if let AmbiguityVerdict::Ambiguous(examples) = &verdict {
        for example in examples {
            let parser = &mut Parser::new(grammar).start(example.start());
            assert!(is_ambiguous(parser, example.text()), "{}\n{source}", example.text());
        }
        return false;
    }
    for &start in grammar.tables().starts.iter() {
        let parser = &mut Parser::new(grammar).start(grammar.handle(start));
        for text in inputs(b"+*xy", SHORT).into_iter().map(|it| String::from_utf8(it).unwrap()) {
            assert!(!is_ambiguous(parser, &text), "{text}\n{source}\n{verdict:?}");
        }
    }
    matches!(verdict, AmbiguityVerdict::Unambiguous)
}

/// A short example hides a false proof by folding, since it is found first. So ask the races directly.
fn check_folding(sample: &Sample) {
    let (grammar, budget) = (sample.compile(), || Budget(200_000));
    let tables = grammar.tables();
    let automaton = Automaton::new(tables, &tables.starts, &mut Budget(u64::MAX)).unwrap();
    let map = &Map::new(tables, &automaton);
    for conflict in conflicts(&automaton, &mut Budget(u64::MAX)).unwrap() {
        let race = Race::exact(map, &conflict, Focus::Wide, &mut budget());
        if let Ok(Some(_)) = race.and_then(|mut race| race.next_stretch(&mut budget())) {
            for kept in [1, 2] {
                assert_ne!(Race::never_meets(map, &conflict, kept, &mut budget()), Ok(true));
            }
        }
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn plain_grammars_get_a_true_verdict(sample in grammars()) {
        check_with_oracle(&sample);
    }

    #[test]
    fn so_do_those_with_guards_and_tight_and_preferred_rules(sample in restricted_grammars()) {
        check_with_oracle(&sample);
    }

    #[test]
    fn runs_that_meet_still_do_when_their_stacks_are_folded(sample in restricted_grammars()) {
        check_folding(&sample);
    }
}

#[test]
fn so_do_those_with_precedence_and_patterns_that_overlap() {
    let cases = config(300).cases;
    let (random, mut proved) = (&mut Random(cases.into()), 0);
    for _ in 0..cases {
        // Many are refused, for a precedence that has no effect.
        let source = notation(random);
        proved += source.parse().map_or(0, |it| u32::from(check_with_parser(&it, &source)));
    }
    assert!(proved > cases / 100, "{proved}");
}
