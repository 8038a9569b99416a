//! The arithmetic of a count.
//!
//! A count can have as many digits as the input has tokens, so holding one for each node would take
//! quadratic memory. A huge one is therefore only noted, as a formula. Once all are, it is known when
//! each is last used, and so they can be worked out and freed in turn.

use super::sums::{Cycle, Semiring, Term};
use crate::base::meter::Peak;
use crate::base::{Limited, Meter};
use num_bigint::BigUint;
use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

/// A count below [`BIG`], or that plus an index into [`Counting::bigs`].
type Number = u64;

const BIG: Number = 1 << 63;
pub(super) const INFINITE: Number = Number::MAX;

/// A product of more bits is left to a formula.
const HUGE_BITS: u64 = 4096;

enum Big {
    Known(BigUint),
    /// A sum of these [`Counting::products`].
    Formula(Range<usize>),
}

/// See the module.
#[derive(Default)]
pub(super) struct Counting {
    /// Each comes after those that it is made from.
    bigs: Vec<Big>,
    products: Vec<[Number; 2]>,
}

fn index(number: Number) -> Option<usize> {
    number.checked_sub(BIG).map(|index| index as usize)
}

impl Counting {
    /// The length of `number`, which for a formula is at least this.
    fn bits(&self, number: Number) -> u64 {
        match index(number).map(|index| &self.bigs[index]) {
            None => Number::BITS.into(),
            Some(Big::Known(big)) => big.bits(),
            Some(Big::Formula(_)) => HUGE_BITS,
        }
    }

    fn widen(&self, number: Number) -> Cow<'_, BigUint> {
        match index(number).map(|index| &self.bigs[index]) {
            None => Cow::Owned(number.into()),
            Some(Big::Known(big)) => Cow::Borrowed(big),
            Some(Big::Formula(_)) => unreachable!("a formula is worked out before it is used"),
        }
    }

    fn add_up(
        &self,
        products: impl Iterator<Item = [Number; 2]>,
        meter: &mut Meter,
    ) -> Limited<BigUint> {
        let mut sum = BigUint::ZERO;
        for factors in products {
            let [a, b] = factors.map(|number| self.widen(number));
            // Charged first: the numbers can double in length at each node.
            let steps = (a.bits() / 64 + 1).saturating_mul(b.bits() / 64 + 1);
            meter.work(steps.try_into().unwrap_or(usize::MAX))?;
            let product = &*a * &*b;
            sum = if sum == BigUint::ZERO { product } else { sum + product };
        }
        Ok(sum)
    }

    #[inline(never)]
    fn big_sum(&mut self, terms: &[Term<Number>], meter: &mut Meter) -> Limited<Number> {
        if let [Term { factors: [1, only] | [only, 1], .. }] = *terms {
            return Ok(only);
        }
        let products = terms.iter().map(|term| term.factors);
        if products.clone().all(|[a, b]| self.bits(a) + self.bits(b) <= HUGE_BITS) {
            let sum = self.add_up(products, meter)?;
            return self.keep(sum, meter);
        }
        meter.spend(terms.len(), size_of::<Big>() + size_of::<usize>() + size_of_val(terms))?;
        self.products.extend(products);
        Ok(self.push(Big::Formula(self.products.len() - terms.len()..self.products.len())))
    }

    fn keep(&mut self, known: BigUint, meter: &mut Meter) -> Limited<Number> {
        meter.spend(0, size_of::<Big>() + (known.bits() / 8) as usize)?;
        Ok(self.push(Big::Known(known)))
    }

    fn push(&mut self, big: Big) -> Number {
        self.bigs.push(big);
        BIG + self.bigs.len() as Number - 1
    }

    /// Works out the finite count of the `root`.
    pub fn evaluate(mut self, root: Number, meter: &mut Meter) -> Limited<BigUint> {
        let mut uses = vec![0_usize; self.bigs.len()];
        let factors = self.products.as_flattened().iter();
        factors.chain([&root]).filter_map(|&number| index(number)).for_each(|at| uses[at] += 1);
        // In bytes. Freeing a number that was known from the start makes room too.
        let (mut made, mut freed, mut peak) = (0, 0, Peak::default());
        for at in 0..self.bigs.len() {
            let Big::Formula(products) = &self.bigs[at] else { continue };
            let products = &self.products[products.clone()];
            let sum = self.add_up(products.iter().copied(), meter)?;
            made += sum.bits() / 8;
            meter.spend(0, peak.rise_to(made.saturating_sub(freed) as usize))?;
            self.bigs[at] = Big::Known(sum);
            for factor in products.as_flattened().iter().filter_map(|&number| index(number)) {
                uses[factor] -= 1;
                if let (0, Big::Known(big)) = (uses[factor], &mut self.bigs[factor]) {
                    freed += std::mem::take(big).bits() / 8;
                }
            }
        }
        Ok(self.widen(root).into_owned())
    }
}

impl Semiring for Counting {
    type Value = Number;
    type Shared = BigUint;

    const ONE: Number = 1;
    const IS_WEIGHTED: bool = false;

    #[inline(always)]
    fn sum(&mut self, terms: &[Term<Number>], meter: &mut Meter) -> Limited<Number> {
        let products = terms.iter().map(|term| term.factors[0].saturating_mul(term.factors[1]));
        match products.fold(0, Number::saturating_add) {
            small @ ..BIG => Ok(small),
            _ => self.big_sum(terms, meter),
        }
    }

    fn export(&self, number: Number) -> Option<BigUint> {
        match index(number).map(|index| self.bigs.get(index)) {
            None => Some(number.into()),
            Some(Some(Big::Known(big))) => Some(big.clone()),
            Some(Some(Big::Formula(_)) | None) => None,
        }
    }

    fn import(&mut self, number: &BigUint, meter: &mut Meter) -> Limited<Number> {
        match number.try_into() {
            Ok(small @ ..BIG) => Ok(small),
            _ => self.keep(number.clone(), meter),
        }
    }

    /// Every node has a tree and is in one, so a cycle anywhere makes the count infinite.
    fn solve(
        &mut self,
        _: &Cycle<Number>,
        _: &mut Meter,
    ) -> Limited<ControlFlow<Number, Vec<Number>>> {
        Ok(ControlFlow::Break(INFINITE))
    }
}
