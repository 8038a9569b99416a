//! Decides whether a grammar is ambiguous, as far as that can be done.
//!
//! `proof` clears the conflicts of the LR(1) automaton one by one, `search` looks for inputs with two
//! trees, and `report` puts the outcome in words. All work is counted in steps, and all that is random
//! is seeded, so the outcome is the same on every machine.

pub(crate) mod proof;
mod report;
mod search;

pub use report::{Demand, describe, diagnose, enforce};
pub use search::Example;

use crate::base::Grammar;
use late_grammar::lr::{Automaton, Budget, OutOfSteps};
use late_grammar::tables::{Rule, Symbol};
use proof::{Conflict, Focus, Map, Race};
use search::Search;

/// The most causes that are reported.
const MOST_EXAMPLES: usize = 8;
/// How many of a conflict's meetings are tried as examples in one race.
const MOST_STRETCHES: usize = 12;
/// How many states at each end of a stack the folded races keep. Fewer end sooner, and more prove more.
const KEPT_STATES: [usize; 3] = [1, 2, 4];

/// The steps for each stage.
pub struct Effort {
    automaton: u64,
    /// For the races of each round.
    races: u64,
    /// For one conflict in the first round.
    first_race: u64,
    /// For parsing the candidates of each source.
    parses: u64,
}

impl Effort {
    /// For a check that was asked for. It takes a second or so, once optimised.
    pub const FULL: Self =
        Self { automaton: 100_000_000, races: 30_000_000, first_race: 500_000, parses: 30_000_000 };
    /// For the check that the macro makes unasked, without optimisation.
    pub const QUICK: Self =
        Self { automaton: 12_000_000, races: 2_000_000, first_race: 500_000, parses: 1_000_000 };
}

pub enum Verdict {
    Unambiguous,
    /// At least one example, and one for each cause that was found.
    Ambiguous(Vec<Example>),
    /// The rules of the conflicts that are not cleared; none if the automaton is too large.
    Unknown(Vec<Rule>),
}

/// Whether some input has two trees of one of `starts`, of which there is at least one.
pub fn decide(grammar: &Grammar, starts: &[Symbol], effort: &Effort) -> Verdict {
    let (tables, budget) = (grammar.tables(), &mut Budget(effort.automaton));
    let mut inquiry =
        Inquiry { grammar, starts, effort, search: None, parses: Budget(effort.parses) };
    let built = Automaton::new(tables, starts, budget)
        .and_then(|automaton| Ok((proof::conflicts(&automaton, budget)?, automaton)));
    let Ok((conflicts, automaton)) = built else {
        inquiry.try_sentences();
        return inquiry.verdict(Vec::new());
    };
    if conflicts.is_empty() {
        return Verdict::Unambiguous;
    }

    let map = &Map::new(tables, &automaton);
    let mut doubts: Vec<_> =
        conflicts.iter().map(|conflict| Doubt { conflict, has_met: false }).collect();
    inquiry.race(map, &mut doubts, Focus::Narrow, effort.first_race);
    if inquiry.examples() == 0 {
        clear_folded(map, &mut doubts, effort.races);
    }
    if inquiry.examples() == 0 && !doubts.is_empty() {
        let share = effort.races / doubts.len() as u64;
        inquiry.race(map, &mut doubts, Focus::Wide, share.max(effort.first_race));
    }
    if doubts.is_empty() {
        return Verdict::Unambiguous;
    }
    inquiry.try_sentences();
    inquiry.verdict(doubts.iter().flat_map(|it| it.conflict.rules(tables, &automaton)).collect())
}

/// A conflict that is not known to be harmless.
struct Doubt<'a> {
    conflict: &'a Conflict,
    /// Whether its runs have met, so that no race will clear it.
    has_met: bool,
}

/// Removes the `doubts` that a folded race clears.
fn clear_folded(map: &Map<'_>, doubts: &mut Vec<Doubt<'_>>, steps: u64) {
    let budget = &mut Budget(steps);
    doubts.retain(|doubt| {
        let is_cleared = |&kept: &usize| {
            budget.part(steps / 2, |it| Race::never_meets(map, doubt.conflict, kept, it))
                == Ok(true)
        };
        doubt.has_met || !KEPT_STATES.iter().any(is_cleared)
    });
}

struct Inquiry<'a> {
    grammar: &'a Grammar,
    starts: &'a [Symbol],
    effort: &'a Effort,
    /// It is set up when the first candidate is needed, which for most proofs is never.
    search: Option<Result<Search<'a>, OutOfSteps>>,
    /// For the candidates that races give.
    parses: Budget,
}

impl<'a> Inquiry<'a> {
    fn search(&mut self) -> Result<(&mut Search<'a>, &mut Budget), OutOfSteps> {
        let new = || Search::new(self.grammar, self.starts, self.effort);
        Ok((self.search.get_or_insert_with(new).as_mut().map_err(|it| *it)?, &mut self.parses))
    }

    fn examples(&self) -> usize {
        self.search.iter().flatten().map(|search| search.examples.len()).sum()
    }

    /// Runs an exact race of at most `steps` for each of the `doubts`, and removes those it clears.
    fn race(&mut self, map: &Map<'_>, doubts: &mut Vec<Doubt<'_>>, focus: Focus, steps: u64) {
        let budget = &mut Budget(self.effort.races);
        doubts.retain_mut(|doubt| {
            self.examples() >= MOST_EXAMPLES
                || budget.part(steps, |budget| self.follow(map, doubt, focus, budget)).is_err()
                || doubt.has_met
        });
    }

    /// Races until a meeting gives an example, or there are no more to try.
    fn follow(
        &mut self,
        map: &Map<'_>,
        doubt: &mut Doubt<'_>,
        focus: Focus,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let mut race = Race::exact(map, doubt.conflict, focus, budget)?;
        for _ in 0..MOST_STRETCHES {
            let Some(stretch) = race.next_stretch(budget)? else { break };
            doubt.has_met = true;
            let (search, parses) = self.search()?;
            if search.try_stretch(&stretch, parses)? {
                break;
            }
        }
        Ok(())
    }

    /// Tries random sentences and then all short inputs, unless there is an example.
    fn try_sentences(&mut self) {
        let steps = self.effort.parses;
        let Ok((search, _)) = self.search() else { return };
        // Running out of steps is how these end when they find nothing.
        if search.examples.is_empty() && search.try_random(&mut Budget(steps)).is_err() {
            let _ = search.try_all(&mut Budget(steps));
        }
    }

    fn verdict(self, in_doubt: Vec<Rule>) -> Verdict {
        match self.search {
            Some(Ok(Search { examples, .. })) if !examples.is_empty() => {
                Verdict::Ambiguous(examples)
            }
            _ => Verdict::Unknown(in_doubt),
        }
    }
}
