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

/// A text that is read as a token, and one much like it that is skipped whole.
struct Loss {
    token: String,
    skipped: String,
}

/// Warns once of each skip that ties with a token, and beats it in a longer text.
pub fn check_tokens(
    lexer: &Lexer<'_>,
    analysis: &Analysis,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), OutOfSteps> {
    if !lexer.matches.iter().flatten().any(|&state| lexer.is_skipped(state)) {
        return Ok(());
    }
    let mut blamed = FxHashSet::default();
    // In a tight rule's gaps, no skip competes.
    for terminal in
        terminals_after_gaps(lexer.bnf, analysis).into_iter().filter(|&it| lexer.is_plain(it))
    {
        let mut contest = Contest { lexer, terminal, seen: FxHashSet::default() };
        let Some(Loss { token, skipped }) = contest.loss(budget)? else { continue };
        let span = lexer.skip_span(lexer.run(START, &skipped));
        if !blamed.insert(span) {
            continue;
        }
        let name = lexer.spelling(terminal);
        let message = match lexer.terminal(terminal).is_literal() {
            true => format!("this `skip` swallows the token {name}: all of {skipped:?} is skipped"),
            false => format!(
                "this `skip` competes with {name}: {token:?} is a token, but all of {skipped:?} is skipped"
            ),
        };
        let help = if token.contains('\n') {
            "leave line ends out of the skip, as in `[ \\t]+`".to_owned()
        } else {
            format!(
                "keep the two from both matching {token:?}, or use {name} only inside a `#[tight]` rule"
            )
        };
        diagnostics.push(Diagnostic::warning(Lint::Shadowed, span, message).with_help(help));
    }
    Ok(())
}

/// One terminal against the skips. A *tie* is a text that both match.
struct Contest<'a> {
    lexer: &'a Lexer<'a>,
    terminal: Symbol,
    /// The states that have been searched from, for any tie.
    seen: FxHashSet<usize>,
}

impl Contest<'_> {
    /// A loss that begins from the plainest tie that has one.
    fn loss(&mut self, budget: &mut Budget) -> Result<Option<Loss>, OutOfSteps> {
        let lexer = self.lexer;
        let mut ties = lexer.states_of(self.terminal).to_vec();
        ties.retain(|&state| lexer.is_skipped(state));
        ties.sort_by_key(|&state| lexer.lexemes().rank(state));
        for tie in ties.into_iter().map(|state| lexer.lexemes().text(state)) {
            budget.spend(tie.len() + lexer.states_of(self.terminal).len())?;
            if self.is_usual(&tie) {
                continue;
            }
            if let Some(loss) = self.in_comment(&tie).or_else(|| self.after_space(&tie)) {
                return Ok(Some(loss));
            }
            if let Some(skipped) = self.continued(&tie, budget)? {
                return Ok(Some(Loss { token: tie, skipped }));
            }
        }
        Ok(None)
    }

    /// Whether the skip is meant to win after `tie`: that is a bare CR, beside a token for line ends, or
    /// the signs that open a comment, beside a token for any run of signs.
    fn is_usual(&self, tie: &str) -> bool {
        let (lexer, terminal) = (self.lexer, self.terminal);
        if tie.trim().is_empty() {
            return tie.contains('\r') && !tie.contains('\n') && lexer.is_line_end(terminal);
        }
        tie.bytes().all(|byte| byte.is_ascii_punctuation())
            && !lexer.terminal(terminal).is_literal()
            && lexer.matches(&tie[..1].repeat(3), terminal)
            && !lexer.matches(&format!("{tie}note"), terminal)
    }

    /// A comment of one word is a token, and one of two is not.
    fn in_comment(&self, tie: &str) -> Option<Loss> {
        let (token, skipped) = (format!("{tie}note"), format!("{tie}two words"));
        (self.lexer.matches(&token, self.terminal) && self.is_lost(self.lexer.run(START, &skipped)))
            .then_some(Loss { token, skipped })
    }

    /// A space before the token hides it.
    fn after_space(&self, tie: &str) -> Option<Loss> {
        let (lexer, skipped) = (self.lexer, format!(" {tie}"));
        (lexer.is_skipped(lexer.run(START, " ")) && self.is_lost(lexer.run(START, &skipped)))
            .then(|| Loss { token: tie.to_owned(), skipped })
    }

    /// The shortest text that begins with `tie`, and that only a skip matches.
    fn continued(&mut self, tie: &str, budget: &mut Budget) -> Result<Option<String>, OutOfSteps> {
        let lexer = self.lexer;
        // A token for the rest of a line loses nothing where a line is blank.
        let stays_in_line = tie.trim().is_empty() && !lexer.is_blank(self.terminal);
        let bytes = lexer.bytes.iter().filter(|byte| !(stays_in_line && b"\r\n".contains(byte)));
        let mut queue = VecDeque::from([(lexer.run(START, tie), tie.as_bytes().to_vec())]);
        while let Some((state, text)) = queue.pop_front() {
            if self.is_lost(state) {
                return Ok(Some(String::from_utf8_lossy(&text).into_owned()));
            }
            if lexer.state(state).may_skip == 0 {
                continue;
            }
            for &byte in bytes.clone() {
                budget.spend(1)?;
                let next = lexer.step(state, byte);
                if next != DEAD && self.seen.insert(next) {
                    budget.spend(text.len())?;
                    queue.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
        Ok(None)
    }

    fn is_lost(&self, state: usize) -> bool {
        self.lexer.is_skipped(state) && !self.lexer.is_match(state, self.terminal)
    }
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
