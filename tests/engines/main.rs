//! The engines, forests and limits, through the public API.

mod accessors;
mod api;
mod cases;
mod corpora;
mod costs;
mod large;
mod lexing;
mod limits;
mod notation;
mod ordered;
mod recovery;
mod restrictions;
mod skipped;
mod stats;

use late::{Engine, Grammar, Parser};

/// A parser for each engine, on one thread and on two.
fn parsers(grammar: &Grammar) -> impl Iterator<Item = Parser> {
    let engines = [Engine::Auto, Engine::Late, Engine::Earley].into_iter();
    engines.flat_map(move |engine| {
        [1, 2].map(|threads| Parser::new(grammar).engine(engine).threads(threads))
    })
}

fn grammar(notation: &str) -> Grammar {
    notation.parse().unwrap()
}
