//! Words need no tables beyond the names, but cannot do all that a lexer can.

use crate::bnf::{Bnf, Matcher};
use crate::diagnostic::Diagnostic;

/// Reports what would silently have no effect.
pub fn check(bnf: &Bnf) -> Result<(), Vec<Diagnostic>> {
    let terminals = bnf.terminals.iter().filter_map(|terminal| match &terminal.matcher {
        Matcher::Literal { ignore_case: true } => {
            Some((terminal.span, "literal that ignores case"))
        }
        Matcher::Pattern(pattern) => Some((pattern.span, "token pattern")),
        _ => None,
    });
    let skips = bnf.lexing.skips.iter().map(|skip| (skip.span, "`skip` pattern"));
    let error = |(span, what)| {
        Diagnostic::error(span, format!("a grammar over words cannot have a {what}"))
            .with_help("without `words`, text is lexed; `skip r\"\\s+\"` then allows spaces")
    };
    let errors: Vec<_> = terminals.chain(skips).map(error).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
