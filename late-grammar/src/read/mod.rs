//! One reader for each format: text in, a model out.

pub mod abnf;
pub mod antlr;
pub mod gr;
pub mod nltk;
pub mod notation;
pub(crate) mod text;
