//! One value for all the derivations, such as their number, straight from the chart.
//!
//! A node's value is a sum with a term for each way to derive it, and a term is the product of a
//! weight and two children's values. Nodes are visited depth first from the root, so one thread visits
//! only those in a parse. A node's terms are dropped once they are summed, and its value is kept only if working
//! it out again would be costly.

mod candidates;
mod cycles;
mod memo;
mod team;
mod wave;

pub(super) use cycles::Cycle;
pub(super) use team::Team;

use super::choices::{Choices, Label, Node};
use crate::base::meter::{self, Peak};
use crate::base::{Limited, Meter, Position};
use cycles::Open;
use late_grammar::tables::{DottedRule, Flags, Rule};
use memo::{Line, Memo, Row};
use std::ops::ControlFlow;

/// What sums and products mean.
pub(super) trait Semiring: Default + Send {
    type Value: Copy + Send;
    /// A value in a form that means the same to another thread's semiring.
    type Shared: Send + Sync;

    /// The value of a token, and of a child that is not there.
    const ONE: Self::Value;
    /// Whether the rules' weights matter.
    const IS_WEIGHTED: bool;

    /// The sum of one or more terms.
    fn sum(&mut self, terms: &[Term<Self::Value>], meter: &mut Meter) -> Limited<Self::Value>;

    /// `value` in that form, if it has one.
    fn export(&self, value: Self::Value) -> Option<Self::Shared>;

    fn import(&mut self, shared: &Self::Shared, meter: &mut Meter) -> Limited<Self::Value>;

    /// The values of the nodes of a cycle; or the root's, if the cycle decides it.
    fn solve(
        &mut self,
        cycle: &Cycle<Self::Value>,
        meter: &mut Meter,
    ) -> Limited<ControlFlow<Self::Value, Vec<Self::Value>>>;
}

/// One way to derive a node.
#[derive(Clone, Copy)]
pub(super) struct Term<V> {
    pub log2_weight: f64,
    /// The values of the symbols before the last, and of the last.
    pub factors: [V; 2],
}

/// Where a value is wanted: twice the index of a term in [`Sums::terms`], plus that of its factor.
type Slot = u32;

/// A node whose value is wanted.
#[derive(Clone, Copy)]
struct Visit {
    node: Node,
    slot: Slot,
    /// Whether its value is to be kept, however little it costs. The children of an ambiguous node
    /// are likely to be asked for again.
    is_kept: bool,
}

enum Task {
    Visit(Visit),
    /// Sums the node's terms, from `first_term` on. `steps` is [`Sums::steps`] as its visit began.
    Sum {
        visit: Visit,
        first_term: u32,
        steps: u32,
    },
}

/// See the module. Those of a [`Team`] lie side by side, but share no cache line.
#[repr(align(128))]
pub(super) struct Sums<'a, S: Semiring> {
    pub choices: Choices<'a>,
    pub semiring: S,
    memo: Memo<S::Value>,
    open: Open<S::Value>,
    tasks: Vec<Task>,
    /// The terms of the nodes on the way from the root to the current one.
    terms: Vec<Term<S::Value>>,
    /// The visits so far, less those below kept nodes, which will not be made again. It wraps.
    steps: u32,
    peak: Peak,
    rules: Vec<Rule>,
    splits: Vec<Position>,
}

impl<'a, S: Semiring> Sums<'a, S> {
    fn new(choices: Choices<'a>) -> Self {
        choices.notes.is_exhaustive = true;
        Self {
            choices,
            semiring: S::default(),
            memo: Memo::new(S::ONE),
            open: Open::default(),
            tasks: Vec::new(),
            terms: Vec::new(),
            steps: 0,
            peak: Peak::default(),
            rules: Vec::new(),
            splits: Vec::new(),
        }
    }

    /// The value of `node`, which is not a token.
    pub fn value(&mut self, node: Node) -> Limited<S::Value> {
        self.begin(node);
        loop {
            if let Some(value) = self.advance()? {
                return Ok(value);
            }
        }
    }

