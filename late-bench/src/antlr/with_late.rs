//! Our parser on a grammar of ANTLR's. One parser makes every run, so that its caches are warm.

use std::hint::black_box;

use anyhow::{Context, Result};
use late::{Grammar, Parser, Tree, Visit};

use crate::measure::child::{Stopwatch, Timed};
use crate::workload::Workload;

/// Small enough for a float to hold a hash exactly.
const HASH_MODULUS: u64 = 1_000_000_000_039;

pub fn run(workload: &Workload, mut stopwatch: Stopwatch) -> Result<Timed> {
    let file = workload.antlr.as_ref().context("the workload has no grammar of ANTLR's")?;
    let parser = stopwatch.prepare(|| -> Result<_> {
        let grammar = Grammar::load(&file.path)?;
        let start = grammar.nonterminal(&file.start).context("the start rule is not defined")?;
        Ok(Parser::new(&grammar).start(start).threads(1))
    })?;
    let texts = || workload.inputs.iter().map(|input| input.text.as_str());
    stopwatch.time_until_steady(
        parser,
        |parser| {
            for text in texts() {
                black_box(parser.parse(text)?.tree()?);
            }
            Ok(())
        },
        |parser| texts().map(|text| Ok(shape(&parser.parse(text)?.tree()?))).collect(),
    )
}

/// A hash of the tree written as `(sum(term.).(term.))`: rules by name, and a dot for each token.
/// `TimeAntlr.java` works out the same.
fn shape(tree: &Tree<'_>) -> f64 {
    let mix = |hash: u64, text: &str| {
        text.bytes().fold(hash, |hash, byte| (hash * 257 + u64::from(byte)) % HASH_MODULUS)
    };
    let add = |hash, visit: Visit<'_>| match visit {
        Visit::Enter(node) if node.is_token() => mix(hash, "."),
        Visit::Enter(node) => mix(mix(hash, "("), node.name()),
        Visit::Leave(node) if !node.is_token() => mix(hash, ")"),
        _ => hash,
    };
    tree.root().walk().fold(0, add) as f64
}
