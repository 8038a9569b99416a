//! Packs the automaton's moves, as [`LexerTables::moves`] describes.

use super::network::Network;
use super::subsets::{Built, Columns, State};
use crate::tables::{LexerState, LexerTables};

/// Packs `states`, which begin with the dead one and a start for each of the `modes`, unless that takes
/// more than `bytes`.
pub fn pack(
    network: &Network,
    columns: Columns,
    states: Vec<State>,
    modes: usize,
    bytes: usize,
) -> Option<Built> {
    let slots = |state: &State, shift: u32| state.moves.len().div_ceil(1 << shift).max(1);
    let size = |shift: u32| {
        let slots: usize = states.iter().map(|state| slots(state, shift)).sum();
        slots * (size_of::<LexerState>() + (size_of::<u32>() << shift))
    };
    let [between, inside] = columns.widths.map(|width| width.next_power_of_two().trailing_zeros());
    // A state that takes several slots leaves gaps in every table by state, which must be worth it.
    let widest = between.max(inside);
    let shift = if 3 * size(inside) < 2 * size(widest) { inside } else { widest };
    if size(shift) > bytes {
        return None;
    }

    let matches = |state: &State| network.matching(&state.nodes).next().is_some();
    let is_final = |state: &State| matches(state) && state.moves.iter().all(|&target| target == 0);
    let mut order = Vec::from_iter(0..states.len());
    order.sort_by_cached_key(|&old| {
        let state = &states[old];
        (matches(state), is_final(state), state.is_inside)
    });
    let (mut places, mut end) = (vec![0; states.len()], 0);
    for &old in &order {
        places[old] = end;
        end += (slots(&states[old], shift) as u32) << shift;
    }
    let first = |test: &dyn Fn(&State) -> bool| {
        order.iter().find(|&&old| test(&states[old])).map_or(end, |&old| places[old])
    };
    let (first_inside, first_match) = (first(&|it| it.is_inside || matches(it)), first(&matches));
    let first_final = first(&is_final);

    let mut moves = vec![0; end as usize + 256 - (1 << shift)];
    let mut subsets = vec![Vec::new(); end as usize >> shift];
    for (state, &place) in states.into_iter().zip(&places) {
        for (cell, &target) in moves[place as usize..].iter_mut().zip(&state.moves) {
            *cell = places[target as usize];
        }
        subsets[place as usize >> shift] = state.nodes;
    }
    let (columns, moves) = (columns.by_byte.into(), moves.into());
    let tables = LexerTables {
        columns,
        shift,
        moves,
        first_inside,
        first_match,
        first_final,
        ..Default::default()
    };
    Some(Built {
        tables,
        subsets,
        starts: places[1..=modes].iter().map(|it| it >> shift).collect(),
    })
}
