//! Parse with any context-free grammar: left or right recursive, ambiguous, cyclic, or all of these.
//!
//! [`grammar!`] checks a grammar at compile time, turns it into static tables, and gives typed values:
//!
//! ```
//! late::grammar! {
//!     grammar Sum;
//!     skip r"\s+";
//!     token NUMBER = r"[0-9]+";
//!     sum -> u64 = a:sum "+" b:number { a + b } | number;
//!     number -> u64 = n:NUMBER {? n.parse() };
//! }
//!
//! assert_eq!(Sum::parse("1 + 2 + 3")?, 6);
//! # Ok::<(), late::Error>(())
//! ```
//!
//! Any [`Grammar`], from the macro or loaded at run time, also works with a [`Parser`]:
//!
//! ```
//! late::grammar! {
//!     grammar Pairs;
//!     pair = pair pair | "x";
//! }
//!
//! let forest = late::Parser::new(Pairs::grammar()).parse("xxxx")?.forest();
//! assert_eq!(forest.count()?, 5);
//! for tree in forest.trees() {
//!     println!("{}", tree?);
//! }
//! # Ok::<(), late::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | get a verdict, or one [`Tree`] | [`Parser::recognize`], [`Parser::parse`], [`Parse::tree`] |
//! | count, list, rank or draw all the parses | [`Forest`] |
//! | get every error, and a tree all the same | [`Parser::recover`] |
//! | search a text, or parse many | [`Parser::find`], [`Parser::batch`] |
//! | parse as the input arrives | [`Incremental`] |
//! | bring your own lexer | [`Tokens`] |
//! | bound memory and time | [`Limits`] |
//! | choose the algorithm, or read its chart | [`Engine`], [`Stats`], [`Chart`] |
//! | make random sentences | [`Generator`] |
//!
//! The `load` feature, on by default, reads grammars at run time. A program that uses only the macro
//! can turn it off. With the `miette` feature errors are diagnostics, and with `serde` trees and errors
//! are `Serialize`.

mod macros;

#[doc(inline)]
pub use late_runtime::*;

/// For the code that `grammar!` writes. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::macros::*;
    pub use late_runtime::__private::*;
}

#[cfg(all(doctest, feature = "load"))]
#[doc = include_str!("../docs/formats.md")]
struct Formats;

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../docs/tokens.md")]
struct TokensPage;

#[cfg(all(doctest, feature = "load"))]
#[doc = include_str!("../docs/ambiguity.md")]
struct AmbiguityPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/forests.md")]
struct Forests;

#[cfg(doctest)]
#[doc = include_str!("../docs/recovery.md")]
struct RecoveryPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/recipes.md")]
struct Recipes;

#[cfg(doctest)]
#[doc = include_str!("../docs/incremental.md")]
struct IncrementalPage;

#[cfg(all(doctest, feature = "load"))]
#[doc = include_str!("../docs/limits.md")]
struct LimitsPage;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
