//! Conflicts: each action is followed in a branch of its own, until the next tokens leave only one.

use super::Lr;
use crate::engine::recognizer::{Stop, Stoppable};
use crate::engine::tuning::Excess;
use crate::engine::{Reduction, Tuning};
use late_grammar::tables::{Action, Class, LrState, LrTable, Reduce};

/// One way in which the engine's stack and log may go on.
#[derive(Clone)]
pub(super) struct Branch {
    /// How many states at the bottom of the engine's stack are its own too.
    pub shared: usize,
    /// The states above those. There is at least one.
    pub states: Vec<LrState>,
    pub log: Vec<Reduction>,
}

impl Branch {
    fn top(&self) -> LrState {
        self.states[self.states.len() - 1]
    }

    /// Pops `len` states. `below` is the engine's stack.
    fn pop(&mut self, len: usize, below: &[LrState]) {
        if len < self.states.len() {
            return self.states.truncate(self.states.len() - len);
        }
        self.shared -= len + 1 - self.states.len();
        self.states.clear();
        self.states.push(below[self.shared]);
    }

    /// Whether both have the same stack, and so the same future.
    fn meets(&self, other: &Self, below: &[LrState]) -> bool {
        let shared = self.shared.min(other.shared);
        let [one, other] =
            [self, other].map(|it| below[shared..it.shared].iter().chain(&it.states));
        one.rev().eq(other.rev())
    }
}

impl Lr {
    /// The branches that take a token of `class`, or accept at the end. Nothing changes.
    pub(super) fn follow(&mut self, table: &LrTable, class: Class) -> Stoppable<Vec<Branch>> {
        let (cells, top) = (table.cells(), self.progress.top);
        let mut branches = self.branches.clone();
        if branches.is_empty() {
            branches.push(Branch { shared: top.depth, states: vec![top.state], log: Vec::new() });
        }
        let with_action = |branch: Branch| (cells.get(branch.top(), class).action(), branch);
        let mut pending: Vec<_> = branches.drain(..).map(with_action).collect();
        while let Some((action, mut branch)) = pending.pop() {
            let len = branch.states.len() + branch.log.len();
            self.progress.steps += Tuning::branch_steps(len, branches.len());
            if self.progress.steps > self.budget() {
                return Err(Stop::OverBudget(Excess::Actions));
            }
            match action {
                Action::Refuse => {}
                Action::Unknown => return Err(Stop::OverBudget(Excess::Unknown)),
                Action::Accept => branches.push(branch),
                Action::Shift(target) => {
                    branch.states.push(LrState(target));
                    if branches.iter().any(|other| other.meets(&branch, self.stack.below(top))) {
                        return Err(Stop::OverBudget(Excess::Readings));
                    }
                    branches.push(branch);
                }
                Action::Reduce(Reduce { rule, lhs, len }) => {
                    let rule = rule.filter(|_| self.log.is_kept);
                    branch
                        .log
                        .extend(rule.map(|rule| Reduction { rule, end: self.progress.position }));
                    branch.pop(len as usize, self.stack.below(top));
                    branch.states.push(cells.goto(branch.top(), lhs));
                    pending.push(with_action(branch));
                }
                Action::Conflict(index) => {
                    let actions = table.conflicts.get(index as usize).iter();
                    pending.extend(actions.map(|&cell| (cell.action(), branch.clone())));
                }
            }
        }
        Ok(branches)
    }
}
