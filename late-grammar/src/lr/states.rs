//! Lookaheads, and the copies of a core that they need.
//!
//! Canonical LR(1) has a state for each core and each way to give its items lookaheads. LALR(1)
//! merges all those of a core, which can make a conflict. Take `s = "a" x "c" | "a" y "d" | "b" x "d" |
//! "b" y "c"`, where `x` and `y` are both `"e"`:
//!
//! ```text
//!               after "a" "e"   after "b" "e"   merged
//! x → "e" •     c               d               c d
//! y → "e" •     d               c               c d
//! ```
//!
//! Letters do not affect each other, so look at one, and at the items that have it. If those of one
//! state are all among those of the other, the merged state treats the letter just as that other
//! does, and so do the states after it. Two states are merged if that holds for every letter. Here it
//! fails for `c`, which only `x` has in one state and only `y` in the other. This is Pager's method,
//! with a test that takes linear time and is still right where a guard stops some letters.

use super::cores::{Core, Move, Role};
use super::edges::Edges;
use super::{Alphabet, Budget, Letter, LetterSet, OutOfSteps, Over, State, StateId};
use crate::tables::Tables;
use std::collections::BTreeSet;

/// A state whose lookaheads may still grow.
struct Draft {
    core: usize,
    /// By item of the kernel.
    lookaheads: Vec<LetterSet>,
    /// By move of the core, once the state has been visited.
    targets: Vec<usize>,
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    edges: &'a Edges,
    cores: &'a [Core],
    budget: &'a mut Budget,
    drafts: Vec<Draft>,
    /// By core: its drafts.
    copies: Vec<Vec<usize>>,
    /// The drafts that have grown since their last visit.
    pending: BTreeSet<usize>,
    /// The lookaheads of the draft that is being visited.
    slots: Vec<LetterSet>,
    /// Scratch: the letters that an item has in only the first, or only the second, of two states.
    differences: [LetterSet; 2],
}

/// The states over `cores`, of which the first `starts` begin an entry point.
pub fn build(
    tables: &Tables,
    alphabet: &Alphabet,
    edges: &Edges,
    cores: &[Core],
    starts: usize,
    budget: &mut Budget,
) -> Result<Vec<State>, OutOfSteps> {
    let start = |core| Draft { core, lookaheads: Vec::new(), targets: Vec::new() };
    let most_slots = cores.iter().map(|core| core.slots).max().unwrap_or(0);
    let mut builder = Builder {
        alphabet,
        edges,
        cores,
        budget,
        drafts: (0..starts).map(start).collect(),
        copies: vec![Vec::new(); cores.len()],
        pending: (0..starts).collect(),
        slots: vec![alphabet.set([]); most_slots],
        differences: [alphabet.set([]), alphabet.set([])],
    };
    // Sweeping in order lets a state gather from all its sources between two visits.
    let mut from = 0;
    while let Some(&draft) = builder.pending.range(from..).next().or(builder.pending.first()) {
        builder.pending.remove(&draft);
        builder.visit(draft)?;
        from = draft + 1;
    }
    builder.finish(tables, starts)
}

