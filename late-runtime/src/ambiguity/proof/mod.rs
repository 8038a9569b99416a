//! Whether an LR(1) conflict matters.
//!
//! Each tree of an input is one run of the LR(1) automaton, so two trees are two runs that part at a
//! conflict, and both accept. A [`Race`] starts two runs from a conflict and feeds them every input,
//! always the same letter to both. If one of the two always dies, the conflict is harmless. If they
//! reach the same stack, they have read one stretch in two ways.
//!
//! With `e = e "+" e | "n"`, the conflict is to reduce or to shift in `e + e • +`:
//!
//! ```text
//! one run    the other
//! e          e + e          it has reduced, and the other waits to shift
//! e + n      e + e + n      both have shifted twice
//! e          e              both have reduced: they meet, over `e + e + n`
//! ```
//!
//! With `s = a "x" "y" | b "x" "z"`, where `a` and `b` are both `"n"`, the runs shift `x` and then have
//! no letter in common. So the race stands for any amount of lookahead.

mod conflict;
mod map;
mod pair;
mod race;
mod stretch;

pub use conflict::{Conflict, conflicts};
pub use map::Map;
pub use race::{Focus, Race};
pub use stretch::{Piece, Stretch};
