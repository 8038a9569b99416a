//! The passes from a model to tables, in order.

use crate::analysis::Analysis;
use crate::build;
use crate::check::{check, traps};
use crate::diagnostic::{Diagnostic, printable};
use crate::limits::GrammarLimits;
use crate::lower::{Lowered, lower};
use crate::model::Model;
use crate::tables::Tables;

/// What compiling a grammar gives.
pub struct Compiled {
    /// The grammar, unless there is an error.
    pub output: Option<(Lowered, Tables)>,
    /// The errors, and the warnings that the grammar does not silence, in order of place.
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles `model`, whose reader reported `diagnostics`.
pub fn compile(
    model: &Model,
    mut diagnostics: Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Compiled {
    let output = lower(model, &mut diagnostics, limits).and_then(|lowered| {
        let analysis = Analysis::new(&lowered.bnf);
        check(&lowered.bnf, &analysis, &mut diagnostics);
        let built = build::tables(&lowered.bnf, &analysis, limits);
        let (tables, overlaps) = built.map_err(|errors| diagnostics.extend(errors)).ok()?;
        traps::check(&lowered.bnf, &analysis, &tables, &overlaps, &mut diagnostics);
        Some((lowered, tables))
    });
    diagnostics.retain(|found| found.lint.is_none_or(|lint| !model.allowed.contains(&lint)));
    diagnostics.sort_by_key(|found| found.span);
    // Lowering copies some rules, and their faults with them.
    diagnostics.dedup();
    for found in &mut diagnostics {
        found.message = printable(&found.message);
        found.help = found.help.as_deref().map(printable);
    }
    let output = output.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    Compiled { output, diagnostics }
}
