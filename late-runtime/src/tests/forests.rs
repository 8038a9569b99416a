//! Counts, trees, rankings and ambiguities against brute force, and the same from every engine.

use super::oracle::Oracle;
use super::sample::{Sample, grammars, padded_grammars, restricted_grammars};
use super::{Random, config, parsers};
use crate::{Folded, Forest, Format, Grammar, Node, Symbol, Tree};
use num_bigint::BigUint;
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::ops::Range;

const LISTED: usize = 40;

fn brackets(trees: &[Tree<'_>]) -> Vec<String> {
    trees.iter().map(Tree::to_string).collect()
}

fn listed<'t>(forest: &Forest<'t>, count: usize) -> Vec<Tree<'t>> {
    forest.trees().take(count).map(Result::unwrap).collect()
}

fn place(node: Node<'_>) -> (Symbol, Range<usize>) {
    (node.symbol(), node.tokens())
}

/// Every node's children are its rule's symbols, end to end, and the leaves spell the input.
fn check_shape(tree: &Tree<'_>, input: &[u8]) {
    let leaves: String =
        tree.nodes().filter(|node| node.is_token()).map(|node| node.text()).collect();
    assert_eq!(leaves.as_bytes(), input);
    let left = tree.root().walk().filter_map(|visit| match visit {
        crate::Visit::Enter(_) => None,
        crate::Visit::Leave(node) => Some(place(node)),
    });
    let (left, mut nodes) = (Vec::from_iter(left), tree.nodes().map(place));
    assert_eq!(nodes.len(), left.len());
    // Half from each end, so that they meet anywhere in a chain.
    let front = Vec::from_iter(nodes.by_ref().take(left.len() / 2));
    assert!(nodes.rev().chain(front.into_iter().rev()).eq(left.into_iter().rev()));
    for node in tree.nodes() {
        let Some(rule) = node.rule() else { continue };
        let symbols = rule.rhs().filter(|&symbol| !tree.grammar().name(symbol).starts_with('!'));
        assert!(node.children().map(|child| child.symbol()).eq(symbols), "{tree}");
        let children = Vec::from_iter(node.children().map(place));
        assert!(node.children().rev().map(place).eq(children.iter().rev().cloned()));
        assert!((0..).map_while(|index| node.child(index)).map(place).eq(children));
        assert!(node.children().all(|child| child.parent().map(place) == Some(place(node))));
        let end = node.children().try_fold(node.tokens().start, |at, child| {
            (child.tokens().start == at).then(|| child.tokens().end)
        });
        assert_eq!(end, Some(node.tokens().end), "{tree}");
        assert!(
            node.children().all(|child| node.span().start <= child.span().start
                && child.span().end <= node.span().end)
        );
    }
}

