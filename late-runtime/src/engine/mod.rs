//! Tokens → chart. `docs/engines.md` traces a parse through each engine.
//!
//! An engine is a folder with a [`Recognizer`](recognizer::Recognizer), whose chart is a [`View`];
//! only `lr` has none. No engine knows another. [`Auto`] alone chooses among them, by the thresholds
//! in [`Tuning`], and is all that other folders drive.

mod acceptable;
mod auto;
mod cache;
mod digest;
mod earley;
mod job;
mod late;
mod lookahead;
mod lr;
mod nonterminals;
mod past;
pub(crate) mod predict;
mod recognizer;
mod reduction;
mod states;
#[cfg(test)]
pub(crate) mod testing;
mod tuning;
mod view;

pub use auto::{Engine, Stats};

pub(crate) use acceptable::Acceptable;
pub(crate) use auto::{Auto, Chart, Evidence, Threads};
#[cfg(test)]
pub(crate) use digest::Digester;
pub(crate) use job::{Job, Purpose};
pub(crate) use lookahead::Lookahead;
pub(crate) use lr::{Log, Sprint};
pub(crate) use past::{Past, Resumed};
pub(crate) use reduction::Reduction;
pub(crate) use tuning::Tuning;
pub(crate) use view::View;
