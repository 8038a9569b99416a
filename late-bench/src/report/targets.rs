//! Measured figures and the goals they are held to.

use std::cmp::Ordering;
use std::fmt;

use crate::measure::{Measurement, Outcome};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Exactly(f64),
    /// A lower bound, from a run that was stopped at its limit.
    Above(f64),
}

impl Figure {
    /// The time of `slow` over the time of `fast`.
    pub fn ratio(slow: &Measurement, fast: &Measurement) -> Option<Self> {
        match slow.outcome {
            Outcome::Slow(limit) => Some(Self::Above(limit / fast.seconds()?)),
            _ => Some(Self::Exactly(slow.seconds()? / fast.seconds()?)),
        }
    }

    /// The memory that `run` added, over what `other` added.
    pub fn memory_ratio(run: &Measurement, other: &Measurement) -> Option<Self> {
        let (added, other) = (run.memory()?.added(), other.memory()?.added());
        (other > 0).then(|| Self::Exactly(added as f64 / other as f64))
    }

    pub fn by_value(&self, other: &Self) -> Ordering {
        self.value().total_cmp(&other.value())
    }

    pub fn value(self) -> f64 {
        let (Self::Exactly(value) | Self::Above(value)) = self;
        value
    }
}

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

impl Goal {
    pub fn judge(self, figure: Option<Figure>) -> &'static str {
        let Some(figure) = figure else { return "undecided" };
        let within = match self {
            Self::AtLeast(goal) => figure.value() >= goal,
            Self::AtMost(goal) => figure.value() <= goal,
        };
        let wants_more = matches!(self, Self::AtLeast(_));
        match figure {
            // The true figure is higher, and may lie on the other side of the goal.
            Figure::Above(_) if within != wants_more => "undecided",
            _ if within => "met",
            _ => "**missed**",
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(goal) => write!(formatter, "≥ {goal:.2}×"),
            Self::AtMost(goal) => write!(formatter, "≤ {goal:.2}×"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Figure::{Above, Exactly};
    use super::Goal::{AtLeast, AtMost};

    #[test]
    fn a_lower_bound_decides_only_in_one_direction() {
        assert_eq!(AtLeast(2.0).judge(Some(Exactly(1.9))), "**missed**");
        assert_eq!(AtLeast(2.0).judge(Some(Above(1.9))), "undecided");
        assert_eq!(AtLeast(2.0).judge(Some(Above(2.1))), "met");
        assert_eq!(AtMost(2.0).judge(Some(Exactly(1.9))), "met");
        assert_eq!(AtMost(2.0).judge(Some(Above(1.9))), "undecided");
        assert_eq!(AtMost(2.0).judge(Some(Above(2.1))), "**missed**");
    }
}
