//! The ordered lexer against brute force, on random patterns that call each other, whole and in chunks.

use super::{Random, config};
use crate::{Grammar, Parser};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::fmt;

const RULES: usize = 4;

#[derive(Clone)]
enum Pattern {
    /// One of these letters.
    Set(&'static str),
    End,
    /// After a `(`, so that no pattern is left-recursive.
    Call(usize),
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
    Star(Box<Self>),
}

impl Pattern {
    fn random(depth: usize, random: &mut Random) -> Self {
        let kind = random.below(if depth == 0 { 8 } else { 20 });
        let mut part = || Self::random(depth - 1, random);
        match kind {
            0..5 => Self::Set(["a", "b", "é", "ab", "(aé"][kind]),
            5 => Self::End,
            6..8 => Self::Call(random.below(RULES)),
            8..14 => Self::Both(Box::new([part(), part()])),
            14..17 => Self::Either(Box::new([part(), part()])),
            _ => Self::Star(Box::new(part())),
        }
    }

    /// Where a match from the byte `at` can end. One that has passed a `\z` ends one past the text.
    fn ends(&self, rules: &[Rule], text: &str, at: usize) -> BTreeSet<usize> {
        let next = text.get(at..).and_then(|rest| rest.chars().next());
        match self {
            Self::Set(set) => next
                .filter(|&it| set.contains(it))
                .map(|it| at + it.len_utf8())
                .into_iter()
                .collect(),
            Self::End => next.is_none().then_some(text.len() + 1).into_iter().collect(),
            Self::Call(rule) if next == Some('(') => rules[*rule].pattern.ends(rules, text, at + 1),
            Self::Call(_) => BTreeSet::new(),
            Self::Both(parts) => {
                let middles = parts[0].ends(rules, text, at).into_iter();
                middles.flat_map(|middle| parts[1].ends(rules, text, middle)).collect()
            }
            Self::Either(parts) => parts.iter().flat_map(|it| it.ends(rules, text, at)).collect(),
            Self::Star(part) => {
                (at..=text.len() + 1).fold(BTreeSet::from([at]), |mut ends, middle| {
                    if ends.contains(&middle) {
                        ends.extend(part.ends(rules, text, middle));
                    }
                    ends
                })
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(set) => write!(f, "[{set}]"),
            Self::End => f.write_str(r"\z"),
            Self::Call(rule) => write!(f, r"\((?&T{rule})"),
            Self::Both(parts) => write!(f, "{}{}", parts[0], parts[1]),
            Self::Either(parts) => write!(f, "({}|{})", parts[0], parts[1]),
            Self::Star(part) => write!(f, "({part})*"),
        }
    }
}

struct Rule {
    pattern: Pattern,
    is_skipped: bool,
}

/// The end and the rule of each token; no rule for a stray character.
fn brute_force(rules: &[Rule], text: &str) -> Vec<(usize, Option<String>)> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(next) = text[at..].chars().next() {
        let ends = (0..RULES)
            .rev()
            .filter_map(|rule| Some((rules[rule].pattern.ends(rules, text, at).pop_last()?, rule)));
        let best = ends.filter(|it| it.0 > at).max_by_key(|it| it.0);
        at = best.map_or(at + next.len_utf8(), |it| it.0.min(text.len()));
        if best.is_none_or(|it| !rules[it.1].is_skipped) {
            tokens.push((at, best.map(|it| format!("T{}", it.1))));
        }
    }
    tokens
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn the_longest_match_and_then_the_first_rule_wins(seed: u64) {
        let random = &mut Random(seed);
        let rules = [(); RULES].map(|()| Rule { pattern: Pattern::random(3, random), is_skipped: random.below(4) == 0 });
        let (mut notation, mut tokens) = ("lexer ordered; token OWN;".to_owned(), "OWN".to_owned());
        for (index, Rule { pattern, is_skipped }) in rules.iter().enumerate() {
            notation += &format!(r#"{} T{index} = r"{pattern}";"#, if *is_skipped { "skip" } else { "token" });
            tokens.extend((!is_skipped).then(|| format!(" | T{index}")));
        }
        let grammar: Grammar = format!("{notation} all = ({tokens})*;").parse().unwrap();
        let mut parser = Parser::new(&grammar);
        for len in 0..14 {
            let text: String = (0..len).map(|_| ['a', 'b', 'é', '(', '('][random.below(5)]).collect();
            let listed = |tokens: &crate::Tokens<'_>| -> Vec<_> {
                let name = |symbol| grammar.name(symbol).to_owned();
                tokens.iter().map(|it| (it.span().end, it.terminals().next().map(name))).collect()
            };
            let wanted = brute_force(&rules, &text);
            prop_assert_eq!(&listed(&parser.tokenize(&text).unwrap()), &wanted, "{} on {}", notation, text);

            let mut input = parser.incremental().unwrap();
            let fed = text.as_bytes().chunks(1 + random.below(3)).try_for_each(|it| input.feed(it));
            let fed = fed.and_then(|()| Ok(listed(input.parse()?.tokens())));
            let is_accepted = wanted.iter().all(|it| it.1.is_some());
            prop_assert_eq!(fed.ok(), is_accepted.then_some(wanted), "{} on {}", notation, text);
        }
    }
}
