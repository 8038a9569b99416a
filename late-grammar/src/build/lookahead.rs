//! FIRST and FOLLOW, turned round: for each class, the nonterminals that it can begin and follow.
//!
//! Classes that stand in the same contexts, as most words of a lexicon do, share a *column*. One
//! pass over the grammar works out 64 columns, a bit each.

use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::graph::group;
use crate::tables::{Corner, Lists, Symbol};
use rustc_hash::FxHashMap;

/// What lookahead may cost. Past either bound, columns are merged: their sets are unions, which
/// rule out less but never too much.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Words in all sets.
    pub words: usize,
    /// Symbols and edges visited in all passes.
    pub steps: usize,
}

pub const BUDGET: Budget = Budget { words: 1 << 20, steps: 1 << 25 };

/// `lookahead_of` and `lookahead_sets` of the tables.
pub struct Lookahead {
    pub pair_of: Vec<u32>,
    pub sets: Vec<u64>,
}

/// Each set is `words` long.
pub fn sets(
    bnf: &Bnf,
    analysis: &Analysis,
    corners: &Lists<Corner>,
    classes: &Lists<Symbol>,
    words: usize,
    budget: Budget,
) -> Lookahead {
    let nonterminals = bnf.nonterminals.len();
    // Only these rules put one symbol after another.
    let sequences: Vec<_> =
        bnf.rules.iter().map(|rule| &rule.rhs[..]).filter(|rhs| rhs.len() > 1).collect();
    let steps = nonterminals
        + analysis.begins.edges.values.len()
        + analysis.ends.edges.values.len()
        + sequences.iter().map(|rhs| rhs.len()).sum::<usize>();
    let passes = (budget.words / (128 * words)).min(budget.steps / steps).max(1);
    let column_of = columns(bnf, analysis, classes, 64 * passes);
    let columns = column_of.iter().max().map_or(0, |&last| last as usize + 1);
    let classes_of = group(columns, &column_of.iter().copied().zip(0u32..).collect::<Vec<_>>());

    let mut sets = Vec::new();
    let mut pairs = FxHashMap::default();
    let mut pair_of_column = Vec::with_capacity(columns);
    // By symbol. A terminal's bits stay set only during its pass.
    let mut first = vec![0u64; nonterminals + bnf.terminals.len()];
    let mut follow = vec![0u64; nonterminals];
    let mut block = vec![0; 64 * 2 * words];
    for base in (0..columns).step_by(64) {
        let width = (columns - base).min(64);
        let terminals = |bit: usize| {
            classes_of.get(base + bit).iter().flat_map(|&class| classes.get(class as usize))
        };
        for bit in 0..width {
            terminals(bit).for_each(|terminal| first[terminal.index()] |= 1 << bit);
        }
        let mut in_pass: Vec<_> = (0..width).flat_map(terminals).collect();
        in_pass.sort_unstable();
        in_pass.dedup();
        for terminal in &in_pass {
            for corner in corners.get(terminal.index()) {
                first[corner.premise.index()] |= first[terminal.index()];
            }
        }
        analysis.begins.gather(&mut first);
        for rhs in &sequences {
            let mut next = 0;
            for symbol in rhs.iter().rev() {
                let symbol = symbol.index();
                if symbol < nonterminals {
                    follow[symbol] |= next;
                }
                next = first[symbol] | if analysis.nullable[symbol] { next } else { 0 };
            }
        }
        analysis.ends.spread(&mut follow);

        let firsts = (0..).zip(first[..nonterminals].chunks(64));
        for (word, chunk) in firsts.chain((words..).zip(follow.chunks(64))) {
            for (bit, bits) in transpose(chunk).into_iter().enumerate() {
                block[bit * 2 * words + word] = bits;
            }
        }
        for pair in block.chunks(2 * words).take(width) {
            let next = pairs.len() as u32;
            pair_of_column.push(*pairs.entry(pair.to_vec()).or_insert_with(|| {
                sets.extend_from_slice(pair);
                next
            }));
        }
        first[..nonterminals].fill(0);
        follow.fill(0);
        in_pass.iter().for_each(|terminal| first[terminal.index()] = 0);
    }
    let pair_of = column_of.iter().map(|&column| pair_of_column[column as usize]).collect();
    Lookahead { pair_of, sets }
}

/// By class: its column, below `most`. Column 0 is kept for the classes whose sets are empty.
fn columns(bnf: &Bnf, analysis: &Analysis, classes: &Lists<Symbol>, most: usize) -> Vec<u32> {
    // A context is a number: the left side that a terminal begins, the nonterminal that it follows
    // or, after a nullable one, a number of its own.
    let nonterminals = bnf.nonterminals.len() as u32;
    let mut contexts = Vec::new();
    for rule in &bnf.rules {
        for (place, symbol) in rule.rhs.iter().enumerate() {
            let Some(terminal) = symbol.0.checked_sub(nonterminals) else { continue };
            let context = match rule.rhs[..place].last() {
                None => rule.lhs.0,
                Some(before) if before.0 >= nonterminals => continue,
                Some(before) if !analysis.nullable[before.index()] => nonterminals + before.0,
                Some(_) => 2 * nonterminals + contexts.len() as u32,
            };
            contexts.push((terminal, context));
        }
    }
    contexts.sort_unstable();
    contexts.dedup();
    let contexts = group(bnf.terminals.len(), &contexts);

    let mut known = FxHashMap::default();
    let mut count = 0;
    let mut new_column = || {
        count += 1;
        (1 + (count - 1) % (most - 1)) as u32
    };
    let column = |class| match classes.get(class) {
        [] => 0,
        [_] if contexts.get(class).is_empty() => 0,
        [_] => *known.entry(contexts.get(class)).or_insert_with(&mut new_column),
        _ => new_column(),
    };
    (0..classes.count()).map(column).collect()
}

/// Bit `j` of word `i` becomes bit `i` of word `j`.
fn transpose(words: &[u64]) -> [u64; 64] {
    let mut square = [0; 64];
    square[..words.len()].copy_from_slice(words);
    let (mut width, mut mask) = (32, u64::from(u32::MAX));
    while width > 0 {
        let mut at = 0;
        while at < 64 {
            let swapped = (square[at] >> width ^ square[at + width]) & mask;
            square[at] ^= swapped << width;
            square[at + width] ^= swapped;
            at = (at + width + 1) & !width;
        }
        width /= 2;
        mask ^= mask << width;
    }
    square
}