    /// Whether the value of `node` is found within about so many `steps`. What is found is kept either way.
    fn ends_within(&mut self, node: Node, steps: usize) -> Limited<bool> {
        self.begin(node);
        let most = self.choices.meter.steps().saturating_add(steps);
        while self.choices.meter.steps() < most {
            if self.advance()?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Starts on `node`, and drops any sum that is unfinished.
    fn begin(&mut self, node: Node) {
        self.open.clear();
        self.tasks.clear();
        self.terms.clear();
        self.terms.push(Term { log2_weight: 0.0, factors: [S::ONE; 2] });
        self.tasks.push(Task::Visit(Visit { node, slot: 0, is_kept: true }));
    }

    /// Does a few tasks, and gives the value if that was all.
    #[inline(never)]
    fn advance(&mut self) -> Limited<Option<S::Value>> {
        for _ in 0..self.choices.tuning.kept_steps.max(1) {
            match self.tasks.pop() {
                None => return Ok(Some(self.terms[0].factors[0])),
                Some(Task::Visit(visit)) => self.visit(visit)?,
                Some(Task::Sum { visit, first_term, steps }) => {
                    if !self.open.has_links(first_term) {
                        self.sum(visit, first_term as usize, steps)?;
                    } else if let Some(root) = self.sum_in_cycle(visit, first_term as usize)? {
                        return Ok(Some(root));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Gives a node's value if it is known. If not, lists its terms, and the tasks that complete them.
    #[inline(always)]
    fn visit(&mut self, mut visit: Visit) -> Limited<()> {
        let (tables, steps, first_term) = (self.choices.tables, self.steps, self.terms.len());
        let Node { origin, end, .. } = visit.node;
        let may_be_known = self.memo.may_have(origin, end);
        loop {
            self.steps = self.steps.wrapping_add(1);
            if may_be_known && let Some(value) = self.memo.get(visit.node, &mut self.choices) {
                self.give(visit.slot, value);
                return self.choices.meter.work(1 + self.steps.wrapping_sub(steps) as usize);
            }
            let Label::Symbol(symbol) = visit.node.label else { break };
            if tables.is(symbol, Flags::CYCLIC) {
                if !self.open.enter(visit.node, visit.slot) {
                    return Ok(());
                }
                visit.is_kept = true;
            }
            self.choices.plain_rules(symbol, origin, end, &mut self.rules)?;
            // A chain of unit rules has the value of the node at its foot.
            if let [rule] = self.rules[..]
                && !visit.is_kept
                && self.log2_weight(rule) == 0.0
                && let info = &tables.rules[rule.index()]
                && info.len == 1
            {
                let child = tables.dotted[info.first.index()].symbol;
                if tables.is_terminal(child) {
                    return self.choices.meter.work(2 * self.steps.wrapping_sub(steps) as usize);
                }
                visit.node.label = Label::Symbol(child);
            } else {
                break;
            }
        }

        self.tasks.push(Task::Sum { visit, first_term: first_term as u32, steps });
        if let Label::Prefix(item) = visit.node.label {
            self.add_terms(visit.node, item, 0.0, false)?;
        } else {
            for index in 0..self.rules.len() {
                let (rule, has_rivals) = (self.rules[index], self.rules.len() > 1);
                let log2_weight = self.log2_weight(rule);
                self.add_terms(visit.node, tables.finished_item(rule), log2_weight, has_rivals)?;
            }
        }
        meter::index(2 * self.terms.len())?;
        let held = size_of_val(&self.terms[..]) + size_of_val(&self.tasks[..]);
        let work = self.steps.wrapping_sub(steps) as usize + self.terms.len() - first_term;
        self.choices.meter.spend(2 * work, self.peak.rise_to(held))
    }

    /// Adds a term for each way in which the prefix `item` derives the stretch of `node`.
    #[inline(always)]
    fn add_terms(
        &mut self,
        node: Node,
        item: DottedRule,
        log2_weight: f64,
        has_rivals: bool,
    ) -> Limited<()> {
        let tables = self.choices.tables;
        let blank = Term { log2_weight, factors: [S::ONE; 2] };
        let Some((left, right)) = Label::halves(tables, item) else {
            self.terms.push(blank);
            return Ok(());
        };
        let left = left.filter(|left| !left.is_token(tables));
        let right = Some(right).filter(|right| !right.is_token(tables));
        self.choices.plain_splits(item, node.origin, node.end, &mut self.splits)?;
        if let [split] = self.splits[..]
            && !has_rivals
        {
            let slot = 2 * self.terms.len() as Slot;
            let visit = |node, slot| Task::Visit(Visit { node, slot, is_kept: false });
            if let Some(label) = left {
                self.tasks.push(visit(Node { label, end: split, ..node }, slot));
            }
            if let Some(label) = right {
                self.tasks.push(visit(Node { label, origin: split, ..node }, slot + 1));
            }
            self.terms.push(blank);
            return Ok(());
        }

        // Even one symbol is taken as a prefix here, so that its values are kept side by side.
        let left = left.map(|_| Label::Prefix(tables.dotted[item.index()].previous));
        self.add_rival_terms(node, [left, right], log2_weight);
        Ok(())
    }

    /// Adds a term of an ambiguous `node` for each of the splits between its `children`.
    #[inline(never)]
    fn add_rival_terms(&mut self, node: Node, children: [Option<Label>; 2], log2_weight: f64) {
        let mut line = |label| Line::of(Node { label, ..node }, &mut self.choices).0;
        let lines = [children[0].map(&mut line), children[1].map(&mut line)];
        let Self { memo, tasks, terms, splits, .. } = self;
        let mut ask = |side: usize, split, term: usize| {
            let label = children[side].expect("only a child that is there can be unknown");
            let (origin, end) = if side == 0 { (node.origin, split) } else { (split, node.end) };
            let (node, slot) = (Node { label, origin, end }, (2 * term + side) as Slot);
            tasks.push(Task::Visit(Visit { node, slot, is_kept: true }));
            S::ONE
        };
        let (mut number, mut rows) = (None, [Row::EMPTY; 2]);
        for &split in splits.iter() {
            if number != Some(Row::number(split)) {
                number = Some(Row::number(split));
                rows = [memo.row(lines[0], split), memo.row(lines[1], split)];
            }
            let factors = [
                memo.value(rows[0], split).unwrap_or_else(|| ask(0, split, terms.len())),
                memo.value(rows[1], split).unwrap_or_else(|| ask(1, split, terms.len())),
            ];
            terms.push(Term { log2_weight, factors });
        }
    }

    /// Ends the visit of a node whose children all have values.
    #[inline(always)]
    fn sum(&mut self, visit: Visit, first_term: usize, steps: u32) -> Limited<()> {
        let terms = &self.terms[first_term..];
        let value = self.semiring.sum(terms, self.choices.meter)?;
        let is_costly = self.steps.wrapping_sub(steps) >= self.choices.tuning.kept_steps;
        if visit.is_kept || terms.len() > 1 || is_costly {
            self.open.leave(visit.node);
            self.memo.insert(visit.node, value, &mut self.choices)?;
            self.steps = steps;
        }
        self.terms.truncate(first_term);
        self.give(visit.slot, value);
        Ok(())
    }

    /// Ends the visit of a node that leads back to an open one. Returns the root's value, if that
    /// decides it.
    #[cold]
    fn sum_in_cycle(&mut self, visit: Visit, first_term: usize) -> Limited<Option<S::Value>> {
        let meter = &mut *self.choices.meter;
        let terms = &mut self.terms;
        let closed = self.open.suspend(visit, terms, first_term, &mut self.semiring, meter)?;
        let Some(cycle) = closed else { return Ok(None) };
        let values = match self.semiring.solve(&cycle, meter)? {
            ControlFlow::Break(root) => return Ok(Some(root)),
            ControlFlow::Continue(values) => values,
        };
        self.give(visit.slot, values[0]);
        for (node, value) in cycle.nodes.into_iter().zip(values) {
            // A prefix is summed from its symbols, so that it rounds the same however it is reached.
            if let Label::Symbol(_) = node.label {
                self.memo.insert(node, value, &mut self.choices)?;
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn give(&mut self, slot: Slot, value: S::Value) {
        self.terms[slot as usize / 2].factors[slot as usize % 2] = value;
    }

    #[inline(always)]
    fn log2_weight(&self, rule: Rule) -> f64 {
        if S::IS_WEIGHTED { self.choices.tables.log2_weight(rule) } else { 0.0 }
    }
}
