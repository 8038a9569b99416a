//! An automaton, with what a race needs in order to walk it in both directions.

use late_grammar::graph::Graph;
use late_grammar::lr::{Automaton, Budget, LetterSet, OutOfSteps, Over, State, StateId};
use late_grammar::tables::{Flags, Rule, RuleInfo, Symbol, Tables};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

pub struct Map<'a> {
    pub(super) tables: &'a Tables,
    pub(super) automaton: &'a Automaton,
    places: Vec<Place>,
    /// By nonterminal: a number that is higher than those of the nonterminals that it can consist of.
    heights: Vec<u32>,
    /// By nonterminal: the next precedence level, and the rule that leads there, if exactly one does.
    descents: Vec<Option<Rule>>,
}

/// What is known of a state.
pub(super) struct Place {
    /// The states that lead to it.
    pub sources: Vec<StateId>,
    /// A move that does; none for a start state.
    pub entered_by: Option<Over>,
    /// The fewest moves from a start state.
    pub distance: usize,
    /// The letters for which it has an action.
    pub viable: LetterSet,
}

/// How `#[prefer]` judges the node that a run has just made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Favour {
    /// It rules out every plain node of its symbol and stretch.
    Preferred,
    Plain,
    /// It is not known to be either.
    Neutral,
}

impl<'a> Map<'a> {
    pub fn new(tables: &'a Tables, automaton: &'a Automaton) -> Self {
        let place = |state: &State| {
            let mut viable = state.shifts.clone();
            for (_, letters) in &state.reductions {
                viable.add(letters);
            }
            Place { sources: Vec::new(), entered_by: None, distance: 0, viable }
        };
        let mut places: Vec<_> = automaton.states.iter().map(place).collect();
        for (state, id) in automaton.states.iter().zip((0..).map(StateId)) {
            let distance = places[id.index()].distance + 1;
            for &(over, target) in &state.moves {
                let place = &mut places[target.index()];
                if place.entered_by.is_none() {
                    (place.entered_by, place.distance) = (Some(over), distance);
                }
                if place.sources.last() != Some(&id) {
                    place.sources.push(id);
                }
            }
        }
        let descent = |symbol| {
            let mut rules = tables.rules_of(symbol).filter(|&rule| is_descent(tables, rule));
            rules.next().filter(|_| rules.next().is_none())
        };
        let descents = (0..tables.nonterminals).map(Symbol).map(descent).collect();
        Self { tables, automaton, places, heights: heights(tables), descents }
    }

    pub(super) fn state(&self, id: StateId) -> &State {
        &self.automaton.states[id.index()]
    }

    pub(super) fn place(&self, id: StateId) -> &Place {
        &self.places[id.index()]
    }

    /// The height of the symbol that leads to `state`. A token is lowest.
    pub(super) fn height(&self, state: StateId) -> Option<u32> {
        match self.place(state).entered_by? {
            Over::Nonterminal(symbol) => Some(self.heights[symbol.index()]),
            Over::Letter(_) => None,
        }
    }

    /// The favour of a node of `rule`, whose last child has the favour `last`. It must agree with
    /// `forest/preference.rs`, where a precedence level is as preferred as the level below it.
    pub(super) fn favour(&self, rule: Rule, last: Favour) -> Favour {
        let RuleInfo { lhs, alternative, .. } = self.tables.rules[rule.index()];
        if !self.tables.is(lhs, Flags::PREFERS) {
            Favour::Neutral
        } else if self.tables.is_preferred(rule) {
            Favour::Preferred
        } else if self.descents[lhs.index()] == Some(rule) {
            last
        } else if alternative == RuleInfo::HIDDEN {
            Favour::Neutral
        } else {
            Favour::Plain
        }
    }
}

/// For the states that have been asked about: by state, whether it can lie above that one in a stack.
#[derive(Default)]
pub(super) struct Reach(FxHashMap<StateId, Vec<bool>>);

impl Reach {
    /// Whether one move or more lead `from` one state `to` another.
    pub fn leads(
        &mut self,
        map: &Map<'_>,
        from: StateId,
        to: StateId,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        budget.spend(4)?;
        let unknown = match self.0.entry(from) {
            Entry::Occupied(known) => return Ok(known.get()[to.index()]),
            Entry::Vacant(unknown) => unknown,
        };
        budget.spend(map.places.len() / 4)?;
        let (mut is_reached, mut pending) = (vec![false; map.places.len()], vec![from]);
        while let Some(state) = pending.pop() {
            budget.spend(map.state(state).moves.len())?;
            let targets = map.state(state).moves.iter().map(|&(_, target)| target);
            pending
                .extend(targets.filter(|it| !std::mem::replace(&mut is_reached[it.index()], true)));
        }
        Ok(unknown.insert(is_reached)[to.index()])
    }
}

/// Whether `rule` only passes on to another precedence level.
fn is_descent(tables: &Tables, rule: Rule) -> bool {
    let RuleInfo { lhs, len, alternative, .. } = tables.rules[rule.index()];
    let is_level = |only: Symbol| {
        only != lhs && tables.shown_as.get(only.index()) == tables.shown_as.get(lhs.index())
    };
    len == 1 && alternative == RuleInfo::HIDDEN && tables.rhs(rule).all(is_level)
}

fn heights(tables: &Tables) -> Vec<u32> {
    let mut edges = Vec::new();
    for (info, rule) in tables.rules.iter().zip((0..).map(Rule)) {
        let is_solid = |symbol: &Symbol| !tables.is(*symbol, Flags::NULLABLE);
        let solid = tables.rhs(rule).filter(is_solid).count();
        let can_be_all = |symbol: &Symbol| solid == usize::from(is_solid(symbol));
        let parts = tables.rhs(rule).filter(can_be_all).filter(|&it| !tables.is_terminal(it));
        edges.extend(parts.map(|part| (info.lhs.0, part)));
    }
    Graph::new(tables.nonterminals as usize, &edges).component_of
}
