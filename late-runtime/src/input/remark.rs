//! What a reader could not tell from the look of a rejected token.

use super::word_class;
use crate::base::Content;
use late_grammar::tables::{Flags, Reading, Symbol, Tables};

/// The remark on `found`, which stands at the byte `at` of `input`, instead of what is `expected`.
pub(super) fn remark(
    tables: &Tables,
    input: Content<'_>,
    at: usize,
    found: &str,
    expected: &[Symbol],
) -> &'static str {
    if tables.reading == Reading::Words {
        let begins = |&terminal: &Symbol| {
            tables.name(terminal).split_once(char::is_whitespace).is_some_and(|it| it.0 == found)
        };
        if expected.iter().any(begins) {
            return " (input is split at spaces, so each word needs a terminal of its own)";
        }
        let known = word_class(tables, found) != tables.empty_class();
        return if known { "" } else { " (not a word of this grammar)" };
    }
    let wants = |character| expected.iter().any(|&it| begins_with(tables, it, character));
    match input.bytes().split_at(at) {
        ([.., b'\r'], [b'\n', ..]) => {}
        (_, [b'\n', ..]) if wants('\r') && !wants('\n') => {
            return " (the line ends in LF alone, where the grammar wants CRLF)";
        }
        (_, [b'\r', b'\n', ..]) if wants('\n') && !wants('\r') => {
            return " (the line ends in CRLF, where the grammar wants LF alone)";
        }
        (_, [b'\r', ..]) if wants('\n') && !wants('\r') => {
            return " (the line ends in CR, where the grammar wants LF)";
        }
        ([.., b'\r'], _) if wants('\n') && expected.len() == 1 => {
            return " (the line before ends in CR alone, where the grammar wants CRLF)";
        }
        _ => {}
    }
    match found.chars().next() {
        Some('\u{feff}') => " (a byte-order mark)",
        _ if is_about_bytes(tables, input, at) => {
            " (the grammar seems to describe bytes, and the input was read as characters)"
        }
        Some(c) if unicode_normalization::char::is_combining_mark(c) => {
            " (a combining accent: the text may need composing to NFC)"
        }
        Some('\u{a0}' | '\u{202f}') => " (a no-break space)",
        _ => "",
    }
}

/// Whether a token of `terminal` can be `character`, or is a literal that begins with it.
fn begins_with(tables: &Tables, terminal: Symbol, character: char) -> bool {
    match tables.reading {
        Reading::Characters => {
            tables.classes.get(tables.character_class(character).index()).contains(&terminal)
        }
        _ => tables.is(terminal, Flags::LITERAL) && tables.name(terminal).starts_with(character),
    }
}

/// Whether a text went wrong at or just after a character beyond ASCII, in a grammar with values from 128 to
/// 255 and none above.
fn is_about_bytes(tables: &Tables, input: Content<'_>, at: usize) -> bool {
    let near = &input.bytes()[at.saturating_sub(1)..input.len().min(at + 1)];
    matches!(input, Content::Text(_))
        && !near.is_ascii()
        && tables.character_starts.last().is_some_and(|end| (0x81..=0x100).contains(end))
}
