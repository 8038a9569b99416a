//! How many trees there are.

use super::choices::{Choices, Node};
use super::counting::{Counting, INFINITE};
use super::sums::Team;
use crate::base::Limited;
use crate::engine::Threads;
use num_bigint::BigUint;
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

impl Choices<'_> {
    /// The number of derivations of `root`.
    pub fn count(self, root: Node, threads: Option<&Threads>) -> Limited<Count> {
        self.sum(root, threads, |mut team: Team<'_, Counting>, number| {
            if number == INFINITE {
                return Ok(Count(Amount::Infinite));
            }
            let leader = team.leader();
            let counting = std::mem::take(&mut leader.semiring);
            Ok(Count(Amount::Finite(counting.evaluate(number, leader.choices.meter)?)))
        })
    }
}
