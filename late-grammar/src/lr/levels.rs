//! Lets an operand climb many precedence levels in one action.
//!
//! With `sum → product`, `product → power` and `power → atom`, an atom before `+` is reduced three
//! times, to no effect on a tree. So its action is made to name `sum` at once. After `*` the climb
//! must stop at `power`, and that state has no goto for `sum`: it is given one, to where `power` leads.

use super::table::Row;
use super::{Budget, OutOfSteps};
use crate::tables::{Action, Reduce, Symbol};
use rustc_hash::FxHashMap;

/// The level that `action` climbs to, if that is all it does.
fn climb(action: Action) -> Option<Symbol> {
    match action {
        Action::Reduce(Reduce { rule: None, lhs, .. }) => Some(lhs),
        _ => None,
    }
}

pub fn shorten_climbs(rows: &mut [Row], budget: &mut Budget) -> Result<(), OutOfSteps> {
    let climbs = |&state: &usize| rows[state].actions.iter().any(|&it| climb(it).is_some());
    let climbers: Vec<_> = (0..rows.len()).filter(climbs).collect();
    if climbers.is_empty() {
        return Ok(());
    }
    // By state: those that can lie just below it on a stack.
    let mut bases = vec![Vec::new(); rows.len()];
    for (base, row) in rows.iter().enumerate() {
        row.gotos.iter().flatten().for_each(|&target| bases[target as usize].push(base));
    }
    // Classes before which every state climbs alike are worked out once.
    let mut alike: FxHashMap<Vec<Option<Symbol>>, Vec<usize>> = FxHashMap::default();
    for class in 0..rows[0].actions.len() {
        let key = climbers.iter().map(|&state| climb(rows[state].actions[class])).collect();
        alike.entry(key).or_default().push(class);
    }
    let mut alike: Vec<_> = alike.into_values().collect();
    alike.sort_unstable();

    for classes in &alike {
        for &state in &climbers {
            let Some(next) = climb(rows[state].actions[classes[0]]) else { continue };
            let lhs = furthest(rows, &bases[state], next, classes[0], budget)?;
            for &class in classes {
                rows[state].actions[class] = Action::Reduce(Reduce { rule: None, lhs, len: 1 });
            }
        }
    }
    Ok(())
}

/// The furthest level from `next` on that all of `bases` can be sent to before `class`. Those that
/// have no goto for it are given one, to where their own climb ends.
fn furthest(
    rows: &mut [Row],
    bases: &[usize],
    next: Symbol,
    class: usize,
    budget: &mut Budget,
) -> Result<Symbol, OutOfSteps> {
    // For each base: the levels that it passes, each with the state that it leads to.
    let mut paths = Vec::new();
    for &base in bases {
        let (mut path, mut level) = (Vec::new(), Some(next));
        while let Some(symbol) = level {
            budget.spend(16)?;
            let state = rows[base].gotos[symbol.index()].expect("a reduced symbol has a goto");
            path.push((symbol, state));
            level = climb(rows[state as usize].actions[class]);
        }
        paths.push(path);
    }
    let suits = |level: &Symbol| {
        bases.iter().zip(&paths).all(|(&base, path)| {
            rows[base].gotos[level.index()].is_none_or(|to| path.iter().any(|step| step.1 == to))
        })
    };
    let longest = paths.iter().max_by_key(|path| path.len()).into_iter().flatten();
    let level = longest.rev().map(|step| step.0).find(suits).unwrap_or(next);
    for (&base, path) in bases.iter().zip(&paths) {
        rows[base].gotos[level.index()].get_or_insert(path[path.len() - 1].1);
    }
    Ok(level)
}
