//! An LR(1) automaton for a grammar's tables, with the conflicts of the canonical one and about as
//! many states as LALR(1).
//!
//! It reads [`Letter`]s, which are token classes, so a token that matches two terminals moves the
//! items of both. It is built in three passes:
//!
//! 1. `edges` finds the letters that can stand at either edge of each symbol.
//! 2. `cores` builds the LR(0) automaton, and notes how lookaheads flow through each of its states.
//! 3. `states` pushes lookaheads through, and copies a core only where sharing it could add a conflict.
//!
//! Rules that derive nothing are left out, and a guard is reduced only before the letters that it
//! allows. `#[tight]` and `#[prefer]` are ignored. Both only take trees away, so every tree of the
//! grammar is a run of the automaton.
//!
//! The ambiguity check reads the automaton as it is, and `table` packs it for the `lr` engine.

mod budget;
mod cores;
mod edges;
mod letters;
mod levels;
mod states;
mod table;
#[cfg(test)]
mod tests;

pub use budget::{Budget, OutOfSteps};
pub use letters::{Alphabet, Letter, LetterSet};
pub use table::table;

use crate::tables::{DottedRule, Rule, Symbol, Tables};

/// See the module.
pub struct Automaton {
    /// What it reads.
    pub alphabet: Alphabet,
    /// First the start state of each entry point, and then the others by their distance from those.
    pub states: Vec<State>,
}

/// An index into [`Automaton::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// The id as an array index.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a move passes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Over {
    /// A nonterminal that has just been reduced.
    Nonterminal(Symbol),
    /// A token.
    Letter(Letter),
}

/// A state. It has a conflict where two of its sets of letters meet.
pub struct State {
    /// Its items whose dot is not at the start.
    pub kernel: Vec<DottedRule>,
    /// Sorted.
    pub moves: Vec<(Over, StateId)>,
    /// The letters that it shifts. With [`Letter::END`], it accepts.
    pub shifts: LetterSet,
    /// The rules that it reduces, each with the letters that may come next.
    pub reductions: Vec<(Rule, LetterSet)>,
}

impl Automaton {
    /// The automaton for the entry points `starts`.
    ///
    /// # Errors
    ///
    /// If it takes more steps than `budget` has. They bound its memory too.
    pub fn new(
        tables: &Tables,
        starts: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        let alphabet = Alphabet::new(tables);
        let edges = edges::Edges::new(tables, &alphabet, budget)?;
        let cores = cores::build(tables, &alphabet, &edges, starts, budget)?;
        let states = states::build(tables, &alphabet, &edges, &cores, starts.len(), budget)?;
        Ok(Self { alphabet, states })
    }
}

impl State {
    /// Where the move `over` leads, if there is one.
    pub fn target(&self, over: Over) -> Option<StateId> {
        let index = self.moves.binary_search_by_key(&over, |&(over, _)| over).ok()?;
        Some(self.moves[index].1)
    }

    /// Whether some letter allows more than one action.
    pub fn has_conflict(&self) -> bool {
        let mut taken = self.shifts.clone();
        self.reductions.iter().any(|(_, letters)| {
            let is_taken = taken.meets(letters);
            taken.add(letters);
            is_taken
        })
    }
}
