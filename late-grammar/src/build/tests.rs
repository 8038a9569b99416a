//! The tables of random grammars against their definitions, worked out naively.

use super::lookahead::{self, Budget};
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Matcher, Nonterminal, Production, Role, Terminal};
use crate::diagnostic::Span;
use crate::limits::GrammarLimits;
use crate::tables::{Class, Corner, DottedRule, Flags, Reading, Rule, Symbol, Tables};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;

type Set = BTreeSet<Symbol>;

/// Grammars over overlapping character ranges; the large ones need several words and passes.
fn grammars() -> impl Strategy<Value = Bnf> {
    prop_oneof![9 => (1..7u32, 1..6u32), 1 => (60..80u32, 60..90u32)].prop_flat_map(|(n, t)| {
        let rules = vec((0..n, vec(0..n + t, 0..5)), 0..3 * n as usize);
        (rules, vec((0..2 * t, 0..4u32), t as usize)).prop_map(move |(mut rules, ranges)| {
            rules.sort_by_key(|&(lhs, _)| lhs);
            let span = Span::default();
            let nonterminal =
                |index| Nonterminal { name: format!("N{index}"), span, role: Role::Written };
            let terminal = |((first, more), index): ((u32, u32), u32)| Terminal {
                name: format!("t{index}"),
                span,
                matcher: Matcher::Range(first, first + more),
            };
            let rule = |(lhs, rhs): (u32, Vec<u32>)| Production {
                lhs: Symbol(lhs),
                rhs: rhs.into_iter().map(Symbol).collect(),
                weight: None,
                alternative: Some(0),
                is_tight: false,
                is_preferred: false,
                span,
            };
            Bnf {
                reading: Reading::Characters,
                starts: vec![(Symbol(0), span)],
                nonterminals: (0..n).map(nonterminal).collect(),
                terminals: ranges.into_iter().zip(0..).map(terminal).collect(),
                rules: rules.into_iter().map(rule).collect(),
                ..Bnf::default()
            }
        })
    })
}

fn tables(bnf: &Bnf) -> Tables {
    super::tables(bnf, &Analysis::new(bnf), &GrammarLimits::default()).unwrap().0
}

fn nullable(bnf: &Bnf) -> Set {
    let mut set = Set::new();
    for _ in &bnf.nonterminals {
        let empty = bnf.rules.iter().filter(|rule| rule.rhs.iter().all(|it| set.contains(it)));
        set = empty.map(|rule| rule.lhs).collect();
    }
    set
}

/// By symbol: each `X` that it reaches in one step or more, a step being `A → α X β` with `α`, `β`
/// or both nullable.
fn reached(bnf: &Bnf, empty_before: bool, empty_after: bool) -> Vec<Set> {
    let nullable = nullable(bnf);
    let is_empty = |symbols: &[Symbol]| symbols.iter().all(|symbol| nullable.contains(symbol));
    let mut sets = vec![Set::new(); bnf.nonterminals.len() + bnf.terminals.len()];
    loop {
        let before = sets.clone();
        for rule in &bnf.rules {
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                if (!empty_before || is_empty(&rule.rhs[..at]))
                    && (!empty_after || is_empty(&rule.rhs[at + 1..]))
                {
                    sets[rule.lhs.index()].extend(before[symbol.index()].iter().chain([&symbol]));
                }
            }
        }
        if sets == before {
            return sets;
        }
    }
}

/// By class: the nonterminals that it can begin, and those that it can follow.
fn first_and_follow(bnf: &Bnf, tables: &Tables) -> Vec<[Set; 2]> {
    let (nullable, first, last) =
        (nullable(bnf), reached(bnf, true, false), reached(bnf, false, true));
    let mut follow = vec![Set::new(); first.len()];
    for rule in &bnf.rules {
        for (at, left) in rule.rhs.iter().enumerate() {
            for right in &rule.rhs[at + 1..] {
                for ending in last[left.index()].iter().chain([left]) {
                    follow[ending.index()].extend(first[right.index()].iter().chain([right]));
                }
                if !nullable.contains(right) {
                    break;
                }
            }
        }
    }
    let holders = |sets: &[Set], class| {
        let holds = |set: &Set| tables.classes.get(class).iter().any(|it| set.contains(it));
        (0..tables.nonterminals).map(Symbol).filter(|it| holds(&sets[it.index()])).collect()
    };
    (0..tables.classes.count()).map(|it| [holders(&first, it), holders(&follow, it)]).collect()
}