fn check_against_oracle(forest: &Forest<'_>, oracle: &Oracle<'_>, input: &[u8]) {
    let count = oracle.count();
    if count != Some(u128::MAX) {
        assert_eq!(
            forest.count().unwrap().to_string(),
            count.map_or("infinite".to_owned(), |count| count.to_string())
        );
    }
    let folded = forest.fold(|node, counts| {
        let product = |way: crate::Alternative<'_>| {
            way.children().fold(1_u128, |product, child| product.saturating_mul(counts[child]))
        };
        node.alternatives().map(product).reduce(u128::saturating_add).unwrap_or(1)
    });
    assert_eq!(folded.ok(), count);

    let (first, best) = (listed(forest, LISTED), forest.best(LISTED).unwrap());
    for trees in [&first, &best] {
        trees.iter().for_each(|tree| check_shape(tree, input));
        let distinct = BTreeSet::from_iter(brackets(trees)).len();
        assert_eq!(distinct as u128, count.unwrap_or(u128::MAX).min(LISTED as u128));
    }
    if count.is_some()
        && let Ok(all) = oracle.trees(f64::NEG_INFINITY)
    {
        let all: BTreeSet<_> = all.into_iter().map(|tree| tree.0).collect();
        assert_eq!(BTreeSet::from_iter(brackets(&listed(forest, usize::MAX))), all);
    }

    assert!(best.is_sorted_by(|a, b| a.log2_probability() >= b.log2_probability()));
    let best = &best[..best.len().min(8)];
    if let Ok(mut above) = oracle.trees(best[best.len() - 1].log2_probability() - 1e-9) {
        above.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (index, tree) in best.iter().enumerate() {
            let is_close = |score: f64| (tree.log2_probability() - score).abs() < 1e-9;
            assert!(is_close(above[index].1), "rank {index}");
            assert!(above.iter().any(|other| other.0 == tree.to_string() && is_close(other.1)));
        }
    }
    assert_eq!(forest.best(1).unwrap(), best[..1]);
    let total = forest.log2_probability().unwrap();
    assert!(total >= best[0].log2_probability() - 1e-9);
    if let Some(probability) = oracle.probability() {
        assert!(
            (total - probability.log2()).abs() < 1e-6,
            "{total} against {}",
            probability.log2()
        );
    }

    let ambiguities = forest.ambiguities().unwrap();
    let stretches = ambiguities.iter().map(|found| (found.tokens().start, found.tokens().end));
    assert_eq!(Vec::from_iter(stretches), Vec::from_iter(oracle.ambiguities()));
    for found in &ambiguities {
        let [first, second] = found.readings();
        assert_ne!(first, second);
        found.readings().iter().for_each(|tree| check_shape(tree, &input[found.tokens()]));
    }
}

/// What is summed over the chart, against the stored forest.
fn check_against_packed(forest: &Forest<'_>) {
    let (best, ranked) = (forest.best(1).unwrap(), forest.ranked().next().unwrap().unwrap());
    assert_eq!(best, std::slice::from_ref(&ranked));
    assert_eq!(best[0].log2_probability().to_bits(), ranked.log2_probability().to_bits());

    let folded = forest.fold(|node, values: &Folded<(BigUint, f64)>| {
        let ways = node.alternatives().map(|way| {
            let own = (BigUint::from(1_u8), way.rule().map_or(0.0, |rule| rule.weight().log2()));
            let children = way.children().map(|child| &values[child]);
            children.fold(own, |product, child| (product.0 * &child.0, product.1 + child.1))
        });
        let ratio = |a: f64, b: f64| if a == b { 1.0 } else { (-(a - b).abs()).exp2() };
        let add = |a: f64, b: f64| a.max(b) + (1.0 + ratio(a, b)).log2();
        ways.reduce(|a, b| (a.0 + b.0, add(a.1, b.1))).unwrap_or((1_u8.into(), 0.0))
    });
    let count = folded.as_ref().ok().map(|folded| folded.0.to_bytes_le());
    assert_eq!(forest.count().unwrap().to_bytes_le(), count);
    if let Ok((_, total)) = folded {
        let found = forest.log2_probability().unwrap();
        assert!(found == total || (found - total).abs() < 1e-9, "{found} against {total}");
    }
}

/// The same grammar, with each rule's weight drawn from `weights`.
fn reweighted(mut sample: Sample, weights: &[f64], random: &mut Random) -> Sample {
    sample.rules.iter_mut().for_each(|rule| rule.weight = weights[random.below(weights.len())]);
    sample
}

fn any_grammars() -> impl Strategy<Value = Sample> {
    prop_oneof![grammars(), restricted_grammars()]
}

