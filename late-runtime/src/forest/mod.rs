//! Chart → derivations.
//!
//! Recognition stores no back pointers. [`Choices`] reads the forest from any engine's chart, one node
//! at a time, and [`mod@derive`] follows it to a single derivation. A count, a total probability and
//! the best derivation are [`sums`] over it. Only walks, rankings and lists of ambiguities store the
//! whole graph, [`Packed`].

mod ambiguity;
mod best;
mod choices;
mod components;
mod count;
mod counting;
mod crowded;
mod derive;
mod exits;
mod greedy;
mod inside;
mod odometer;
mod outline;
mod packed;
mod preference;
mod prefixes;
mod ranking;
mod replay;
mod sums;
mod viterbi;
mod walk;
mod ways;

pub use count::Count;
pub use walk::{Alternative, Folded, ForestNode, ForestNodeKind};

pub(crate) use choices::{Choices, Node, Notes};
pub(crate) use derive::{Derivation, Deriver, First, Reduction};
pub(crate) use odometer::Odometer;
pub(crate) use outline::{Outline, Outliner};
pub(crate) use packed::Packed;
pub(crate) use ranking::Ranker;
