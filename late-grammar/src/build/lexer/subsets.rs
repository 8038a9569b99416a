//! The subset construction, from the network to the flat tables.

use super::network::{Network, Owner};
use crate::tables::{LexerState, LexerTables};
use rustc_hash::FxHashMap;

/// The moves of the automaton and the nodes of each state, unless it takes more than `bytes`.
pub fn build(network: &mut Network, bytes: usize) -> Option<(LexerTables, Vec<Vec<u32>>)> {
    let past_opener = network.add_node(Owner::PastOpener, false, Vec::new());
    let columns = columns(network);
    let width = usize::from(columns[255]) + 1;
    let shift = width.next_power_of_two().trailing_zeros();
    let (mut subsets, moves) = explore(network, past_opener, &columns, shift, bytes)?;

    let has_match =
        |state: &usize| subsets[*state].iter().any(|&it| network.nodes[it as usize].matches);
    let (matching, mut order): (Vec<_>, Vec<_>) = (0..subsets.len()).partition(has_match);
    let first_match = (order.len() as u32) << shift;
    order.extend(matching);
    let mut renumbered = vec![0; order.len()];
    for (new, &old) in order.iter().enumerate() {
        renumbered[old] = (new as u32) << shift;
    }
    let mut sorted = vec![0; moves.len() + 256 - (1 << shift)];
    for (old, &new) in renumbered.iter().enumerate() {
        for column in 0..width {
            sorted[new as usize + column] = renumbered[moves[(old << shift) + column] as usize];
        }
    }
    let subsets = order.iter().map(|&old| std::mem::take(&mut subsets[old])).collect();
    let (columns, moves) = (columns.into(), sorted.into());
    Some((LexerTables { columns, shift, moves, first_match, ..LexerTables::default() }, subsets))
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
    past_opener: u32,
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
        if subset.last() == Some(&past_opener)
            || network.matching(subset).any(|owner| matches!(owner, Owner::Opener { .. }))
        {
            targets.iter_mut().filter(|it| !it.is_empty()).for_each(|it| it.push(past_opener));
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
