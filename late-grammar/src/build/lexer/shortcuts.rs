//! The tables that only make the common tokens quicker. They follow from the others.

use crate::tables::{Class, LexerState, LexerTables};

/// Fills in `plain`, `firsts` and `space`. `empty` is the class with no terminals.
pub fn fill(tables: &mut LexerTables, empty: Class) {
    let shift = tables.shift;
    let shifted = |index: usize| (index as u32) << shift;
    let switches_mode = |index: usize| {
        tables.ordered.as_ref().is_some_and(|ordered| {
            let rule = ordered.winners[index].anywhere as usize;
            rule < ordered.yields.len() && !ordered.switches.get(rule).is_empty()
        })
    };
    let plain =
        |(index, state)| if switches_mode(index) { LexerTables::HARD } else { plain(state, empty) };
    tables.plain = tables.states.iter().enumerate().map(plain).collect();
    tables.firsts =
        (0..=u8::MAX).map(|byte| shifted(tables.step(LexerTables::START, byte))).collect();
    tables.space = space(tables).map_or(u32::MAX, shifted);
}

fn plain(state: &LexerState, empty: Class) -> Class {
    match [state.literals, state.patterns].into_iter().find(|&class| class != empty) {
        _ if state.has_opener != 0 => LexerTables::HARD,
        Some(class) => class,
        None if state.skip != 0 => LexerTables::SKIP,
        None => LexerTables::HARD,
    }
}

/// The index of [`LexerTables::space`]: only skips go on from there, and only as they would from the start.
fn space(tables: &LexerTables) -> Option<usize> {
    let index = tables.step(LexerTables::START, b' ');
    let goes_on_afresh = |byte| {
        let afresh = tables.step(LexerTables::START, byte);
        [LexerTables::DEAD, afresh].contains(&tables.step(index, byte))
    };
    let is_space = tables.ordered.is_none()
        && tables.plain[index] == LexerTables::SKIP
        && tables.live.get(index).is_empty()
        && tables.states[index].may_open == 0
        && (0..=u8::MAX).all(goes_on_afresh);
    is_space.then_some(index)
}
