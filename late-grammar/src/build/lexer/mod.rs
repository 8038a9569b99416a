//! The lexer's automaton: every literal and pattern at once, over UTF-8 bytes.
//!
//! Each pattern is made deterministic on its own, so that its errors can name it and its lazy
//! quantifiers affect no other. These and the literals form one [`Network`], whose subsets are the
//! automaton's states.

mod alphabet;
mod network;
mod pattern;
mod subsets;

use super::classes::Classes;
use crate::bnf::{Bnf, Matcher};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::GrammarLimits;
use crate::model::Text;
use crate::tables::{LexerTables, Symbol};
use network::{Network, Owner};
use pattern::Fault;

pub fn build(
    bnf: &Bnf,
    classes: &mut Classes,
    limits: &GrammarLimits,
) -> Result<LexerTables, Vec<Diagnostic>> {
    let bytes = limits.lexer_bytes.min(u32::MAX as usize);
    let mut network = Network::new(bytes);
    let mut errors = Vec::new();
    let mut patterns: Vec<(Owner, String, &Text)> = Vec::new();
    for (terminal, symbol) in bnf.terminals.iter().zip(bnf.nonterminals.len() as u32..) {
        let name = &terminal.name;
        match &terminal.matcher {
            Matcher::Literal { .. } if name.is_empty() => {
                errors.push(Diagnostic::error(terminal.span, "a literal cannot be empty"));
            }
            &Matcher::Literal { ignore_case } => {
                network.add_literal(Owner::Literal(Symbol(symbol)), name, ignore_case);
                if network.is_full() {
                    return Err(vec![too_large("the lexer", terminal.span, bytes)]);
                }
            }
            Matcher::Pattern(pattern) => {
                let subject = format!("the pattern of token `{name}`");
                patterns.push((Owner::Pattern(Symbol(symbol)), subject, pattern));
            }
            Matcher::Range(..) | Matcher::External => {}
        }
    }
    patterns.extend(
        bnf.lexing.skips.iter().map(|skip| (Owner::Skip, "this `skip` pattern".into(), skip)),
    );

    // The pattern with the most nodes is the likeliest cause of too large an automaton.
    let mut largest = (0, bnf.starts[0].1);
    for (owner, subject, Text { text, span }) in patterns {
        let before = network.nodes.len();
        if let Err(fault) = pattern::add(&mut network, owner, text, bytes) {
            errors.push(explain(&fault, &subject, *span, bytes));
            if fault == Fault::TooLarge {
                break;
            }
        }
        largest = largest.max((network.nodes.len() - before, *span));
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    subsets::build(&network, classes, bytes)
        .ok_or_else(|| vec![too_large("the lexer, with this in it,", largest.1, bytes)])
}

fn explain(fault: &Fault, subject: &str, span: Span, bytes: usize) -> Diagnostic {
    let error = |predicate: &str| Diagnostic::error(span, format!("{subject} {predicate}"));
    match fault {
        Fault::Syntax(cause) => error(&format!("is not a valid regular expression: {cause}")),
        Fault::Assertion => error("has an assertion, such as `^`, `$` or `\\b`").with_help(
            "a pattern sees only its own text, and the longest match wins; \
             for the characters themselves, write `\\^` and `\\$`",
        ),
        Fault::MatchesEmpty => error("can match the empty text")
            .with_help("make it match one character at least, as with `+` for `*`"),
        Fault::MatchesNothing => error("matches no text at all"),
        Fault::TooLarge => too_large(subject, span, bytes),
    }
}

fn too_large(subject: &str, span: Span, bytes: usize) -> Diagnostic {
    let message = format!("{subject} needs more than the `lexer_bytes` limit of {bytes}");
    Diagnostic::limit(span, message)
        .with_help("large counts cost most, above all of Unicode classes such as `\\w`")
}
