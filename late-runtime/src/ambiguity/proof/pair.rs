//! Two runs of the automaton on one input, and their moves.
//!
//! A pair knows only the tops of the two stacks, down to a *floor* that they share. When a reduction
//! reaches below that, each state that could lie there is tried, and is the same for both runs.

use super::Conflict;
use super::map::{Favour, Map, Reach};
use late_grammar::lr::{Budget, Letter, LetterSet, OutOfSteps, Over, StateId};
use late_grammar::tables::Rule;

/// In a stack: any number of states that have been forgotten. A stack has at most one, never on top.
const FOLD: StateId = StateId(u32::MAX);

/// The steps that making a pair is charged, besides its length.
const PAIR_STEPS: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pair {
    pub floor: StateId,
    pub runs: [Run; 2],
    /// What the next letter may be, given the actions that have been taken before it.
    next: LetterSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Run {
    /// The states above the floor.
    pub stack: Vec<StateId>,
    /// Whether it has made its last reduction before the next letter.
    is_waiting: bool,
    /// That of the node on top.
    favour: Favour,
}

/// A pair, and how its stretch of the input has grown since the pair before.
pub struct Step {
    pub pair: Pair,
    /// The former floors, from right to left.
    pub uncovered: Vec<StateId>,
    pub shifted: Option<Letter>,
}

/// How two runs stand to each other.
pub enum Standing {
    Apart,
    /// They have the same future.
    Met,
    /// They have made the same node, and `#[prefer]` allows only one of the two ways.
    Settled,
}

impl Pair {
    pub fn standing(&self) -> Standing {
        let [one, other] = &self.runs;
        let are_opposed = matches!(
            [one.favour, other.favour],
            [Favour::Preferred, Favour::Plain] | [Favour::Plain, Favour::Preferred]
        );
        let both_accept =
            one.is_waiting && other.is_waiting && self.next.iter().next() == Some(Letter::END);
        match one.stack == other.stack {
            true if are_opposed && one.stack.len() == 1 => Standing::Settled,
            false if !both_accept => Standing::Apart,
            _ => Standing::Met,
        }
    }

    /// Forgets all but `kept` states at each end of both stacks, which leaves finitely many pairs.
    pub fn fold(&mut self, kept: usize) {
        for Run { stack, .. } in self.runs.iter_mut().filter(|run| run.stack.len() > 2 * kept + 1) {
            let mut forgotten = kept..stack.len() - kept;
            // A stack has only one fold, so the new one takes in the old, even among the kept states.
            if let Some(old) = stack.iter().position(|&state| state == FOLD) {
                forgotten = forgotten.start.min(old)..forgotten.end.max(old + 1);
            }
            stack.splice(forgotten, [FOLD]);
        }
    }

    /// How many states the stacks hold.
    pub fn len(&self) -> usize {
        self.runs[0].stack.len() + self.runs[1].stack.len()
    }

    fn top(&self, side: usize) -> StateId {
        self.runs[side].stack.last().copied().unwrap_or(self.floor)
    }
}

/// Works out the steps that can follow a pair.
pub struct Mover<'a> {
    pub map: &'a Map<'a>,
    pub budget: &'a mut Budget,
    pub reach: &'a mut Reach,
    pub steps: Vec<Step>,
}

