//! The grammar compiler behind `late-parser`, which is the crate to depend on: nothing here is a
//! stable interface.
//!
//! Text in any format is read into a [`model::Model`], resolved and lowered to plain
//! [`bnf::Bnf`], checked, and packed into [`tables::Tables`].

#[cfg(feature = "compile")]
mod analysis;
#[cfg(feature = "compile")]
pub mod bnf;
#[cfg(feature = "compile")]
mod build;
#[cfg(feature = "compile")]
mod check;
#[cfg(feature = "compile")]
pub mod compile;
#[cfg(feature = "compile")]
pub mod decode;
#[cfg(feature = "compile")]
pub mod diagnostic;
pub mod escape;
#[cfg(feature = "compile")]
pub mod graph;
#[cfg(feature = "compile")]
pub mod lexemes;
#[cfg(feature = "compile")]
pub mod limits;
#[cfg(feature = "compile")]
pub mod lower;
#[cfg(feature = "compile")]
pub mod lr;
#[cfg(feature = "compile")]
pub mod model;
#[cfg(feature = "compile")]
pub mod read;
#[cfg(feature = "compile")]
pub mod source;
pub mod tables;
