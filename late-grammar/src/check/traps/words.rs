//! Terminals that no word can be.

use crate::bnf::{Bnf, Terminal};
use crate::check::name;
use crate::diagnostic::{Diagnostic, Lint};
use crate::tables::Symbol;
use rustc_hash::FxHashSet;

/// The most symbols of a rule that a warning shows.
const SHOWN: usize = 12;

/// Warns of each terminal that is empty or holds white space, with the first rule that uses it.
pub fn check(bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) {
    let terminal =
        |symbol: Symbol| Some(&bnf.terminals[symbol.index().checked_sub(bnf.nonterminals.len())?]);
    let is_no_word = |(terminal, symbol): (&Terminal, _)| {
        (terminal.name.is_empty() || terminal.name.contains(char::is_whitespace))
            .then_some(Symbol(symbol))
    };
    let symbols = bnf.terminals.iter().zip(bnf.nonterminals.len() as u32..);
    let mut faulty: FxHashSet<_> = symbols.filter_map(is_no_word).collect();
    for rule in &bnf.rules {
        if faulty.is_empty() {
            return;
        }
        for terminal in
            rule.rhs.iter().filter(|it| faulty.remove(it)).filter_map(|&it| terminal(it))
        {
            let names: Vec<_> =
                rule.rhs.iter().take(SHOWN).map(|&symbol| name(bnf, symbol)).collect();
            let mut text =
                Vec::from_iter(names.iter().map(|it| it.trim()).filter(|it| !it.is_empty()))
                    .join(" ");
            text += if rule.rhs.len() > SHOWN { " …" } else { "" };
            let (fault, help) = match terminal.name.trim().is_empty() {
                true => (
                    "is blank",
                    "leave it out; an alternative with nothing in it matches the empty input",
                ),
                false => (
                    "holds white space",
                    "the input is split at white space, so write a terminal for each word",
                ),
            };
            let message = format!(
                "this terminal {fault}, so no word is read as it, and its alternative does not match {text:?}"
            );
            diagnostics.push(
                Diagnostic::warning(Lint::Unproductive, terminal.span, message).with_help(help),
            );
        }
    }
}
