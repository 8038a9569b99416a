//! Tokens that an ordered lexer never makes, because earlier rules take all their texts.

use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostic, Lint};
use crate::lexemes::plain_bytes;
use crate::tables::{Symbol, Tables, Winners};
use rustc_hash::FxHashSet;

/// Warns of each such token that a rule of the grammar needs.
pub fn check(bnf: &Bnf, tables: &Tables, diagnostics: &mut Vec<Diagnostic>) {
    let (lexer, Some(ordered)) = (&tables.lexer, &tables.lexer.ordered) else { return };
    let terminal = |rule: u32| ordered.yields.get(rule as usize)?.product()?.terminal();
    let winners = ordered.winners.iter().flat_map(|it| [it.anywhere, it.at_end]);
    let fallbacks = ordered.modes.iter().map(|mode| mode.fallback);
    let mut made: FxHashSet<_> = winners.chain(fallbacks).filter_map(terminal).collect();
    // Where the program takes over, whatever was still matching may yet win.
    let bytes = if ordered.rules.count() == 0 { Vec::new() } else { plain_bytes(lexer) };
    for state in (0..lexer.states.len()).filter(|&state| !lexer.live.get(state).is_empty()) {
        let is_deep = |&byte| ordered.winners[lexer.step(state, byte)].anywhere == Winners::DEEP;
        if bytes.iter().any(is_deep) {
            made.extend(lexer.live.get(state));
        }
    }

    let is_lost = |&symbol: &Symbol| {
        !made.contains(&symbol)
            && !tables.waiting_for(symbol).is_empty()
            && lexer.start_of(symbol).is_some()
    };
    for symbol in (tables.nonterminals..tables.symbols()).map(Symbol).filter(is_lost) {
        let terminal = bnf.terminal(symbol);
        let message =
            format!("`{}` never comes: earlier rules match all that it does", terminal.name);
        let help = "of equally long matches the first wins, and literals come before all else";
        diagnostics
            .push(Diagnostic::warning(Lint::Shadowed, terminal.span, message).with_help(help));
    }
}