impl Builder<'_> {
    fn visit(&mut self, draft: usize) -> Result<(), OutOfSteps> {
        self.fill_slots(draft)?;
        let moves = &self.cores[self.drafts[draft].core].moves;
        let targets = moves.iter().map(|step| self.target(step)).collect::<Result<_, _>>()?;
        self.drafts[draft].targets = targets;
        Ok(())
    }

    fn fill_slots(&mut self, draft: usize) -> Result<(), OutOfSteps> {
        let (Draft { core, lookaheads, .. }, rests) = (&self.drafts[draft], &self.edges.rests);
        let (core, slots) = (&self.cores[*core], &mut self.slots[..]);
        self.budget.spend((core.slots + core.flows.len()) * self.alphabet.set_steps())?;
        slots[..core.slots].iter_mut().for_each(LetterSet::clear);
        for (slot, letters) in slots.iter_mut().zip(lookaheads) {
            slot.add(letters);
        }
        if let Role::Start(_) = core.kernel.role {
            slots[0].insert(Letter::END);
        }
        for flow in &core.flows {
            slots[flow.to].add(&rests[flow.rest.index()].first);
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            self.budget.spend(core.flows.len() * self.alphabet.set_steps())?;
            for flow in core.flows.iter().filter(|flow| flow.from != flow.to) {
                let mut to = std::mem::take(&mut slots[flow.to]);
                has_grown |= to.add_common(&slots[flow.from], &rests[flow.rest.index()].passes);
                slots[flow.to] = to;
            }
        }
        Ok(())
    }

    /// The draft that `step` leads to: one that can take the lookaheads in the slots, or a new one.
    fn target(&mut self, step: &Move) -> Result<usize, OutOfSteps> {
        let steps = (2 * step.sources.len() + 2) * self.alphabet.set_steps();
        let mut mergeable = None;
        for &copy in &self.copies[step.core] {
            self.budget.spend(steps)?;
            let [only_old, only_new] = &mut self.differences;
            only_old.clear();
            only_new.clear();
            for (old, &source) in self.drafts[copy].lookaheads.iter().zip(&step.sources) {
                only_old.add_difference(old, &self.slots[source]);
                only_new.add_difference(&self.slots[source], old);
            }
            if only_new.is_empty() {
                return Ok(copy);
            }
            if mergeable.is_none() && !only_old.meets(only_new) {
                mergeable = Some(copy);
            }
        }
        self.budget.spend(2 * steps)?;
        let draft = mergeable.unwrap_or_else(|| {
            let lookaheads = vec![self.alphabet.set([]); step.sources.len()];
            self.drafts.push(Draft { core: step.core, lookaheads, targets: Vec::new() });
            self.copies[step.core].push(self.drafts.len() - 1);
            self.drafts.len() - 1
        });
        for (old, &source) in self.drafts[draft].lookaheads.iter_mut().zip(&step.sources) {
            old.add(&self.slots[source]);
        }
        self.pending.insert(draft);
        Ok(draft)
    }

    /// Numbers the drafts that are still reached: one is left behind when its source grows too much
    /// for it.
    fn finish(mut self, tables: &Tables, starts: usize) -> Result<Vec<State>, OutOfSteps> {
        // Each draft, with the move that first led to it.
        let mut order: Vec<_> = (0..starts).map(|draft| (draft, None)).collect();
        let mut ids = vec![None; self.drafts.len()];
        let mut states = Vec::new();
        while let Some(&(draft, entered_by)) = order.get(states.len()) {
            let mut state = self.actions(tables, draft, entered_by)?;
            let Draft { core, targets, .. } = &self.drafts[draft];
            for (step, &target) in self.cores[*core].moves.iter().zip(targets) {
                let id = *ids[target].get_or_insert_with(|| {
                    order.push((target, Some(step.over)));
                    StateId(order.len() as u32 - 1)
                });
                state.moves.push((step.over, id));
            }
            states.push(state);
        }
        Ok(states)
    }

    /// The state for `draft`, but for its moves.
    fn actions(
        &mut self,
        tables: &Tables,
        draft: usize,
        entered_by: Option<Over>,
    ) -> Result<State, OutOfSteps> {
        self.fill_slots(draft)?;
        let core = &self.cores[self.drafts[draft].core];
        self.budget.spend(4 * (core.reductions.len() + 1) * self.alphabet.set_steps())?;
        let allowed = match entered_by {
            Some(Over::Nonterminal(symbol)) => self.edges.allows.get(symbol.index()),
            _ => None,
        };
        let restrict = |mut letters: LetterSet| {
            allowed.inspect(|allowed| letters.keep(allowed));
            letters
        };

        let shifted = core.moves.iter().filter_map(|step| match step.over {
            Over::Letter(letter) => Some(letter),
            Over::Nonterminal(_) => None,
        });
        let end = matches!(core.kernel.role, Role::Accept(_)).then_some(Letter::END);
        let reductions = core.reductions.iter().map(|&(rule, slot)| {
            let (info, mut letters) =
                (tables.rules[rule.index()], restrict(self.slots[slot].clone()));
            if info.len == 0 {
                letters.keep(&self.edges.passes[info.lhs.index()]);
            }
            (rule, letters)
        });
        Ok(State {
            kernel: core.kernel.items.clone(),
            moves: Vec::with_capacity(core.moves.len()),
            shifts: restrict(self.alphabet.set(shifted.chain(end))),
            reductions: reductions.filter(|(_, letters)| !letters.is_empty()).collect(),
        })
    }
}
