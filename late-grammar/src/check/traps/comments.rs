//! A comment that takes its line end with it, in a grammar whose rules need that line end.

use super::Lexer;
use crate::analysis::Analysis;
use crate::build::terminals_after_gaps;
use crate::diagnostic::{Diagnostic, Lint};
use crate::tables::Symbol;
use std::collections::BTreeMap;

/// Free text before the line end tells a comment from a skip that is meant to join lines, as `\\\n` is.
const REST_OF_LINE: &str = "note\n";

/// Warns once of each such skip.
pub fn check(lexer: &Lexer<'_>, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    // By skip: the states after its comment's opening.
    let mut comments = BTreeMap::<_, Vec<_>>::new();
    for state in (0..lexer.tables.lexer.states.len()).filter(|&it| lexer.state(it).may_skip != 0) {
        let end = lexer.run(state, REST_OF_LINE);
        if lexer.is_skipped(end) && lexer.terminals(end).next().is_none() {
            comments.entry(lexer.skip_span(end)).or_default().push(state);
        }
    }
    if comments.is_empty() {
        return;
    }
    let is_line_end = |&terminal: &Symbol| lexer.is_line_end(terminal);
    let terminals = terminals_after_gaps(lexer.bnf, analysis);
    let Some(name) = terminals.into_iter().find(is_line_end).map(|it| lexer.spelling(it)) else {
        return;
    };
    for (span, states) in comments {
        let Some(opening) = lexer.plainest(states.into_iter()) else { continue };
        let text = lexer.lexemes().text(opening) + REST_OF_LINE;
        let message =
            format!("this `skip` takes the line end from {name}: all of {text:?} is skipped");
        let help = "end the skip before the line end, as in `#[^\\n]*`";
        diagnostics.push(Diagnostic::warning(Lint::Shadowed, span, message).with_help(help));
    }
}
