//! Text to a tree by a grammar of ANTLR's: with our parser, and with the one that ANTLR generates.

pub mod generate;
pub mod with_java;
pub mod with_late;
