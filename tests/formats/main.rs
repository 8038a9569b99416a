//! Grammar files and run-time loading, through the public API.

#![cfg(feature = "load")]

mod abnf;
mod advice;
mod ambiguity;
mod antlr;
mod builder;
mod bytes;
mod corpora;
mod diagnostics;
mod files;
mod imports;

use late::{Engine, ErrorKind, Grammar, Parser, Symbol};

/// Whether `start` derives `input`, on which every engine must agree.
#[track_caller]
fn derives(grammar: &Grammar, start: Symbol, input: &str) -> bool {
    let verdicts = [Engine::Earley, Engine::Late, Engine::Auto].map(|engine| {
        let result = Parser::new(grammar).engine(engine).start(start).recognize(input);
        result.map_err(|error| assert_eq!(error.kind(), ErrorKind::Rejected, "{error}")).is_ok()
    });
    assert_eq!(verdicts, [verdicts[0]; 3], "the engines differ on {input:?}");
    verdicts[0]
}

#[track_caller]
fn accepts(grammar: &Grammar, input: &str) -> bool {
    derives(grammar, grammar.start(), input)
}
