//! Finds what is legal in a grammar but hardly meant. Each cause gets one diagnostic, in the
//! grammar's own names.

mod cycles;
mod holes;
mod preferred;
pub mod traps;
mod unproductive;
mod unreachable;

use crate::analysis::Analysis;
use crate::bnf::{Bnf, Role};
use crate::diagnostic::{Diagnostic, printable};
use crate::tables::Symbol;

/// Runs every check but the [`traps`], which need the tables.
pub fn check(bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    holes::check(bnf, analysis, diagnostics);
    unproductive::check(bnf, analysis, diagnostics);
    unreachable::check(bnf, analysis, diagnostics);
    cycles::check(bnf, analysis, diagnostics);
    preferred::check(bnf, analysis, diagnostics);
}

fn is_written(bnf: &Bnf, symbol: Symbol) -> bool {
    bnf.nonterminals.get(symbol.index()).is_some_and(|found| found.role == Role::Written)
}

fn name(bnf: &Bnf, symbol: Symbol) -> String {
    printable(match symbol.index().checked_sub(bnf.nonterminals.len()) {
        Some(terminal) => &bnf.terminals[terminal].name,
        None => &bnf.nonterminals[symbol.index()].name,
    })
}

/// The first few names of `symbols`, which are not none, as a phrase.
fn list(bnf: &Bnf, symbols: &[Symbol]) -> String {
    const SHOWN: usize = 5;
    let shown = symbols.iter().take(SHOWN);
    let mut names: Vec<_> = shown.map(|&symbol| format!("`{}`", name(bnf, symbol))).collect();
    if symbols.len() > SHOWN {
        names.push(format!("{} more", symbols.len() - SHOWN));
    }
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
