//! Words need no tables beyond the names, but cannot do all that a lexer can.

use crate::bnf::{Bnf, Matcher};
use crate::diagnostic::Diagnostic;
use crate::model::Form;

/// Reports what would silently have no effect.
pub fn check(bnf: &Bnf) -> Result<(), Vec<Diagnostic>> {
    let terminals = bnf.terminals.iter().filter_map(|terminal| match &terminal.matcher {
        Matcher::Literal { ignore_case: true } => {
            Some((terminal.span, "literal that ignores case"))
        }
        Matcher::Lexed(form) => Some((
            form.span(),
            match form {
                Form::Pattern { .. } => "token pattern",
                Form::Block { .. } => "token with an opener",
                Form::Layout(..) => "token that is made from lines",
            },
        )),
        _ => None,
    });
    let skips = bnf.lexing.skips.iter().map(|skip| (skip.form.span(), "`skip` pattern"));
    let reserved = bnf.lexing.reserved.first().map(|first| (first.word.span, "reserved word"));
    let error = |(span, what)| {
        Diagnostic::error(span, format!("a grammar over words cannot have a {what}"))
            .with_help("without `words`, text is lexed; `skip r\"\\s+\"` then allows spaces")
    };
    let errors: Vec<_> = terminals.chain(skips).chain(reserved).map(error).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
