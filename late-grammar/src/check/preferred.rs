//! Preferred alternatives that lie on a cycle. One would win over every way out of the cycle, and
//! so leave a stretch with no finite tree.

use super::name;
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Production};
use crate::diagnostic::Diagnostic;
use crate::tables::Symbol;

pub fn check(bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    for rule in bnf.rules.iter().filter(|rule| rule.is_preferred && closes_cycle(analysis, rule)) {
        let written = bnf.written(rule.lhs);
        let message = format!(
            "`{}` derives itself alone through this preferred alternative",
            name(bnf, written)
        );
        let help =
            "it would be preferred to every tree that ends; remove `#[prefer]`, or the cycle";
        diagnostics.push(Diagnostic::error(rule.span, message).with_help(help));
    }
}

fn closes_cycle(analysis: &Analysis, rule: &Production) -> bool {
    let component = |symbol: Symbol| analysis.becomes.component_of.get(symbol.index());
    let leads_back = |&symbol: &Symbol| component(symbol) == component(rule.lhs);
    let mut solid = rule.rhs.iter().filter(|symbol| !analysis.nullable[symbol.index()]);
    match (solid.next(), solid.next()) {
        (None, _) => rule.rhs.iter().any(leads_back),
        (Some(only), None) => leads_back(only),
        (Some(_), Some(_)) => false,
    }
}
