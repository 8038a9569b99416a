//! The subset construction, from the network to the automaton.

use super::network::{Network, Owner};
use super::rows;
use crate::tables::{LexerState, LexerTables, continues_character};
use rustc_hash::FxHashMap;

/// A state of the automaton.
pub struct State {
    pub nodes: Vec<u32>,
    /// Whether it lies inside a character.
    pub is_inside: bool,
    /// By column: the next state. The dead state has none.
    pub moves: Vec<u32>,
}

/// No move tells the bytes of a column apart.
pub struct Columns {
    pub by_byte: Vec<u8>,
    /// How many there are between characters, and inside one.
    pub widths: [usize; 2],
}

/// An automaton whose states mean nothing yet.
pub struct Built {
    /// Only the moves are filled in.
    pub tables: LexerTables,
    /// By state: its nodes.
    pub subsets: Vec<Vec<u32>>,
    /// By mode: the index of its start.
    pub starts: Vec<u32>,
}

/// The automaton whose modes start at these nodes, unless it takes more than `bytes`.
pub fn build(network: &mut Network, starts: Vec<Vec<u32>>, bytes: usize) -> Option<Built> {
    let past_opener = network.add_node(Owner::PastOpener, false, Vec::new());
    let columns = columns(network);
    let modes = starts.len();
    let states = explore(network, starts, past_opener, &columns, bytes)?;
    rows::pack(network, columns, states, modes, bytes)
}

fn columns(network: &Network) -> Columns {
    let mut begins_column = [false; 257];
    for step in network.nodes.iter().flat_map(|node| &node.moves) {
        begins_column[usize::from(step.first)] = true;
        begins_column[usize::from(step.last) + 1] = true;
    }
    // The first bytes of longer characters are numbered on from ASCII.
    begins_column[0xc0] |= begins_column[0x80];
    let (mut by_byte, mut widths) = (Vec::new(), [0; 2]);
    for byte in 0..=u8::MAX {
        let width = &mut widths[usize::from(continues_character(byte))];
        *width += usize::from(*width == 0 || begins_column[usize::from(byte)]);
        by_byte.push((*width - 1) as u8);
    }
    Columns { by_byte, widths }
}

/// The dead state, the starts, and the sets of nodes that some text leads to.
fn explore(
    network: &Network,
    starts: Vec<Vec<u32>>,
    past_opener: u32,
    columns: &Columns,
    mut room: usize,
) -> Option<Vec<State>> {
    let new_state = |nodes: Vec<u32>| {
        let first_move = nodes.first().and_then(|&node| network.nodes[node as usize].moves.first());
        let is_inside = first_move.is_some_and(|step| continues_character(step.first));
        State { nodes, is_inside, moves: Vec::new() }
    };
    let mut states = Vec::from_iter([Vec::new()].into_iter().chain(starts).map(new_state));
    // The starts are left out, so that no text leads back to one.
    let mut numbers = FxHashMap::<Vec<u32>, u32>::default();
    let mut targets = vec![Vec::new(); 256];
    let mut state = 1;
    while let Some(State { nodes: subset, is_inside, .. }) = states.get(state) {
        let targets = &mut targets[..columns.widths[usize::from(*is_inside)]];
        room = room.checked_sub(size_of::<LexerState>() + 4 * (targets.len() + subset.len()))?;
        let is_deep = subset.iter().any(|&node| network.nodes[node as usize].owner == Owner::Deep);
        for &node in subset.iter().filter(|_| !is_deep) {
            for step in &network.nodes[node as usize].moves {
                let [first, last] =
                    [step.first, step.last].map(|it| columns.by_byte[usize::from(it)]);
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
        let mut moves = Vec::with_capacity(targets.len());
        for subset in &*targets {
            if subset != previous.0 {
                let number = match numbers.get(subset) {
                    Some(&number) => number,
                    None if subset.is_empty() => 0,
                    None => {
                        numbers.insert(subset.clone(), states.len() as u32);
                        states.push(new_state(subset.clone()));
                        states.len() as u32 - 1
                    }
                };
                previous = (subset, number);
            }
            moves.push(previous.1);
        }
        targets.iter_mut().for_each(Vec::clear);
        states[state].moves = moves;
        state += 1;
    }
    Some(states)
}