impl Mover<'_> {
    /// Has one run take each action of `conflict`.
    pub fn part(&mut self, conflict: &Conflict) -> Result<(), OutOfSteps> {
        for (state, letters) in &conflict.places {
            let run = |is_waiting| Run { stack: Vec::new(), is_waiting, favour: Favour::Neutral };
            let runs = [run(false), run(conflict.rival.is_none())];
            let pair = Pair { floor: *state, runs, next: letters.clone() };
            self.reduce(Step { pair, uncovered: Vec::new(), shifted: None }, 0, conflict.rule)?;
        }
        if let Some(rival) = conflict.rival {
            for step in std::mem::take(&mut self.steps) {
                self.reduce(step, 1, rival)?;
            }
        }
        Ok(())
    }

    /// Takes each action of the run whose turn it is or, once both wait, shifts each letter.
    pub fn advance(&mut self, pair: &Pair) -> Result<(), OutOfSteps> {
        let map = self.map;
        // The run with the smaller node goes first, so that neither gets past a node that both make.
        let size = |side: &usize| match pair.runs[*side].stack[..] {
            [only] => Some(map.height(only)),
            _ => None,
        };
        let Some(side) = (0..2).filter(|&side| !pair.runs[side].is_waiting).min_by_key(size) else {
            return self.shift(pair);
        };
        let state = map.state(pair.top(side));
        self.budget.spend(state.reductions.len() * map.automaton.alphabet.set_steps())?;
        for (rule, letters) in state.reductions.iter().filter(|it| it.1.meets(&pair.next)) {
            let mut step = self.copy(pair, &[])?;
            step.pair.next.keep(letters);
            self.reduce(step, side, *rule)?;
        }
        if state.shifts.meets(&pair.next) {
            let mut step = self.copy(pair, &[])?;
            step.pair.next.keep(&state.shifts);
            step.pair.runs[side].is_waiting = true;
            self.steps.push(step);
        }
        Ok(())
    }

    fn shift(&mut self, pair: &Pair) -> Result<(), OutOfSteps> {
        let map = self.map;
        for letter in pair.next.iter() {
            let target = |side| map.state(pair.top(side)).target(Over::Letter(letter));
            let (Some(one), Some(other)) = (target(0), target(1)) else { continue };
            let mut step = Step { shifted: Some(letter), ..self.copy(pair, &[])? };
            for (run, target) in step.pair.runs.iter_mut().zip([one, other]) {
                run.stack.push(target);
                (run.is_waiting, run.favour) = (false, Favour::Neutral);
            }
            step.pair.next.clone_from(&map.place(one).viable);
            step.pair.next.keep(&map.place(other).viable);
            self.steps.extend((!step.pair.next.is_empty()).then_some(step));
        }
        Ok(())
    }

    /// Reduces `rule` on one `side`, over each stack that could lie under what is known.
    fn reduce(&mut self, step: Step, side: usize, rule: Rule) -> Result<(), OutOfSteps> {
        let (map, info) = (self.map, self.map.tables.rules[rule.index()]);
        let mut pending = vec![step];
        while let Some(mut step) = pending.pop() {
            let stack = &step.pair.runs[side].stack;
            let fold = stack.iter().position(|&state| state == FOLD);
            match (fold, stack.len().checked_sub(info.len as usize)) {
                (Some(fold), left) if left.is_none_or(|left| left <= fold + 1) => {
                    self.unfold(&step, side, fold, &mut pending)?;
                }
                (_, None) => self.lower_floor(&step, &mut pending)?,
                (_, Some(left)) => {
                    let pair = &mut step.pair;
                    pair.runs[side].stack.truncate(left);
                    let target = map.state(pair.top(side)).target(Over::Nonterminal(info.lhs));
                    let target = target.expect("a rule is reduced where it was predicted");
                    let run = &mut pair.runs[side];
                    run.stack.push(target);
                    run.favour = map.favour(rule, run.favour);
                    pair.next.keep(&map.place(target).viable);
                    self.steps.extend((!step.pair.next.is_empty()).then_some(step));
                }
            }
        }
        Ok(())
    }

    /// Guesses the state under the floor.
    fn lower_floor(&mut self, step: &Step, guesses: &mut Vec<Step>) -> Result<(), OutOfSteps> {
        let floor = step.pair.floor;
        for &source in &self.map.place(floor).sources {
            let mut guess = self.copy(&step.pair, &step.uncovered)?;
            guess.uncovered.push(floor);
            guess.pair.floor = source;
            guess.pair.runs.iter_mut().for_each(|run| run.stack.insert(0, floor));
            guesses.push(guess);
        }
        Ok(())
    }

    /// Guesses the last of the states that were forgotten at `fold`, or that there are no more.
    fn unfold(
        &mut self,
        step: &Step,
        side: usize,
        fold: usize,
        guesses: &mut Vec<Step>,
    ) -> Result<(), OutOfSteps> {
        let stack = &step.pair.runs[side].stack;
        let below = stack[..fold].last().copied().unwrap_or(step.pair.floor);
        for &source in &self.map.place(stack[fold + 1]).sources {
            if self.reach.leads(self.map, below, source, self.budget)? {
                let mut guess = self.copy(&step.pair, &step.uncovered)?;
                guess.pair.runs[side].stack.insert(fold + 1, source);
                guesses.push(guess);
            }
            if source == below {
                let mut guess = self.copy(&step.pair, &step.uncovered)?;
                guess.pair.runs[side].stack.remove(fold);
                guesses.push(guess);
            }
        }
        Ok(())
    }

    fn copy(&mut self, pair: &Pair, uncovered: &[StateId]) -> Result<Step, OutOfSteps> {
        let words = pair.len() + uncovered.len() + self.map.automaton.alphabet.set_steps();
        self.budget.spend(PAIR_STEPS + 2 * words)?;
        Ok(Step { pair: pair.clone(), uncovered: uncovered.to_vec(), shifted: None })
    }
}
