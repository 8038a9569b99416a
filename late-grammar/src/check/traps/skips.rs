//! A skip that takes the text of a token, or goes on past the end of another skip.
//!
//! Any comment swallows the tokens in it, so that alone means nothing. The sign of a trap is that both
//! match the very same text, and that the skip then wins by matching more.

use super::Lexer;
use crate::analysis::Analysis;
use crate::build::{SkipOverlap, terminals_after_gaps};
use crate::diagnostic::{Diagnostic, Lint};
use crate::lexemes::{DEAD, START};
use crate::lr::{Budget, OutOfSteps};
use crate::tables::Symbol;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Warns once of each skip that ties with a token, and beats it in a longer text.
pub fn check_tokens(
    lexer: &Lexer<'_>,
    analysis: &Analysis,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), OutOfSteps> {
    let is_tie =
        |&state: &usize| lexer.state(state).skip != 0 && lexer.state(state).has_opener == 0;
    if !lexer.matches.iter().flatten().any(is_tie) {
        return Ok(());
    }
    let mut blamed = FxHashSet::default();
    // In a tight rule's gaps, no skip competes.
    for terminal in
        terminals_after_gaps(lexer.bnf, analysis).into_iter().filter(|&it| lexer.is_plain(it))
    {
        let mut ties: Vec<_> = lexer.states_of(terminal).iter().copied().filter(is_tie).collect();
        ties.sort_by_key(|&state| lexer.lexemes().rank(state));
        let Some((token, longer)) = swallowed(lexer, terminal, &ties, budget)? else { continue };
        let skip = lexer.state(lexer.run(START, &longer)).skip as usize - 1;
        if !blamed.insert(skip) {
            continue;
        }
        let name = lexer.spelling(terminal);
        let message = match lexer.terminal(terminal).is_literal() {
            true => format!("this `skip` swallows the token {name}: all of {longer:?} is skipped"),
            false => format!(
                "this `skip` competes with {name}: {token:?} is a token, but all of {longer:?} is skipped"
            ),
        };
        let help = if token.contains('\n') {
            "leave line ends out of the skip, as in `[ \\t]+`".to_owned()
        } else {
            format!(
                "keep the two from both matching {token:?}, or use {name} only inside a `#[tight]` rule"
            )
        };
        let span = lexer.bnf.lexing.skips[skip].form.span();
        diagnostics.push(Diagnostic::warning(Lint::Shadowed, span, message).with_help(help));
    }
    Ok(())
}

/// The text of one of the `ties` of `terminal`, and a text around it that only a skip matches.
fn swallowed(
    lexer: &Lexer<'_>,
    terminal: Symbol,
    ties: &[usize],
    budget: &mut Budget,
) -> Result<Option<(String, String)>, OutOfSteps> {
    let is_lost = |state| {
        lexer.state(state).skip != 0
            && lexer.state(state).has_opener == 0
            && !lexer.is_match(state, terminal)
    };
    // A pattern for the rest of a line matches spaces too, and is not meant to be only that.
    let is_text = || lexer.text_of(terminal).is_some_and(|text| !text.trim().is_empty());
    let (is_text, mut seen) = (!ties.is_empty() && is_text(), FxHashSet::default());
    for &tie in ties {
        let token = lexer.lexemes().text(tie);
        budget.spend(token.len())?;
        let spaced = format!(" {token}");
        if lexer.state(lexer.run(START, " ")).skip != 0 && is_lost(lexer.run(START, &spaced)) {
            return Ok(Some((token, spaced)));
        }
        let ends_line = |byte| is_text && token.trim().is_empty() && b"\r\n".contains(&byte);
        let mut queue = VecDeque::from([(tie, token.clone().into_bytes())]);
        while let Some((state, text)) = queue.pop_front() {
            if is_lost(state) {
                return Ok(Some((token, String::from_utf8_lossy(&text).into_owned())));
            }
            if lexer.state(state).may_skip == 0 {
                continue;
            }
            for &byte in lexer.bytes.iter().filter(|&&byte| !ends_line(byte)) {
                budget.spend(1)?;
                let next = lexer.step(state, byte);
                if next != DEAD && seen.insert(next) {
                    budget.spend(text.len())?;
                    queue.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
    }
    Ok(None)
}

/// Warns once of each skip that has a definite end, where another reads on into the next token.
pub fn check_overlaps(
    lexer: &Lexer<'_>,
    overlaps: &[SkipOverlap],
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), OutOfSteps> {
    if overlaps.is_empty() {
        return Ok(());
    }
    let terminals = (lexer.tables.nonterminals..lexer.tables.symbols()).map(Symbol);
    let mut tokens: Vec<_> = terminals.filter_map(|terminal| lexer.text_of(terminal)).collect();
    tokens.retain(|token| lexer.state(lexer.run(START, token)).skip == 0);
    let mut overlaps = overlaps.to_vec();
    overlaps.sort_by_key(|overlap| (overlap.ended, lexer.lexemes().rank(overlap.state)));
    for overlaps in overlaps.chunk_by(|one, other| one.ended == other.ended) {
        for &SkipOverlap { state, ended, going } in overlaps {
            budget.spend(tokens.iter().map(String::len).sum())?;
            let is_lost = |token: &&String| lexer.state(lexer.run(state, token)).skip != 0;
            let Some(token) = tokens.iter().find(is_lost) else { continue };
            let [ended, going] =
                [ended, going].map(|it| lexer.bnf.lexing.skips[it as usize].form.span());
            let text = lexer.lexemes().text(state) + token;
            let message = format!(
                "another `skip` hides the end of this one: all of {text:?} is skipped, {token:?} included"
            );
            let help = "make this one a block, as in `skip from r\"opener\" to \"closer\";`, whose opener beats every pattern";
            let warning = Diagnostic::warning(Lint::Shadowed, ended, message).with_help(help);
            diagnostics.push(Diagnostic { other: Some((going, "the longer match")), ..warning });
            break;
        }
    }
    Ok(())
}
