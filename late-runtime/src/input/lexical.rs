//! What the text around a refusal shows, which the one refused token does not.

use super::{Quote, Span, mirror, quoted, spell};
use crate::base::Content;
use late_grammar::tables::{LexerTables, Symbol, Tables};
use std::ops::Range;

/// The most tokens to look back through for an opening bracket.
const BRACKET_DISTANCE: usize = 1 << 12;

/// A fault that is better told from where it begins.
pub(super) struct Lexical {
    pub message: String,
    /// The bytes to point at.
    pub span: Range<usize>,
}

/// The string or the comment that is broken off, if one that could come here begins at the byte `at`,
/// or with the token `before`, which touches that.
pub(super) fn broken_quote(
    tables: &Tables,
    text: &str,
    before: Option<Span>,
    at: usize,
    expected: &[Symbol],
) -> Option<Lexical> {
    let opened = |start: usize| Some((start, Quote::broken(tables, &text[start..])?));
    let earlier = before.and_then(|it| opened(it.start as usize));
    let (start, quote) =
        earlier.filter(|(start, it)| start + it.closer.len() > at).or_else(|| {
            // A prefix, as in `f"…`, has been taken for a name.
            let has_prefix = before.is_some() && text[..at].ends_with(char::is_alphabetic);
            let fits = |terminal| has_prefix || expected.contains(&terminal);
            opened(at).filter(|(_, quote)| quote.terminal.is_none_or(fits))
        })?;
    let what = match quote.terminal {
        None => "comment".to_owned(),
        Some(_) if quote.closer.contains(['"', '\'', '`']) => "string".to_owned(),
        Some(terminal) => tables.name(terminal).to_owned(),
    };
    let (closer, rest) = (quoted(&quote.closer), &text[start + quote.valid..]);
    let message = match rest.chars().next().filter(|_| rest != "\\") {
        None => format!("this {what} is never closed: no {closer} follows"),
        Some('\n' | '\r') => {
            format!("this {what} is never closed: no {closer} follows on its line")
        }
        Some(first) => {
            let len = if first == '\\' { 2 } else { 1 };
            let fault = rest.char_indices().nth(len).map_or(rest, |(end, _)| &rest[..end]);
            format!("this {what} cannot go on with {}", quoted(fault))
        }
    };
    Some(Lexical { message, span: start..start + quote.closer.len() })
}

/// The literal that the lexer has cut in two, because the parser could take only its beginning, which
/// is the token `before`.
pub(super) fn cut_literal(tables: &Tables, text: &str, before: Span) -> Option<Lexical> {
    let (lexer, start) = (&tables.lexer, before.start as usize);
    let (mut state, mut end) = (LexerTables::START, 0);
    for (at, byte) in text.bytes().enumerate().skip(start).take(before.range().len() + 64) {
        state = lexer.step(state, byte);
        if state != LexerTables::DEAD && lexer.states[state].literals != tables.empty_class() {
            end = at + 1;
        }
    }
    let (whole, part) = (text.get(start..end)?, &text[before.range()]);
    (!part.is_empty() && whole.len() > part.len()).then(|| Lexical {
        message: format!("found {}, of which only {} can stand here", quoted(whole), quoted(part)),
        span: start..end,
    })
}

/// `span`, with the rest of any word that it ends in the middle of.
pub(crate) fn whole_word(text: &str, span: Range<usize>) -> Range<usize> {
    let (is_in_word, rest) = (|c: char| c.is_alphanumeric() || c == '_', &text[span.end..]);
    let more = rest.len() - rest.trim_start_matches(is_in_word).len();
    span.start..span.end + if text[span].ends_with(is_in_word) { more } else { 0 }
}

/// The token among those `before` that opens a bracket which is still open, and whose closer is
/// `expected`; and that closer.
pub(super) fn open_bracket(
    tables: &Tables,
    text: Content<'_>,
    before: &[Span],
    expected: &[Symbol],
) -> Option<(Span, Symbol)> {
    let mut depth = 0_usize;
    let opener = before.iter().rev().take(BRACKET_DISTANCE).find(|span| {
        match text.part(span.range()).text() {
            ")" | "]" | "}" => depth += 1,
            "(" | "[" | "{" if depth == 0 => return true,
            "(" | "[" | "{" => depth -= 1,
            _ => {}
        }
        false
    })?;
    let closer: String = text.part(opener.range()).text().chars().map(mirror).collect();
    let is_closer = |&&it: &&Symbol| spell(tables, it) == quoted(&closer);
    Some((*opener, *expected.iter().find(is_closer)?))
}
