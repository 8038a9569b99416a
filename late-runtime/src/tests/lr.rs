//! `lr` against `earley`, tree for tree and error for error, on grammars that it can mostly take.

use super::ambiguity::{inputs, notation};
use super::{Random, config};
use crate::input::Laps;
use crate::parser::{direct, reductions};
use crate::tree::{Plan, Read, Reductions};
use crate::{Engine, Generator, Grammar, Parser, Rule, Symbol};
use std::ops::Range;

/// What actions see of one rule: its number, its position, its bytes, and those of its symbols.
type Seen = (u32, usize, Vec<Range<usize>>);

/// All that an action of `rule` could read.
fn all_reads(rule: Rule) -> Vec<Read> {
    let len = rule.rhs().count() as u32;
    let children = (0..len).map(|index| Read::Bytes(index, index + 1));
    [Read::Position, Read::Bytes(0, len)].into_iter().chain(children).collect()
}

/// The index of the last terminal of `rule`.
fn last_token(grammar: &Grammar, rule: Rule) -> Option<usize> {
    Vec::from_iter(rule.rhs()).into_iter().rposition(|symbol| grammar.is_terminal(symbol))
}

fn plan<'a>(grammar: &Grammar, rule: Rule, reads: &'a [Read]) -> Plan<'a> {
    let is_climb = rule.alternative().is_none() && !grammar.is_hidden(rule.lhs().id);
    match last_token(grammar, rule) {
        _ if is_climb => Plan::NOTHING,
        Some(index) => Plan::with_token(index as u32, reads),
        None => Plan::new(reads),
    }
}

fn seen(grammar: &Grammar, mut reductions: Reductions<'_>) -> Vec<Seen> {
    let next = || {
        let number = reductions.next_rule()?;
        let rule = grammar.rules().nth(number as usize).unwrap();
        let token = last_token(grammar, rule).map(|index| (index, reductions.bytes()));
        let position = reductions.position();
        let bytes: Vec<_> = (0..=rule.rhs().count()).map(|_| reductions.bytes()).collect();
        assert!(token.is_none_or(|(index, token)| token == bytes[index + 1]));
        Some((number, position, bytes))
    };
    std::iter::from_fn(next).collect()
}

/// The tree of `text` and what its actions would see, or the error in full. If the direct way gives a
/// result, that must be the same, and it is counted in `directly`.
pub(super) fn outcome(
    parser: &mut Parser,
    text: &str,
    directly: &mut usize,
) -> Result<(String, Vec<Seen>), String> {
    let (grammar, start) = (parser.grammar().clone(), parser.start);
    let reads: Vec<_> = grammar.rules().map(all_reads).collect();
    let plans = grammar.rules().zip(&reads).map(|(rule, reads)| plan(&grammar, rule, reads));
    let plans: Vec<_> = plans.collect();
    let describe = |error: crate::Error| format!("{error} {:?}", error.expected());
    let verdict = parser.recognize(text).map_err(describe);
    let parse = parser.parse(text).map_err(describe);
    assert_eq!(verdict.err().as_ref(), parse.as_ref().err());
    let outcome = parse.and_then(|parse| {
        let tree = parse.tree().unwrap();
        let places: Vec<_> = tree.nodes().map(|it| (it.symbol(), it.span(), it.tokens())).collect();
        let reductions =
            reductions(parse, &grammar, start, &plans, &crate::tree::Actions::NONE, false)
                .map_err(describe)?;
        Ok((format!("{tree} {places:?}"), seen(&grammar, reductions)))
    });

    if let Some(found) = direct(grammar.tables(), start.id, &parser.tuning, &plans, text) {
        assert_eq!(Ok(&seen(&grammar, found)), outcome.as_ref().map(|it| &it.1), "{text:?}");
        *directly += 1;
    }
    outcome
}

/// Compares the engines on `texts`, and returns how many of those `lr` accepted on its own.
fn compare(grammar: &Grammar, start: Symbol, texts: &[String], source: &str) -> usize {
    let mut earley = Parser::new(grammar).start(start).engine(Engine::Earley);
    // `auto` guides that one's lexer, and must do so without the table.
    earley.tuning.free_actions = 0;
    let mut lr = Parser::new(grammar).start(start);
    lr.tuning.tokens_per_dotted_rule = 0;
    let (mut alone, mut directly) = (0, 0);
    for (index, text) in texts.iter().enumerate() {
        // Laps that end everywhere.
        lr.tuning.unguided_bytes = [256, 1, 3, 0][index % 4];
        let found = outcome(&mut lr, text, &mut directly);
        assert_eq!(found, outcome(&mut earley, text, &mut 0), "{text:?}\n{source}");
        alone += usize::from(found.is_ok() && lr.stats().unwrap().engine() == "lr");
    }
    assert_eq!(directly, if Laps::suit(grammar.tables()) { alone } else { 0 }, "{source}");
    alone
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

/// A refused keyword has reduced an empty rule over a symbol that the name then needs. Long strings and
/// conflicts leave the direct way and come back, over many chunks.
#[test]
fn values_go_on_directly_after_hard_tokens() {
    let source = r#"skip " +"; skip nested "(*" "*)"; token N = "[a-z]+", LONG = from "<" to ">";
        s = statement*;
        statement = "1" pair "if" | "2" pair "!" | a "?" "+" | b "?" "-" | LONG;
        pair = word nothing; word = N N | N N N; nothing = ; a = "0"; b = "0";"#;
    let pieces = ["1 x y if", "2 x y if !", "2 x y!", "0?+", "0 (* *) ?-", "<1 2>", "(**)"];
    let random = &mut Random(1);
    // Plain tokens earn the steps that hard ones take.
    let mut piece = || format!("{} 2 a b c ! ", pieces[random.below(pieces.len())]);
    let text = |count| (0..count).map(|_| piece()).collect();
    let texts = [2000, 100, 13, 8, 5, 3, 2, 1].map(text);
    let grammar: Grammar = source.parse().unwrap();
    assert_eq!(compare(&grammar, grammar.start(), &texts, source), texts.len());
}
