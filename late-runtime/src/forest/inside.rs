//! The total probability of every node, in log space.
//!
//! Inside a cycle the totals are the least solution of a system of equations: linear, or quadratic
//! on an empty stretch. Newton's method from zero converges on it, in one step if it is linear.

use super::components::Component;
use super::packed::{Id, Pack, Packed};
use crate::base::{Limited, Meter};
use late_grammar::tables::Tables;
use rustc_hash::FxHashMap;

impl Packed {
    /// log₂ of the sum of the probabilities of all the trees.
    pub fn log2_total(&self, tables: &Tables, meter: &mut Meter) -> Limited<f64> {
        let mut inside =
            Inside { tables, packed: self, totals: vec![f64::NEG_INFINITY; self.nodes.len()] };
        for component in self.components.iter() {
            match component {
                Component::Single(node) => inside.update(node, meter)?,
                Component::Cycle(nodes) => inside.solve(nodes, meter)?,
            }
        }
        Ok(inside.totals[Packed::ROOT as usize])
    }
}

struct Inside<'a> {
    tables: &'a Tables,
    packed: &'a Packed,
    /// By node, as log₂.
    totals: Vec<f64>,
}

/// One pack's part in a scaled equation: a coefficient times up to two unknowns.
struct Term {
    equation: usize,
    coefficient: f64,
    unknowns: [Option<usize>; 2],
}

impl Inside<'_> {
    fn product(&self, pack: &Pack) -> f64 {
        let children = pack.children().iter().map(|&child| self.totals[child as usize]);
        let product = pack.log2_weight(self.tables) + children.sum::<f64>();
        // Infinitely many trees of probability 0 still come to 0.
        if product.is_nan() { f64::NEG_INFINITY } else { product }
    }

    fn update(&mut self, node: Id, meter: &mut Meter) -> Limited<()> {
        let packs = self.packed.packs(node);
        let products = packs.iter().map(|pack| self.product(pack));
        self.totals[node as usize] = match products.clone().reduce(f64::max) {
            None => 0.0,
            Some(most) if most.is_infinite() => most,
            Some(most) => {
                most + products.map(|product| (product - most).exp2()).sum::<f64>().log2()
            }
        };
        meter.work(4 * packs.len())
    }

    fn solve(&mut self, nodes: &[Id], meter: &mut Meter) -> Limited<()> {
        // Iterate until every total that is not 0 has a first estimate, to be its scale.
        let mut positive = Vec::new();
        loop {
            nodes.iter().try_for_each(|&node| self.update(node, meter))?;
            let before = positive.len();
            positive = nodes
                .iter()
                .copied()
                .filter(|&node| self.totals[node as usize] > f64::NEG_INFINITY)
                .collect();
            if positive.len() == before {
                break;
            }
        }
        let unknowns: FxHashMap<Id, usize> = positive.iter().copied().zip(0..).collect();
        let mut terms = Vec::new();
        for (equation, &node) in positive.iter().enumerate() {
            terms.extend(self.packed.packs(node).iter().map(|pack| Term {
                equation,
                coefficient: (self.product(pack) - self.totals[node as usize]).exp2(),
                unknowns: [0, 1].map(|at| unknowns.get(pack.children().get(at)?).copied()),
            }));
        }
        let solution = newton(positive.len(), &terms, meter)?;
        for (index, &node) in positive.iter().enumerate() {
            self.totals[node as usize] +=
                solution.as_ref().map_or(f64::INFINITY, |values| values[index].log2());
        }
        Ok(())
    }
}

/// The least solution of `x = terms(x)`, or `None` if the sums diverge.
fn newton(size: usize, terms: &[Term], meter: &mut Meter) -> Limited<Option<Vec<f64>>> {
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
        for &Term { equation, coefficient, unknowns } in terms {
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
