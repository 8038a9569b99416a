//! Chart → derivations.
//!
//! Recognition stores no back pointers. [`Choices`] reads the forest from any engine's chart, one node
//! at a time, and [`mod@derive`] follows it to a single derivation. Only questions about all the
//! derivations, such as a count, build the whole graph, [`Packed`].

mod ambiguity;
mod best;
mod choices;
mod components;
mod count;
mod derive;
mod exits;
mod inside;
mod odometer;
mod packed;
mod preference;
mod ranking;
mod replay;
mod walk;

pub use count::Count;
pub use walk::{Alternative, Folded, ForestNode, ForestNodeKind};

pub(crate) use choices::{Choices, Node, Notes};
pub(crate) use derive::{Derivation, First, Reduction};
pub(crate) use odometer::Odometer;
pub(crate) use packed::Packed;
pub(crate) use ranking::Ranker;
