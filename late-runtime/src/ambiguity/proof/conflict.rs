//! The conflicts of an automaton, grouped by the two actions that they are between.

use late_grammar::lr::{Automaton, Budget, LetterSet, OutOfSteps, Over, StateId};
use late_grammar::tables::{Rule, Tables};
use std::collections::BTreeMap;

/// The steps that keeping one place of a conflict is charged, mostly for its memory.
const PLACE_STEPS: usize = 200;

/// A choice between two actions.
pub struct Conflict {
    /// One action is to reduce this.
    pub rule: Rule,
    /// The other is to reduce this, or else to shift.
    pub rival: Option<Rule>,
    /// The states that have the choice, each with the letters before which it does.
    pub places: Vec<(StateId, LetterSet)>,
}

pub fn conflicts(automaton: &Automaton, budget: &mut Budget) -> Result<Vec<Conflict>, OutOfSteps> {
    let (mut groups, set_steps) = (BTreeMap::<_, Vec<_>>::new(), automaton.alphabet.set_steps());
    for (state, id) in automaton.states.iter().zip(0..).filter(|(state, _)| state.has_conflict()) {
        for (index, (rule, letters)) in state.reductions.iter().enumerate() {
            budget.spend((index + 1) * set_steps)?;
            let earlier = state.reductions[..index].iter().map(|(rule, set)| (Some(*rule), set));
            for (rival, others) in earlier.chain([(None, &state.shifts)]) {
                if letters.meets(others) {
                    budget.spend(PLACE_STEPS + 4 * set_steps)?;
                    let mut common = letters.clone();
                    common.keep(others);
                    groups.entry((*rule, rival)).or_default().push((StateId(id), common));
                }
            }
        }
    }
    Ok(groups.into_iter().map(|((rule, rival), places)| Conflict { rule, rival, places }).collect())
}

impl Conflict {
    /// The rule that would end, and one that would end or go on instead.
    pub fn rules(
        &self,
        tables: &Tables,
        automaton: &Automaton,
    ) -> impl Iterator<Item = Rule> + use<> {
        let shifting = || {
            let (state, letters) = &self.places[0];
            let letter = Over::Letter(letters.iter().next()?);
            let target = automaton.states[state.index()].target(letter)?;
            Some(tables.dotted[automaton.states[target.index()].kernel[0].index()].rule)
        };
        [self.rule].into_iter().chain(self.rival.or_else(shifting))
    }
}
