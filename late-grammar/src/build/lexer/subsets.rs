//! The subset construction, from the network to the flat tables.

use super::network::{Network, Owner};
use crate::build::classes::Classes;
use crate::tables::{LexerState, LexerTables, Symbol};
use rustc_hash::FxHashMap;

/// The automaton, unless it takes more than `bytes`.
pub fn build(network: &Network, classes: &mut Classes, bytes: usize) -> Option<LexerTables> {
    let columns = columns(network);
    let width = usize::from(columns[255]) + 1;
    let shift = width.next_power_of_two().trailing_zeros();
    let (subsets, moves) = explore(network, &columns, shift, bytes)?;

    let has_match =
        |state: &usize| subsets[*state].iter().any(|&it| network.nodes[it as usize].matches);
    let (matching, mut order): (Vec<_>, Vec<_>) = (0..subsets.len()).partition(has_match);
    let first_match = (order.len() as u32) << shift;
    order.extend(matching);
    let mut renumbered = vec![0; order.len()];
    for (new, &old) in order.iter().enumerate() {
        renumbered[old] = (new as u32) << shift;
    }
    let mut sorted = vec![0; moves.len()];
    for (old, &new) in renumbered.iter().enumerate() {
        for column in 0..width {
            sorted[new as usize + column] = renumbered[moves[(old << shift) + column] as usize];
        }
    }
    let (states, live): (Vec<_>, Vec<_>) =
        order.iter().map(|&old| describe(network, &subsets[old], classes)).unzip();
    let live = live.into_iter().collect();
    let (columns, moves) = (columns.into(), sorted.into());
    Some(LexerTables { columns, shift, moves, first_match, states: Vec::into(states), live })
}

/// By byte: its column. No move tells the bytes of a column apart.
fn columns(network: &Network) -> Vec<u8> {
    let mut begins_column = [false; 257];
    for step in network.nodes.iter().flat_map(|node| &node.moves) {
        begins_column[usize::from(step.first)] = true;
        begins_column[usize::from(step.last) + 1] = true;
    }
    let mut columns = vec![0; 256];
    for byte in 1..256 {
        columns[byte] = columns[byte - 1] + u8::from(begins_column[byte]);
    }
    columns
}

/// The sets of nodes that some text leads to, after the dead state and the start, and their moves.
fn explore(
    network: &Network,
    columns: &[u8],
    shift: u32,
    mut room: usize,
) -> Option<(Vec<Vec<u32>>, Vec<u32>)> {
    let mut subsets = vec![Vec::new(), network.starts.clone()];
    // The start is left out, so that no text leads back to it.
    let mut numbers = FxHashMap::<Vec<u32>, u32>::default();
    let mut moves = Vec::new();
    let mut targets = vec![Vec::new(); 1 << shift];
    let mut state = 0;
    while let Some(subset) = subsets.get(state) {
        room = room.checked_sub(size_of::<LexerState>() + 4 * ((1 << shift) + subset.len()))?;
        for &node in subset {
            for step in &network.nodes[node as usize].moves {
                let [first, last] = [step.first, step.last].map(|it| columns[usize::from(it)]);
                for targets in &mut targets[usize::from(first)..=usize::from(last)] {
                    targets.push(step.target);
                }
            }
        }
        // Moves keep the order of the starts, so equal subsets are equal without sorting.
        let mut previous: (&[u32], u32) = (&[], 0);
        for subset in &targets {
            if subset != previous.0 {
                let number = match numbers.get(subset) {
                    Some(&number) => number,
                    None if subset.is_empty() => 0,
                    None => {
                        numbers.insert(subset.clone(), subsets.len() as u32);
                        subsets.push(subset.clone());
                        subsets.len() as u32 - 1
                    }
                };
                previous = (subset, number);
            }
            moves.push(previous.1);
        }
        targets.iter_mut().for_each(Vec::clear);
        state += 1;
    }
    Some((subsets, moves))
}

/// What matches in `subset`, and the terminals that can match after more text.
fn describe(network: &Network, subset: &[u32], classes: &mut Classes) -> (LexerState, Vec<Symbol>) {
    let [mut literals, mut patterns, mut live] = [const { Vec::new() }; 3];
    let (mut skips, mut may_skip) = (0, 0);
    for node in subset.iter().map(|&node| &network.nodes[node as usize]) {
        match node.owner {
            _ if !node.matches => {}
            Owner::Literal(symbol) => literals.push(symbol),
            Owner::Pattern(symbol) => patterns.push(symbol),
            Owner::Skip => skips = 1,
        }
        match node.owner {
            _ if node.moves.is_empty() => {}
            Owner::Literal(symbol) | Owner::Pattern(symbol) => live.push(symbol),
            Owner::Skip => may_skip = 1,
        }
    }
    for symbols in [&mut literals, &mut patterns, &mut live] {
        symbols.sort_unstable();
        symbols.dedup();
    }
    let (literals, patterns) = (classes.of(&literals), classes.of(&patterns));
    (LexerState { literals, patterns, skips, may_skip }, live)
}