fn check(sample: &Sample, lengths: &[usize], random: &mut Random) {
    let grammar = sample.compile();
    let mut parsers = parsers(&grammar, random);
    for &len in lengths {
        let input = sample.input(len, random);
        let (text, oracle) = (sample.text(&input), Oracle::new(sample, &input));
        let (tokens, mut reference) = (sample.tokens(&grammar, &text), None);
        for (name, parser) in parsers.iter_mut().filter(|_| oracle.accepts()) {
            let parse = parser.parse(&tokens).unwrap();
            let tree = parse.tree().unwrap();
            let forest = parse.forest();
            let trees = listed(&forest, 6);
            assert_eq!(trees[0], tree);
            if reference.is_none() && input.len() <= 9 {
                check_against_oracle(&forest, &oracle, &input);
            }
            if reference.is_none() {
                check_against_packed(&forest);
            }
            check_shape(&tree, &input);
            let found = (
                trees,
                forest.count().unwrap(),
                forest.best(1).unwrap(),
                forest.best(3).unwrap(),
                forest.log2_probability().unwrap().to_bits(),
                forest.nodes().unwrap().len(),
            );
            assert_eq!(
                reference.get_or_insert_with(|| found.clone()),
                &found,
                "{name} on {text:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn short_inputs(sample in grammars(), seed: u64) {
        check(&sample, &[0, 2, 4, 6, 14], &mut Random(seed));
    }

    #[test]
    fn guards_and_tight_and_preferred_rules(sample in restricted_grammars(), seed: u64) {
        check(&sample, &[0, 1, 2, 3, 4, 6, 14], &mut Random(seed));
    }

    #[test]
    fn equally_probable_trees(sample in any_grammars(), seed: u64) {
        let random = &mut Random(seed);
        check(&reweighted(sample, &[0.5, 0.5, 0.25], random), &[2, 4, 9], random);
    }

    /// Going round a cycle may cost nothing, and all the trees may be impossible.
    #[test]
    fn weights_of_one_and_zero_and_none(sample in any_grammars(), seed: u64) {
        let random = &mut Random(seed);
        let weights = [&[1.0][..], &[1.0, 0.5], &[1.0, 1.0, 0.5, 0.0]][random.below(3)];
        let sample = reweighted(sample, weights, random);
        let grammar = if weights == [1.0] { sample.compile_unweighted() } else { sample.compile() };
        let mut parsers = parsers(&grammar, random);
        for len in [0, 2, 4, 9] {
            let text = sample.text(&sample.input(len, random));
            let tokens = sample.tokens(&grammar, &text);
            for parse in parsers.iter_mut().filter_map(|(_, parser)| parser.parse(&tokens).ok()) {
                check_against_packed(&parse.forest());
            }
        }
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn inputs_of_several_words_of_origins(sample in grammars(), seed: u64) {
        check(&sample, &[68], &mut Random(seed));
    }

    #[test]
    fn several_words_of_nonterminals(sample in padded_grammars(58..200), seed: u64) {
        check(&sample, &[2, 6, 14], &mut Random(seed));
    }

    #[test]
    fn too_many_nonterminals_for_closures(sample in padded_grammars(4096..4160), seed: u64) {
        check(&sample, &[6], &mut Random(seed));
    }
}

/// Thousands of bits, in products and in sums whose terms are used more than once.
#[test]
fn huge_counts() {
    let cases = [
        (r#"s = (e ";")*; e = e "+" e | "x";"#, "x+x+x+x+x;".repeat(1200)),
        (r#"s = s p | p; p = "x" | "x" "x" | q; q = "x" | "x" "x" "x";"#, "x".repeat(3500)),
        (
            r#"s = h "," h | h "," g; g = h; h = p*; p = "x" | q; q = "x";"#,
            ["x"; 2].map(|x| x.repeat(4200)).join(","),
        ),
    ];
    for (notation, text) in cases {
        let grammar = Grammar::from_text(notation, Format::Late).unwrap();
        let forest = crate::Parser::new(&grammar).parse(&text).unwrap().forest();
        assert!(forest.count().unwrap().to_bytes_le().unwrap().len() > 512);
        check_against_packed(&forest);
        let mut threaded = crate::Parser::new(&grammar).threads(3);
        threaded.tuning.long_input = 1000;
        let shared = threaded.parse(&text).unwrap().forest().count();
        assert_eq!(shared.unwrap(), forest.count().unwrap());
    }
}
