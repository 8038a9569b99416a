//! Compiles precedence declarations into the rules.
//!
//! An alternative is *open* on a side if it has its own left side there, as an operand. Where one
//! that is open on the right meets one that is open on the left, they compete for the operand
//! between them, and their levels decide.

mod by_place;
mod dangling;
mod declarations;
mod juxtaposition;
mod operators;
mod shape;
mod strata;
mod wrappers;

use super::Lowering;
use super::draft::TooLarge;
use crate::bnf::Role;
use crate::tables::Symbol;
use dangling::Dangling;
use declarations::Declarations;
use operators::Operators;
use shape::RuleIndex;

pub fn apply(lowering: &mut Lowering) -> Result<(), TooLarge> {
    // After an error, the rule that an operator was meant for may be missing.
    let incomplete = lowering.has_failed();
    let declarations = Declarations::new(lowering);
    if incomplete {
        return Ok(());
    }
    let mut operators = Operators::new(lowering, declarations);
    let mut alternatives = lowering.model.definitions.iter().flat_map(|it| &it.alternatives);
    let is_by_place = alternatives.any(|it| it.fixity.is_some());
    if lowering.model.levels.is_empty() && !is_by_place {
        return Ok(());
    }
    let index = RuleIndex::new(&lowering.draft);
    let dangling = Dangling::find(&lowering.draft, &index);
    wrappers::check(lowering, &index, &dangling, &mut operators)?;

    let mut replaced = vec![false; lowering.draft.rules.len()];
    for (number, rules) in index.rules.iter().enumerate() {
        if lowering.draft.nonterminals[number].role != Role::Written {
            continue;
        }
        let found = match is_by_place {
            true => by_place::operators(lowering, rules),
            false => operators.of(lowering, &index, rules)?,
        };
        if let Some(found) = found {
            // To ANTLR, `f -x` is settled like any other choice.
            let narrows = !is_by_place;
            strata::build(&mut lowering.draft, &index, Symbol(number as u32), &found, narrows)?;
            rules.iter().for_each(|&rule| replaced[rule] = true);
        }
    }
    operators.report_idle(lowering, &index, &dangling);
    let mut replaced = replaced.into_iter();
    lowering.draft.rules.retain(|_| replaced.next() != Some(true));
    Ok(())
}
