//! How many trees there are.

use super::packed::{Pack, Packed};
use crate::base::{Limited, Meter};
use num_bigint::BigUint;
use std::borrow::Cow;
use std::fmt;

/// A number of trees, of any size. It displays in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Amount);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Amount {
    Finite(BigUint),
    Infinite,
}

impl Count {
    /// Whether some node of the forest derives itself.
    pub fn is_infinite(&self) -> bool {
        self.0 == Amount::Infinite
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.finite()?.try_into().ok()
    }

    /// The number in base 256, least digit first, as big-integer crates read it; `None` if infinite.
    pub fn to_bytes_le(&self) -> Option<Vec<u8>> {
        self.finite().map(BigUint::to_bytes_le)
    }

    fn finite(&self) -> Option<&BigUint> {
        match &self.0 {
            Amount::Finite(number) => Some(number),
            Amount::Infinite => None,
        }
    }
}

impl From<u64> for Count {
    fn from(number: u64) -> Self {
        Self(Amount::Finite(number.into()))
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.finite() {
            Some(number) => number.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

/// A count from here on is the index of a big one.
const BIG: u64 = 1 << 63;

fn widen(bigs: &[BigUint], count: u64) -> Cow<'_, BigUint> {
    if count < BIG {
        Cow::Owned(count.into())
    } else {
        Cow::Borrowed(&bigs[(count - BIG) as usize])
    }
}

impl Count {
    /// Every node has a tree and is in one, so a cycle anywhere makes the count infinite.
    pub(crate) fn of(packed: &Packed, meter: &mut Meter) -> Limited<Self> {
        if packed.components.has_cycle() {
            return Ok(Count(Amount::Infinite));
        }
        let (mut counts, mut bigs) = (vec![1_u64; packed.nodes.len()], Vec::new());
        for &node in &packed.components.order {
            let packs = packed.packs(node);
            let factors = |pack: &Pack| {
                [0, 1].map(|at| pack.children().get(at).map_or(1, |&child| counts[child as usize]))
            };
            let small = packs
                .iter()
                .map(factors)
                .fold(0, |sum: u64, [a, b]| sum.saturating_add(a.saturating_mul(b)));
            meter.work(packs.len())?;
            if small < BIG {
                counts[node as usize] = small.max(1);
                continue;
            }
            let mut sum = BigUint::ZERO;
            for pack in packs {
                let [a, b] = factors(pack).map(|count| widen(&bigs, count));
                // Charged first: the numbers can double in length at each node.
                meter.work(
                    ((a.bits() / 64 + 1) * (b.bits() / 64 + 1)).try_into().unwrap_or(usize::MAX),
                )?;
                sum += &*a * &*b;
            }
            meter.spend(0, size_of::<BigUint>() + (sum.bits() / 8) as usize)?;
            counts[node as usize] = BIG + bigs.len() as u64;
            bigs.push(sum);
        }
        Ok(Count(Amount::Finite(widen(&bigs, counts[Packed::ROOT as usize]).into_owned())))
    }
}
