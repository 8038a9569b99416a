use crate::base::Random;
use crate::{Engine, ErrorKind, Format, Generator, Grammar, Limit, Limits, Parser};
use std::collections::BTreeSet;

fn sentences(generator: &mut Generator, count: usize) -> Vec<String> {
    (0..count).map(|_| generator.sentence().unwrap()).collect()
}

fn assert_accepted(grammar: &Grammar, sentences: &[String], max_tokens: usize) {
    let mut parser = Parser::new(grammar).engine(Engine::Earley);
    for sentence in sentences {
        let parse = parser.parse(sentence).unwrap_or_else(|error| panic!("{sentence:?}: {error}"));
        assert!(parse.tokens().len() <= max_tokens, "{sentence:?}");
    }
}

/// Rules over three nonterminals and `terminals`, with empty rules and cycles as they come.
fn random_rules(random: &mut Random, terminals: &[&str]) -> Vec<(char, String)> {
    let symbols = [&["A", "B", "C"], terminals].concat();
    let rule = |lhs| {
        let rhs = (0..random.below(4)).map(|_| symbols[random.below(symbols.len())]);
        (lhs, Vec::from_iter(rhs).join(" "))
    };
    "AAABBCC".chars().map(rule).collect()
}

#[test]
fn every_sentence_of_a_random_grammar_is_accepted() {
    let mut checked = 0;
    for seed in 0..240 {
        let random = &mut Random(seed);
        let (format, header, terminals) = match seed % 4 {
            0 => (Format::Late, "words;", [r#""a""#, r#""é""#, r#""(""#]),
            1 => (Format::Late, r#"skip " +"; token N = "[a-z]+";"#, ["N", r#""if""#, r#""=""#]),
            2 => (Format::Late, r#"token N = "[0-9]+é?;";"#, ["N", r#""<""#, r#""<=""#]),
            _ => (Format::Abnf, "", ["%x00-10FFFF", "%xD7FF-E000", r#""k""#]),
        };
        let line = |(lhs, rhs): (char, String)| match format {
            Format::Abnf => format!("{lhs} =/ \"\" {rhs}\n"),
            _ => format!("{lhs} = {rhs};"),
        };
        let mut text: String = random_rules(random, &terminals).into_iter().map(line).collect();
        for name in ["A", "B", "C"] {
            text = text.replacen(&format!("{name} =/"), &format!("{name} ="), 1);
        }
        let Ok(grammar) = Grammar::from_text(&format!("{header}{text}"), format) else { continue };
        let mut generator = Generator::new(&grammar).seed(seed).max_tokens(27);
        assert_accepted(&grammar, &sentences(&mut generator, 3), 27);
        checked += 1;
    }
    assert!(checked > 180, "{checked}");
}

#[test]
fn a_seed_fixes_the_sentences() {
    let grammar = r#"skip " "; token N = "[0-9]+"; e = e "+" e | N;"#.parse().unwrap();
    let first = |seed| sentences(&mut Generator::new(&grammar).seed(seed).max_tokens(7), 3);
    assert_eq!(first(7)[..2], ["5836761 + 99049490 + 560 + 16930035", "302"]);
    assert_ne!(first(7), first(8));
}

#[test]
fn rules_are_chosen_by_weight() {
    let grammar = Grammar::from_text("9 S a\n1 S b", Format::Gr).unwrap();
    let all = sentences(&mut Generator::new(&grammar), 5000);
    let rare = all.iter().filter(|&sentence| sentence == "b").count();
    assert!((430..570).contains(&rare), "{rare}");
}

#[test]
fn every_sentence_that_fits_can_come() {
    let grammar = r#"s = s s s | "(" s ")" | ;"#.parse().unwrap();
    let all = BTreeSet::from_iter(sentences(&mut Generator::new(&grammar).max_tokens(5), 100));
    assert_eq!(Vec::from_iter(all), ["", "(())", "()", "()()"]);
}

#[test]
fn an_exponential_empty_derivation_is_not_followed_to_its_end() {
    let levels: String = (0..60).map(|n| format!("A{n} A{0} A{0}\n", n + 1)).collect();
    let grammar = Grammar::from_text(&format!("S A0 x\n{levels}A60"), Format::Gr).unwrap();
    assert_eq!(Generator::new(&grammar).sentence().unwrap(), "x");
}

#[test]
fn skipped_text_goes_in_only_where_it_helps() {
    for grammar in [
        r#"skip r"/\*\*/"; token W = "[a-z]+"; s = W W;"#,
        r#"skip " "; token W = "[a-z ]+"; token N = "[0-9]+"; s = W N N;"#,
        r##"skip r"\s+"; token C = r"#.*"; s = C "n" "n";"##,
        r#"skip " "; skip "\n"; token T = r"[^\n]+"; s = T T T;"#,
    ] {
        let grammar = grammar.parse().unwrap();
        assert_accepted(&grammar, &sentences(&mut Generator::new(&grammar), 20), 3);
    }
}

#[test]
fn a_literal_takes_another_case_where_only_that_is_read() {
    for grammar in [r#"s = !"ab" "ab"i;"#, r#"token Q = r"[a-z]+"; s = "ab"i Q;"#] {
        let grammar = grammar.parse().unwrap();
        assert_accepted(&grammar, &sentences(&mut Generator::new(&grammar), 5), 2);
    }
}

#[test]
fn printable_sentences_avoid_the_rules_that_need_control_characters() {
    let grammar =
        Grammar::from_text("s = 9(CRLF / HTAB / %x00-21 / %x7E-A1)", Format::Abnf).unwrap();
    let has_controls = |is_printable| {
        let all = sentences(&mut Generator::new(&grammar).printable(is_printable), 20);
        all.concat().contains(char::is_control)
    };
    assert!(has_controls(false) && !has_controls(true));
}

#[test]
fn a_grammar_without_a_fitting_sentence_is_an_error() {
    for (grammar, cause) in [
        (r#"s = "x"[51];"#, "of length 50 or less; its shortest has length 51"),
        ("token OWN; s = OWN;", "that can be written as text"),
        (r#"token W = "[a-z]+"; s = W W;"#, "in 512 attempts whose tokens the lexer keeps apart"),
    ] {
        let error = Generator::new(&grammar.parse().unwrap()).sentence().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_eq!(error.message(), format!("`s` has no sentence {cause}"));
    }
}

#[test]
fn limits_stop_a_sentence_that_grows() {
    let grammar = Grammar::from_text("1000 S S S\n1 S a", Format::Gr).unwrap();
    let generator = Generator::new(&grammar).max_tokens(usize::MAX);
    let error = generator.limits(Limits::new().memory(1 << 20)).sentence().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
}
