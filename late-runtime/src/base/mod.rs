//! What every other folder shares: the grammar's handles, positions, limits and errors.

mod content;
mod error;
pub(crate) mod escape;
mod expected;
mod grammar;
mod limits;
mod memo;
pub(crate) mod meter;
mod position;
mod random;
pub(crate) mod relay;

pub use error::{Edit, EditKind, Error, ErrorKind, Location};
pub use grammar::{Grammar, Rule, Symbol};
pub use limits::{Cancel, Limit, Limits};

pub(crate) use content::{Content, Stored};
pub(crate) use error::{Attachment, Mismatch, Text, shortened};
pub(crate) use expected::Expected;
pub(crate) use memo::{Memo, MemoKey};
pub(crate) use meter::{Limited, Meter};
pub(crate) use position::Position;
pub(crate) use random::Random;
