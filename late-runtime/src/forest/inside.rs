//! The total probability of a node, in log space.
//!
//! Inside a cycle the totals are the least solution of a system of equations: linear, or quadratic
//! on an empty stretch. Newton's method from zero converges on it, in one step if it is linear.

use super::choices::{Choices, Node};
use super::sums::{Cycle, Semiring, Team, Term};
use crate::base::{Limited, Meter};
use crate::engine::Threads;
use late_grammar::tables::{Flags, Symbol};
use std::ops::ControlFlow;

impl Choices<'_> {
    /// log₂ of the sum of the probabilities of all the derivations of `root`.
    pub fn log2_total(self, root: Node, threads: Option<&Threads>) -> Limited<f64> {
        // How a cycle's solution is rounded depends on the node by which it is entered.
        let mut symbols = (0..self.tables.nonterminals).map(Symbol);
        let threads = threads.filter(|_| !symbols.any(|it| self.tables.is(it, Flags::CYCLIC)));
        self.sum(root, threads, |_: Team<'_, Inside>, total| Ok(total))
    }
}

/// Probabilities, as log₂.
#[derive(Default)]
struct Inside;

/// A term of a scaled equation: a coefficient times up to two unknowns.
struct Scaled {
    equation: usize,
    coefficient: f64,
    unknowns: [Option<usize>; 2],
}

#[inline]
fn product(Term { log2_weight, factors: [left, right] }: Term<f64>) -> f64 {
    let product = log2_weight + (left + right);
    // Infinitely many trees of probability 0 still come to 0.
    if product.is_nan() { f64::NEG_INFINITY } else { product }
}

fn total(products: impl Iterator<Item = f64> + Clone) -> f64 {
    let most = products.clone().fold(f64::NEG_INFINITY, f64::max);
    if most.is_infinite() {
        return most;
    }
    most + products.map(|product| (product - most).exp2()).sum::<f64>().log2()
}

impl Semiring for Inside {
    type Value = f64;
    type Shared = f64;

    const ONE: f64 = 0.0;
    const IS_WEIGHTED: bool = true;

    #[inline]
    fn sum(&mut self, terms: &[Term<f64>], meter: &mut Meter) -> Limited<f64> {
        if let [only] = *terms {
            return Ok(product(only));
        }
        meter.work(4 * terms.len())?;
        Ok(total(terms.iter().copied().map(product)))
    }

    fn export(&self, value: f64) -> Option<f64> {
        Some(value)
    }

    fn import(&mut self, &value: &f64, _: &mut Meter) -> Limited<f64> {
        Ok(value)
    }

    fn solve(
        &mut self,
        cycle: &Cycle<f64>,
        meter: &mut Meter,
    ) -> Limited<ControlFlow<f64, Vec<f64>>> {
        // Iterate until every total that is not 0 has a first estimate, to be its scale.
        let mut totals = vec![f64::NEG_INFINITY; cycle.nodes.len()];
        let mut positive = Vec::new();
        loop {
            for terms in cycle.terms.chunk_by(|a, b| a.node == b.node) {
                totals[terms[0].node] = total(terms.iter().map(|term| product(term.with(&totals))));
            }
            meter.work(4 * cycle.terms.len())?;
            let before = positive.len();
            positive = (0..totals.len()).filter(|&node| totals[node] > f64::NEG_INFINITY).collect();
            if positive.len() == before {
                break;
            }
        }
        let unknown = |node| positive.binary_search(&node).ok();
        let terms = Vec::from_iter(cycle.terms.iter().filter_map(|term| {
            Some(Scaled {
                equation: unknown(term.node)?,
                coefficient: (product(term.with(&totals)) - totals[term.node]).exp2(),
                unknowns: term.unknowns.map(|node| unknown(node?)),
            })
        }));
        let solution = newton(positive.len(), &terms, meter)?;
        for (index, &node) in positive.iter().enumerate() {
            totals[node] += solution.as_ref().map_or(f64::INFINITY, |values| values[index].log2());
        }
        Ok(ControlFlow::Continue(totals))
    }
}

/// The least solution of `x = terms(x)`, or `None` if the sums diverge.
fn newton(size: usize, terms: &[Scaled], meter: &mut Meter) -> Limited<Option<Vec<f64>>> {
    /// Where the solution is about to vanish, each step still gains a bit.
    const MOST_STEPS: usize = 100;

    let width = size + 1;
    let mut x = vec![0.0; size];
    meter.spend(0, if size > 256 { size.saturating_mul(width * size_of::<f64>()) } else { 0 })?;
    for _ in 0..MOST_STEPS {
        // The equations (I − J | terms(x) − x).
        let mut matrix = vec![0.0_f64; size * width];
        for (index, equation) in matrix.chunks_mut(width).enumerate() {
            (equation[index], equation[size]) = (1.0, -x[index]);
        }
        for &Scaled { equation, coefficient, unknowns } in terms {
            let equation = &mut matrix[equation * width..][..width];
            let [a, b] = unknowns.map(|unknown| unknown.map_or(1.0, |index| x[index]));
            equation[size] += coefficient * a * b;
            for (unknown, other) in unknowns.into_iter().zip([b, a]) {
                unknown.into_iter().for_each(|index| equation[index] -= coefficient * other);
            }
        }
        meter.work(terms.len() + matrix.len())?;
        if matrix
            .chunks(width)
            .zip(&x)
            .all(|(equation, &x)| x > 0.0 && equation[size].abs() <= 1e-14 * x)
        {
            break;
        }
        if !eliminate(&mut matrix, width, meter)? {
            return Ok(None);
        }
        matrix.chunks(width).zip(&mut x).for_each(|(equation, x)| *x += equation[size]);
    }
    Ok(Some(x))
}

/// Gauss-Jordan elimination, leaving the solution in the last column. While the sums converge, the
/// matrix is an M-matrix and every pivot is positive; returns whether that was so.
fn eliminate(matrix: &mut [f64], width: usize, meter: &mut Meter) -> Limited<bool> {
    for index in 0..width - 1 {
        let (above, rest) = matrix.split_at_mut(index * width);
        let (equation, below) = rest.split_at_mut(width);
        let pivot = equation[index];
        if pivot <= 1e-13 || equation.iter().any(|value| !value.is_finite()) {
            return Ok(false);
        }
        equation.iter_mut().for_each(|value| *value /= pivot);
        for other in above
            .chunks_mut(width)
            .chain(below.chunks_mut(width))
            .filter(|other| other[index] != 0.0)
        {
            let factor = other[index];
            other.iter_mut().zip(&*equation).for_each(|(value, by)| *value -= factor * by);
            meter.work(width / 4)?;
        }
    }
    Ok(true)
}
