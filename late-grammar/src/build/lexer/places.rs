//! Which terminals can come at a kind of place, whatever the parser has seen so far.

use crate::analysis::Analysis;
use crate::bnf::{Bnf, Lines};
use crate::graph::group;
use crate::tables::Symbol;

/// The terminals that can come first in the input, or right after a token made from lines.
pub fn line_starters(bnf: &Bnf, analysis: &Analysis, lines: &Lines) -> Vec<Symbol> {
    let is_nullable = |symbol: &&Symbol| analysis.nullable[symbol.index()];
    let mut lasts = Vec::new();
    for rule in &bnf.rules {
        let trailing = rule.rhs.iter().rev().take_while(is_nullable).count();
        lasts.extend(rule.rhs.iter().rev().take(trailing + 1).map(|last| (last.0, rule.lhs)));
    }
    let breaks = lines.indents.into_iter().flatten().chain([lines.newline]);
    let ends_line = reach(analysis.nullable.len(), &lasts, breaks.collect());

    let mut followers = Vec::new();
    for rule in &bnf.rules {
        let mut is_after_break = false;
        for symbol in &rule.rhs {
            followers.extend(is_after_break.then_some(symbol));
            is_after_break = ends_line[symbol.index()] || (is_after_break && is_nullable(&symbol));
        }
    }
    first_terminals(bnf, analysis, followers)
}

/// The terminals that can come first or after a gap. None are listed unless tight rules leave some
/// token out, as they do the body of a string.
pub fn loose_terminals(bnf: &Bnf, analysis: &Analysis) -> Vec<Symbol> {
    if !bnf.rules.iter().any(|rule| rule.is_tight) {
        return Vec::new();
    }
    let firsts = terminals_after_gaps(bnf, analysis);
    let terminals = bnf.terminals.iter().zip((bnf.nonterminals.len() as u32..).map(Symbol));
    let loose =
        terminals.filter(|(it, symbol)| it.is_literal() || firsts.binary_search(symbol).is_ok());
    let loose: Vec<_> = loose.map(|(_, symbol)| symbol).collect();
    if loose.len() < bnf.terminals.len() { loose } else { Vec::new() }
}

/// The terminals that can come first or where text may be skipped, sorted.
pub fn terminals_after_gaps(bnf: &Bnf, analysis: &Analysis) -> Vec<Symbol> {
    let loose_rules = bnf.rules.iter().filter(|rule| !rule.is_tight);
    let followers = loose_rules.flat_map(|rule| rule.rhs.iter().skip(1)).copied().collect();
    first_terminals(bnf, analysis, followers)
}

/// The terminals that one of `symbols`, or an entry point, can begin with, sorted.
fn first_terminals(bnf: &Bnf, analysis: &Analysis, mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    let mut firsts = Vec::new();
    for rule in &bnf.rules {
        let leading = rule.rhs.iter().take_while(|it| analysis.nullable[it.index()]).count();
        firsts.extend(rule.rhs.iter().take(leading + 1).map(|&first| (rule.lhs.0, first)));
    }
    symbols.extend(bnf.starts.iter().map(|&(start, _)| start));
    let reached = reach(analysis.nullable.len(), &firsts, symbols);
    let terminals = (bnf.nonterminals.len()..reached.len()).filter(|&index| reached[index]);
    terminals.map(|index| Symbol(index as u32)).collect()
}

/// By symbol: whether `edges` lead to it from one of `pending`.
fn reach(symbols: usize, edges: &[(u32, Symbol)], mut pending: Vec<Symbol>) -> Vec<bool> {
    let (edges, mut reached) = (group(symbols, edges), vec![false; symbols]);
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut reached[symbol.index()], true) {
            pending.extend(edges.get(symbol.index()));
        }
    }
    reached
}
