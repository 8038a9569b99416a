//! The first derivation of a ranking, without the stored forest: a sum finds how probable each node's
//! best derivation is, and a walk from the root takes the choices that reach that.
//!
//! Both add in the order that `best.rs` does, so that they round alike and meet the same ties.

use super::choices::{Choices, Label, Node};
use super::derive::{Derivation, Reduction};
use super::sums::{Cycle, Semiring, Sums, Team, Term};
use super::ways::Way;
use crate::base::{Limited, Meter};
use crate::engine::Threads;
use late_grammar::tables::Flags;
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// log₂ of the probability of the best derivation.
#[derive(Default)]
struct Viterbi;

#[inline(always)]
fn product(Term { log2_weight, factors: [left, right] }: Term<f64>) -> f64 {
    log2_weight + left + right
}

/// Faster than `f64::max`, which must mind NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

impl Semiring for Viterbi {
    type Value = f64;
    type Shared = f64;

    const ONE: f64 = 0.0;
    const IS_WEIGHTED: bool = true;

    #[inline(always)]
    fn sum(&mut self, terms: &[Term<f64>], _: &mut Meter) -> Limited<f64> {
        Ok(terms.iter().copied().map(product).fold(f64::NEG_INFINITY, greater))
    }

    fn export(&self, value: f64) -> Option<f64> {
        Some(value)
    }

    fn import(&mut self, &value: &f64, _: &mut Meter) -> Limited<f64> {
        Ok(value)
    }

    /// No weight exceeds 1, so going round never helps, and the values stop rising.
    fn solve(
        &mut self,
        cycle: &Cycle<f64>,
        meter: &mut Meter,
    ) -> Limited<ControlFlow<f64, Vec<f64>>> {
        let mut best = vec![f64::NEG_INFINITY; cycle.nodes.len()];
        // By node: the terms that it is a factor in.
        let mut uses = vec![Vec::new(); best.len()];
        for term in &cycle.terms {
            term.unknowns.into_iter().flatten().for_each(|node| uses[node].push(term));
        }
        let mut agenda = VecDeque::from_iter(&cycle.terms);
        while let Some(term) = agenda.pop_front() {
            let found = product(term.with(&best));
            if found > best[term.node] {
                best[term.node] = found;
                agenda.extend(&uses[term.node]);
            }
            meter.work(2)?;
        }
        Ok(ControlFlow::Continue(best))
    }
}

impl Choices<'_> {
    /// The most probable derivation of `root`, and log₂ of its probability. `None` if it has a tie
    /// that a ranking breaks by the order in which it settles a cycle.
    pub fn best(self, root: Node, threads: Option<&Threads>) -> Limited<Option<(Derivation, f64)>> {
        self.sum(root, threads, |mut team: Team<'_, Viterbi>, log2_probability| {
            let (mut derivation, mut stack, mut ways) = (Vec::new(), vec![root], Vec::new());
            while let Some(node) = stack.pop() {
                let Some(way) = team.owner(node).best_way(node, &mut ways)? else {
                    return Ok(None);
                };
                derivation.extend(way.rule.map(|rule| Reduction { rule, end: node.end }));
                stack.extend(way.children.into_iter().flatten());
                team.leader().choices.meter.spend(4, 2 * size_of::<Reduction>())?;
            }
            Ok(Some((derivation.into(), log2_probability)))
        })
    }

    fn may_be_in_cycle(&self, node: Node) -> bool {
        let symbol = match node.label {
            Label::Symbol(symbol) => symbol,
            Label::Prefix(item) => self.tables.lhs(item),
        };
        self.tables.is(symbol, Flags::CYCLIC)
    }
}

impl Sums<'_, Viterbi> {
    /// The way in which a ranking derives `node` best: the earliest of those that tie.
    fn best_way(&mut self, node: Node, ways: &mut Vec<Way>) -> Limited<Option<Way>> {
        self.best_ways(node, false, ways)?;
        if ways.len() == 1 || !self.choices.may_be_in_cycle(node) {
            return Ok(Some(ways[0]));
        }
        self.best_ways(node, true, ways)?;
        // A cycle is settled from its most probable node down, so a child that is no more probable
        // than `node` may have come too late for it.
        let best = self.value(node)?;
        for child in ways[0].children.into_iter().flatten() {
            if child.len() == node.len()
                && self.choices.may_be_in_cycle(child)
                && self.value(child)? == best
            {
                return Ok(None);
            }
        }
        Ok(Some(ways[0]))
    }

    /// Sets `out` to the most probable of [`Choices::ways`].
    fn best_ways(&mut self, node: Node, exit_first: bool, out: &mut Vec<Way>) -> Limited<()> {
        self.choices.ways(node, exit_first, out)?;
        if out.len() == 1 {
            return Ok(());
        }
        let best = self.value(node)?;
        for way in std::mem::take(out) {
            let log2_weight = way.rule.map_or(0.0, |rule| self.choices.tables.log2_weight(rule));
            let [left, right] =
                way.children.map(|child| child.map_or(Ok(0.0), |it| self.value(it)));
            if product(Term { log2_weight, factors: [left?, right?] }) == best {
                out.push(way);
            }
        }
        Ok(())
    }
}