fn nth_set(sets: &[u64], index: usize, tables: &Tables) -> Set {
    let set = &sets[index * tables.set_words()..][..tables.set_words()];
    let bits = 0..64 * set.len() as u32;
    bits.filter(|&bit| set[bit as usize / 64] >> (bit % 64) & 1 == 1).map(Symbol).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn dotted_rules_are_sorted_and_linked(bnf in grammars()) {
        let tables = tables(&bnf);
        let mut dots = Vec::new();
        for (rule, index) in bnf.rules.iter().zip(0..) {
            let next = |dot: usize| rule.rhs.get(dot).map_or(u32::MAX, |symbol| symbol.0);
            dots.extend((0..=rule.rhs.len()).map(|dot| (next(dot), index, dot)));
            prop_assert!(tables.rhs(Rule(index)).eq(rule.rhs.iter().copied()));
            prop_assert!(tables.rules_of(rule.lhs).any(|it| it == Rule(index)));
        }
        dots.sort_unstable();
        let number = |rule, dot| {
            let found = dots.iter().position(|it| (it.1, it.2) == (rule, dot));
            found.map_or(DottedRule::NONE, |index| DottedRule(index as u32))
        };
        prop_assert_eq!(tables.dotted.len(), dots.len());
        let nullable = nullable(&bnf);
        let mut corners = vec![Vec::new(); tables.symbols() as usize];
        for ((&(next, index, dot), dotted), id) in dots.iter().zip(&tables.dotted[..]).zip(0..) {
            let rule = &bnf.rules[index as usize];
            prop_assert_eq!(dotted.rule, Rule(index));
            prop_assert_eq!(dotted.advanced, number(index, dot + 1));
            prop_assert_eq!(dotted.previous, number(index, dot.wrapping_sub(1)));
            if next == u32::MAX {
                prop_assert_eq!((dotted.symbol, id), (rule.lhs, tables.first_finished() + index));
                continue;
            }
            prop_assert_eq!(dotted.symbol, Symbol(next));
            prop_assert!(tables.waiting_for(Symbol(next)).contains(&id));
            if rule.rhs[..dot].iter().all(|symbol| nullable.contains(symbol)) {
                corners[next as usize].push(Corner { premise: rule.lhs, advanced: dotted.advanced, whole: u32::from(rule.rhs.len() == 1) });
            }
        }
        prop_assert_eq!(tables.corners, corners.into_iter().collect());
    }

    #[test]
    fn symbols_have_their_facts(bnf in grammars()) {
        let (tables, nullable) = (tables(&bnf), nullable(&bnf));
        let [first, last, alone] =
            [(true, false), (false, true), (true, true)].map(|(a, b)| reached(&bnf, a, b));
        for symbol in (0..tables.symbols()).map(Symbol) {
            let is_own = |sets: &[Set]| sets[symbol.index()].contains(&symbol);
            prop_assert_eq!(tables.is(symbol, Flags::NULLABLE), nullable.contains(&symbol));
            prop_assert_eq!(tables.is(symbol, Flags::CYCLIC), is_own(&alone));
            prop_assert_eq!(tables.is(symbol, Flags::RIGHT_RECURSIVE), is_own(&last));
            prop_assert!(tables.named(tables.name(symbol)).eq([symbol]));
        }
        for symbol in (0..tables.nonterminals).map(Symbol) {
            let nonterminals = ..Symbol(tables.nonterminals);
            let closure = first[symbol.index()].range(nonterminals).copied().chain([symbol]);
            prop_assert_eq!(nth_set(&tables.closures, symbol.index(), &tables), closure.collect());

            let (mut predicts, mut units) = (Set::new(), Vec::new());
            for (rule, index) in bnf.rules.iter().zip(0..).filter(|(rule, _)| rule.lhs == symbol) {
                let skipped = rule.rhs.iter().take_while(|it| nullable.contains(it)).count();
                predicts.extend(rule.rhs.iter().take(skipped + 1));
                if rule.rhs.len() == 1 && !tables.is_terminal(rule.rhs[0]) {
                    units.push(Rule(index));
                }
            }
            prop_assert!(tables.predicts.get(symbol.index()).iter().eq(predicts.range(nonterminals)));
            prop_assert_eq!(tables.unit_rules.get(symbol.index()), units);
        }
    }

    #[test]
    fn a_character_has_the_class_of_its_terminals(bnf in grammars()) {
        let tables = tables(&bnf);
        for code in 0..200 {
            let run = tables.character_starts.partition_point(|&start| start <= code) - 1;
            let Class(class) = tables.character_classes[run];
            let matching = bnf.terminals.iter().zip(tables.nonterminals..).filter(|(terminal, _)| {
                matches!(terminal.matcher, Matcher::Range(first, last) if (first..=last).contains(&code))
            });
            let matching: Vec<_> = matching.map(|(_, symbol)| Symbol(symbol)).collect();
            prop_assert_eq!(tables.classes.get(class as usize), matching);
        }
    }

    #[test]
    fn lookahead_is_exact_and_stays_sound_over_budget(bnf in grammars()) {
        let tables = tables(&bnf);
        let (analysis, tight) = (Analysis::new(&bnf), Budget { words: 0, steps: 0 });
        let merged = lookahead::sets(&bnf, &analysis, &tables.corners, &tables.classes, tables.set_words(), tight);
        prop_assert!(merged.sets.len() <= 64 * 2 * tables.set_words());
        let expected = first_and_follow(&bnf, &tables);
        for (class, sets) in expected.iter().enumerate() {
            for (half, set) in sets.iter().enumerate() {
                let index = |pair_of: &[u32]| 2 * pair_of[class] as usize + half;
                prop_assert_eq!(&nth_set(&tables.lookahead_sets, index(&tables.lookahead_of), &tables), set);
                prop_assert!(nth_set(&merged.sets, index(&merged.pair_of), &tables).is_superset(set));
            }
        }
        let distinct = BTreeSet::from_iter(expected).len();
        prop_assert_eq!(tables.lookahead_sets.len(), distinct * 2 * tables.set_words());
    }
}
