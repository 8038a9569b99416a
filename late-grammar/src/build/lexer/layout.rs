//! The tables for tokens that are made from lines.

use super::network::{Network, Owner};
use super::places;
use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::diagnostic::Diagnostic;
use crate::tables::{Layout, Symbol};

pub fn tables(bnf: &Bnf, analysis: &Analysis) -> Option<Layout> {
    let lines = bnf.lexing.lines.as_ref()?;
    let terminals = (bnf.nonterminals.len() as u32..).map(Symbol).take(bnf.terminals.len());
    Some(Layout {
        newline: lines.newline,
        indents: lines.indents,
        brackets: terminals.map(|it| lines.brackets.get(&it).copied().unwrap_or(0)).collect(),
        line_starters: places::line_starters(bnf, analysis, lines).into(),
    })
}

/// Reports the skips that would swallow a line end.
pub fn check_skips(bnf: &Bnf, network: &Network) -> Vec<Diagnostic> {
    let check = |&start: &u32| {
        let Owner::Skip(index) = network.nodes[start as usize].owner else { return None };
        ["\n", " \n", "\t\n"].iter().any(|text| network.matches(start, text)).then(|| {
            let message = "this `skip` pattern matches line ends, which hides them from `newline`";
            let help = "skip `[ \\t]+`; line ends that make no token are skipped for you";
            Diagnostic::error(bnf.lexing.skips[index as usize].form.span(), message).with_help(help)
        })
    };
    match bnf.lexing.lines {
        Some(_) => network.starts.iter().filter_map(check).collect(),
        None => Vec::new(),
    }
}
