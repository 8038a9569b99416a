//! The first tree of `ambiguity greedy` against a search through all the trees.

use super::sample::{Sample, restricted_grammars};
use super::{Random, config, parsers};
use crate::{Grammar, Node, Rule, Symbol, Tree};
use late_grammar::tables::Flags;
use proptest::prelude::*;
use std::collections::BTreeSet;

const MOST_TREES: usize = 200;

/// Whether `from` can begin with `to`, going by the first symbols of rules.
fn begins_with(grammar: &Grammar, from: Symbol, to: Symbol) -> bool {
    let mut reached = vec![from];
    for _ in 0..grammar.rules().len() {
        let rules = grammar.rules().filter(|rule| reached.contains(&rule.lhs()));
        let firsts: Vec<_> = rules.filter_map(|rule| rule.rhs().next()).collect();
        reached.extend(firsts.into_iter().find(|first| !reached.contains(first)));
    }
    reached.contains(&to)
}

/// Adds the alternatives that `node` takes, in the order in which a parser with loops would choose them.
/// `rounds` says of each rule whether it is left-recursive.
fn choices(sample: &Sample, rounds: &[bool], node: Node<'_>, taken: &mut Vec<usize>) {
    const LEAVE: usize = usize::MAX;

    let Some(rule) = node.rule() else { return };
    let own =
        (0..sample.rules.len()).filter(|&it| [sample.rules[it].lhs] == node.name().as_bytes());
    let mut children = node.children();
    if rounds[rule.index()] {
        choices(sample, rounds, children.next().unwrap(), taken);
        assert_eq!(taken.pop(), Some(LEAVE));
    }
    taken.push(own.into_iter().nth(rule.alternative().unwrap()).unwrap());
    children.for_each(|child| choices(sample, rounds, child, taken));
    taken.push(LEAVE);
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn the_first_tree_makes_the_earliest_choices(sample in restricted_grammars(), seed: u64) {
        let random = &mut Random(seed);
        let plain = sample.compile();
        let greedy: Grammar = format!("ambiguity greedy; {sample:?}").parse().unwrap();
        let has_cycle = greedy.tables().flags.iter().any(|flags| flags.has(Flags::CYCLIC));
        let is_round = |rule: Rule<'_>| rule.rhs().next().is_some_and(|it| begins_with(&greedy, it, rule.lhs()));
        let (rounds, mut parsers) = (Vec::from_iter(greedy.rules().map(is_round)), parsers(&greedy, random));
        for len in 1..7 {
            let text = sample.text(&sample.input(len, random));
            let trees = |grammar: &Grammar| -> Vec<Tree<'_>> {
                let parse = crate::Parser::new(grammar).parse(sample.tokens(grammar, &text));
                let Ok(forest) = parse.map(|parse| parse.forest()) else { return Vec::new() };
                forest.trees().take(MOST_TREES).map(Result::unwrap).collect()
            };
            let all = trees(&greedy);
            let Some(first) = all.first() else { continue };
            for (name, parser) in &mut parsers {
                let tree = parser.parse(sample.tokens(&greedy, &text)).unwrap().tree().unwrap();
                prop_assert_eq!(tree.to_string(), first.to_string(), "{} on {}", name, text);
            }
            if all.len() < MOST_TREES {
                let shown = |trees: &[Tree<'_>]| BTreeSet::from_iter(trees.iter().map(Tree::to_string));
                prop_assert_eq!(shown(&all), shown(&trees(&plain)));
            }
            let earliest = all.iter().min_by_key(|tree| {
                let mut taken = Vec::new();
                choices(&sample, &rounds, tree.root(), &mut taken);
                taken
            });
            prop_assert!(has_cycle || earliest == Some(first), "{} is not {}", first, earliest.unwrap());
        }
    }
}
