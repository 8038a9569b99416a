//! The search through all the pairs that a conflict leads to.

use super::map::Reach;
use super::pair::{Mover, Pair, Standing, Step};
use super::{Conflict, Map, Stretch};
use late_grammar::lr::{Budget, Letter, OutOfSteps, Over, StateId};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// How much a race favours the floors that are near a start state. An expression can stand on hundreds
/// of floors, and mostly any one will do. It changes only the order in which pairs are followed.
#[derive(Clone, Copy)]
pub enum Focus {
    Narrow,
    Wide,
}

pub struct Race<'a> {
    map: &'a Map<'a>,
    focus: Focus,
    /// How many states each end of a stack keeps, if stacks are folded.
    kept: Option<usize>,
    reach: Reach,
    visits: Vec<Visit>,
    seen: FxHashSet<Rc<Pair>>,
    /// The visits that are still to be followed, each with its cost. Of equals the latest comes
    /// first, so that one line is followed to its end.
    queue: BinaryHeap<(Reverse<usize>, usize)>,
}

/// A pair, and the way to it.
struct Visit {
    pair: Rc<Pair>,
    parent: Option<usize>,
    uncovered: Vec<StateId>,
    shifted: Option<Letter>,
    /// How many symbols and letters its stretch has.
    len: usize,
}

impl<'a> Race<'a> {
    /// A race that knows its stacks exactly, so that it may never end. Where its runs meet, the
    /// grammar is ambiguous, unless guards, `#[prefer]` or the lexer rule out every such input.
    pub fn exact(
        map: &'a Map<'a>,
        conflict: &Conflict,
        focus: Focus,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        Self::new(map, conflict, focus, None, budget)
    }

    /// Whether the runs never meet, even though they forget all but `kept` states at each end of
    /// their stacks. That only gives them more to choose from, so it proves the conflict harmless.
    pub fn never_meets(
        map: &'a Map<'a>,
        conflict: &Conflict,
        kept: usize,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        Ok(Self::new(map, conflict, Focus::Narrow, Some(kept), budget)?.meeting(budget)?.is_none())
    }

    fn new(
        map: &'a Map<'a>,
        conflict: &Conflict,
        focus: Focus,
        kept: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        let (reach, visits, seen, queue) = Default::default();
        let mut race = Self { map, focus, kept, reach, visits, seen, queue };
        let mut mover = Mover { map, budget, reach: &mut race.reach, steps: Vec::new() };
        mover.part(conflict)?;
        mover.steps.into_iter().for_each(|step| race.add(None, step));
        Ok(race)
    }

    /// The stretch over which the runs next meet; `None` if they never do. After an error the race
    /// may have lost pairs, and must be dropped.
    pub fn next_stretch(&mut self, budget: &mut Budget) -> Result<Option<Stretch>, OutOfSteps> {
        let Some(last) = self.meeting(budget)? else { return Ok(None) };
        let way = std::iter::successors(Some(last), |&visit| self.visits[visit].parent);
        let way: Vec<_> = way.map(|visit| &self.visits[visit]).collect();
        let uncovered = way.iter().flat_map(|visit| visit.uncovered.iter().rev());
        let read = uncovered.filter_map(|&state| self.map.place(state).entered_by);
        let shifted = way.iter().rev().filter_map(|visit| visit.shifted);
        let read = read.chain(shifted.map(Over::Letter));
        let Pair { floor, runs, .. } = &*self.visits[last].pair;
        Stretch::new(self.map, *floor, &runs[0].stack, read, budget).map(Some)
    }

    fn meeting(&mut self, budget: &mut Budget) -> Result<Option<usize>, OutOfSteps> {
        while let Some((_, visit)) = self.queue.pop() {
            let mut mover =
                Mover { map: self.map, budget, reach: &mut self.reach, steps: Vec::new() };
            let pair = &self.visits[visit].pair;
            match pair.standing() {
                Standing::Met => return Ok(Some(visit)),
                Standing::Settled => {}
                Standing::Apart => mover.advance(pair)?,
            }
            // The first letter is added last, and so tried first.
            mover.steps.into_iter().rev().for_each(|step| self.add(Some(visit), step));
        }
        Ok(None)
    }

    fn add(&mut self, parent: Option<usize>, Step { mut pair, uncovered, shifted }: Step) {
        self.kept.inspect(|&kept| pair.fold(kept));
        let pair = Rc::new(pair);
        if !self.seen.insert(Rc::clone(&pair)) {
            return;
        }
        let before = parent.map_or(0, |parent| self.visits[parent].len);
        let len = before + uncovered.len() + usize::from(shifted.is_some());
        let distance = self.map.place(pair.floor).distance;
        let context = match self.focus {
            // States are numbered by their distance, so this also parts those that are equally far.
            Focus::Narrow => 2 * distance + pair.floor.index() / 4,
            Focus::Wide => distance,
        };
        // Short stacks are near to meeting.
        let cost = len + pair.len() + context;
        self.queue.push((Reverse(cost), self.visits.len()));
        self.visits.push(Visit { pair, parent, uncovered, shifted, len });
    }
}
