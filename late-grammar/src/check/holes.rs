//! Prose and undefined names in ABNF, which are errors only where a start symbol leads to them.

use super::name;
use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostic, Lint};
use rustc_hash::FxHashSet;

pub fn check(bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    if bnf.holes.is_empty() {
        return;
    }
    // By nonterminal: the first start symbol that leads to it.
    let mut reached_from = vec![None; bnf.nonterminals.len()];
    for &(start, _) in &bnf.starts {
        let mut pending = vec![start];
        while let Some(symbol) = pending.pop() {
            if let Some(from @ None) = reached_from.get_mut(symbol.index()) {
                *from = Some(start);
                pending.extend(analysis.rules_of(bnf, symbol).iter().flat_map(|rule| &rule.rhs));
            }
        }
    }
    let mut holes =
        Vec::from_iter(bnf.holes.iter().map(|(rule, hole)| (reached_from[rule.index()], hole)));
    // An undefined name is reported once: at its first use that is reached, if there is one.
    holes.sort_by_key(|(start, _)| start.is_none());
    let mut reported = FxHashSet::default();
    for (start, hole) in holes {
        let mut found = hole.error.clone();
        match start {
            _ if !hole.is_meant && !reported.insert(&hole.error.message) => continue,
            Some(start) => {
                let start = name(bnf, start);
                found.note =
                    Some(format!("it is an error because the start symbol, `{start}`, leads here"));
            }
            None if hole.is_meant => continue,
            None => {
                found.lint = Some(Lint::Undefined);
                found.message += &format!(", so `{}` cannot be the start", hole.rule);
            }
        }
        diagnostics.push(found);
    }
}
