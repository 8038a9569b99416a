//! `lr` against `earley`, tree for tree and error for error, on grammars that it can mostly take.

use super::ambiguity::{inputs, notation};
use super::{Random, config};
use crate::{Engine, Generator, Grammar, Parser, Symbol};
use std::ops::Range;

/// What actions see of one rule: its number, its bytes, and those of its symbols.
type Seen = (u32, Range<usize>, Vec<Range<usize>>);

/// The tree of `text` and what its actions would see, or the error in full.
fn outcome(parser: &mut Parser, text: &str) -> Result<(String, Vec<Seen>), String> {
    let (grammar, start) = (parser.grammar().clone(), parser.start);
    let describe = |error: crate::Error| format!("{error} {:?}", error.expected());
    let verdict = parser.recognize(text).map_err(describe);
    let parse = parser.parse(text).map_err(describe);
    assert_eq!(verdict.err().as_ref(), parse.as_ref().err());
    let parse = parse?;
    let tree = parse.tree().unwrap();
    let places: Vec<_> = tree.nodes().map(|it| (it.symbol(), it.span(), it.tokens())).collect();

    let mut reductions =
        crate::parser::reductions(parse, &grammar, start, false).map_err(describe)?;
    let mut seen = Vec::new();
    while let Some(number) = reductions.next_rule() {
        let rule = grammar.rules().nth(number as usize).unwrap();
        let is_climb = rule.alternative().is_none() && !grammar.is_hidden(rule.lhs().id);
        let children = (0..rule.rhs().count()).map(|index| reductions.child(index));
        seen.extend((!is_climb).then(|| (number, reductions.span(), children.collect())));
    }
    Ok((format!("{tree} {places:?}"), seen))
}

/// Compares the engines on `texts`, and returns how many of those `lr` accepted on its own.
fn compare(grammar: &Grammar, start: Symbol, texts: &[String], source: &str) -> usize {
    let mut earley = Parser::new(grammar).start(start).engine(Engine::Earley);
    // `auto` guides that one's lexer, and must do so without the table.
    earley.tuning.free_actions = 0;
    let mut lr = Parser::new(grammar).start(start);
    lr.tuning.tokens_per_dotted_rule = 0;
    let accepts_alone = |text: &&String| {
        let found = outcome(&mut lr, text);
        assert_eq!(found, outcome(&mut earley, text), "{text:?}\n{source}");
        found.is_ok() && lr.stats().unwrap().engine() == "lr"
    };
    texts.iter().filter(accepts_alone).count()
}

/// Sentences of `grammar`, and each of them without one character.
fn sentences(grammar: &Grammar, random: &mut Random) -> Vec<String> {
    let mut generator = Generator::new(grammar).seed(random.below(1000) as u64);
    let whole: Vec<_> = (0..12).map(|_| generator.sentence().unwrap()).collect();
    let cut = |text: &String| {
        let at = random.below(text.len().max(1));
        text.chars().enumerate().filter(|it| it.0 != at).map(|it| it.1).collect()
    };
    let cut: Vec<_> = whole.iter().map(cut).collect();
    [whole, cut].concat()
}

/// Operators of every form on random levels, in contexts that allow different ones.
fn operators(random: &mut Random) -> String {
    let (mut levels, mut rules) = (String::new(), String::new());
    for sign in ["+", "*", "^", "!", "~", "<"].into_iter().take(2 + random.below(5)) {
        let (fixity, rule) = [
            ("left", r#"e "@" e"#),
            ("left", r#"e "@" e"#),
            ("right", r#"e "@" e"#),
            ("nonassoc", r#"e "@" e"#),
            ("prefix", r#""@" e"#),
            ("postfix", r#"e "@""#),
        ][random.below(6)];
        levels += &format!("{fixity} \"{sign}\";");
        rules += &format!(" | {}", rule.replace('@', sign));
    }
    let statement = [r#"(e ";")*"#, r#"e+ % ",""#, r#""x" "=" e | e"#, r#"("[" e? "]")+ e"#];
    let statement = statement[random.below(statement.len())];
    format!(r#"skip " "; {levels} s = {statement}; e = "x" | "(" e ")"{rules};"#)
}

#[test]
fn operands_climb_to_the_right_level() {
    let cases = config(150).cases as usize;
    let (random, mut alone) = (&mut Random(cases as u64), 0);
    for _ in 0..cases {
        let source = operators(random);
        // Prefix operators alone have no effect, which is an error.
        let Ok(grammar) = source.parse::<Grammar>() else { continue };
        alone += compare(&grammar, grammar.start(), &sentences(&grammar, random), &source);
    }
    assert!(alone > 10 * cases, "{alone}");
}

#[test]
fn guards_and_overlapping_patterns_give_the_same_results() {
    let cases = config(200).cases as usize;
    let (random, mut alone) = (&mut Random(cases as u64), 0);
    let texts = inputs(b"+*xy", 4).into_iter().map(|it| String::from_utf8(it).unwrap());
    let texts: Vec<_> = texts.collect();
    for _ in 0..cases {
        let source = notation(random);
        let Ok(grammar) = source.parse::<Grammar>() else { continue };
        for &start in grammar.tables().starts.iter() {
            alone += compare(&grammar, grammar.handle(start), &texts, &source);
        }
    }
    assert!(alone > cases / 2, "{alone}");
}

#[test]
fn conflicts_that_later_tokens_settle_need_no_chart() {
    let sources = [
        r#"skip " "; s = (a "x" "y" | b "x" "z")+; a = "n"; b = "n";"#,
        r#"skip " "; s = (target* "=" "n" | argument* "!")+ % ";"; target = "n"; argument = "n";"#,
        r#"skip " "; s = rule*; rule = "n" ":" ("n" | "(" s ")")*;"#,
        r#"skip " "; s = "[" s "]" | a | b "!"; a = "(" a ")" | "n"; b = "(" b ")" | "n";"#,
    ];
    for source in sources {
        let grammar: Grammar = source.parse().unwrap();
        let texts = sentences(&grammar, &mut Random(1));
        assert!(compare(&grammar, grammar.start(), &texts, source) >= 12, "{source}");
    }
}
