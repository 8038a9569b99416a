//! Which ambiguity check a grammar gets.

use crate::actions::Types;
use late_grammar::compile::Compiled;
use late_grammar::diagnostic::Lint;
use late_grammar::model::Model;
use late_grammar::source::Files;
use late_runtime::__private::{Demand, diagnose};

/// Adds the check's diagnostics to `compiled`. Unless `model` demands a proof, only the entry points
/// that have one of `types` are searched, since only a typed parse fails on an ambiguous input.
pub fn check(compiled: &mut Compiled, model: &Model, files: &Files, types: Option<&Types>) {
    let Some((lowered, tables)) = &compiled.output else { return };
    let is_typed = |&start: &_| types.is_some_and(|types| types.of(tables.name(start)).is_some());
    let typed: Vec<_> = tables.starts.iter().copied().filter(is_typed).collect();
    let demand = match model.unambiguous {
        Some(span) => Demand::Proof(span),
        None if typed.is_empty() || model.allowed.contains(&Lint::Ambiguous) => return,
        None => Demand::Warnings(typed),
    };
    diagnose(tables, &lowered.bnf.rule_spans(), &demand, &mut compiled.diagnostics);
    let is_allowed = |lint| model.allowed.contains(&lint);
    compiled.diagnostics.retain(|it| !it.lint.is_some_and(is_allowed) && !files.silences(it));
    compiled.diagnostics.sort_by_key(|found| found.span);
}
