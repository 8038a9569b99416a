//! Nonterminals and tokens that no entry point leads to.

use super::{is_written, list, name};
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Terminal};
use crate::diagnostic::{Diagnostic, Lint};
use crate::graph::Graph;
use crate::tables::Symbol;

/// Warns of each symbol that heads an unreachable part of the grammar.
pub fn check(bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    let nonterminals = bnf.nonterminals.len();
    let mut reached = vec![false; nonterminals + bnf.terminals.len()];
    for &(start, _) in &bnf.starts {
        reach(bnf, analysis, start, &mut reached);
    }
    let is_token = |symbol: Symbol| {
        let terminal = symbol.index().checked_sub(nonterminals).map(|index| &bnf.terminals[index]);
        terminal.is_some_and(Terminal::is_token)
    };

    if reached[..nonterminals].contains(&false) {
        let mut uses = Vec::new();
        for rule in bnf.rules.iter().filter(|rule| !reached[rule.lhs.index()]) {
            let used = rule.rhs.iter().filter(|symbol| symbol.index() < nonterminals);
            uses.extend(used.map(|&symbol| (rule.lhs.0, symbol)));
        }
        let components = Graph::new(nonterminals, &uses).components;
        // Users come before what they use, so each head takes its whole part with it.
        for component in (0..components.count()).rev() {
            let members = components.get(component).iter().copied();
            let head = members.filter(|&member| is_written(bnf, member)).min();
            let Some(head) = head.filter(|head| !reached[head.index()]) else { continue };
            let mut others = reach(bnf, analysis, head, &mut reached);
            others.retain(|&other| other != head && (is_written(bnf, other) || is_token(other)));
            let message = format!("`{}` is unreachable from the start symbol", name(bnf, head));
            let help = (!others.is_empty())
                .then(|| format!("so is what it leads to: {}", list(bnf, &others)));
            let span = bnf.nonterminals[head.index()].span;
            let warning = Diagnostic::warning(Lint::Unreachable, span, message);
            diagnostics.push(Diagnostic { help, ..warning });
        }
    }
    for (terminal, symbol) in bnf.terminals.iter().zip(nonterminals..) {
        if !reached[symbol] && is_token(Symbol(symbol as u32)) {
            let message = format!("the token `{}` is unreachable: no rule uses it", terminal.name);
            diagnostics.push(Diagnostic::warning(Lint::Unreachable, terminal.span, message));
        }
    }
}

/// Marks what `from` leads to, and returns it and the newly marked.
fn reach(bnf: &Bnf, analysis: &Analysis, from: Symbol, reached: &mut [bool]) -> Vec<Symbol> {
    reached[from.index()] = true;
    let (mut found, mut next) = (vec![from], 0);
    while let Some(&symbol) = found.get(next) {
        next += 1;
        if symbol.index() >= bnf.nonterminals.len() {
            continue;
        }
        let forbidden = bnf.guard(symbol).into_iter().flat_map(|guard| &guard.terminals);
        let rules = analysis.rules_of(bnf, symbol).iter();
        for &used in rules.flat_map(|rule| &rule.rhs).chain(forbidden) {
            if !std::mem::replace(&mut reached[used.index()], true) {
                found.push(used);
            }
        }
    }
    found
}
