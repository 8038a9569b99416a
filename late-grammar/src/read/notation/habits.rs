//! Advice for what is written out of habit from other notations.

use super::TokenKind;
use super::cursor::Cursor;

pub const OPTION: &str =
    "an option is `x?`, and characters such as `[a-z]` go in a `token` pattern";

const BARE_NAME: &str = "a rule is used by its bare name, and a binding is `name:element`";

/// Advice for the sign at which a rule has stopped short of its `;`.
pub fn in_rule(cursor: &Cursor) -> Option<&'static str> {
    let Some(TokenKind::Punct(sign)) = cursor.peek(0) else { return None };
    Some(match sign {
        '[' => OPTION,
        '.' => {
            "for a range of characters, or any one, declare a pattern: `token NAME = r\"[a-z]\";`"
        }
        ',' | '~' => "the elements of a sequence have only spaces between them",
        '/' => "alternatives have `|` between them",
        '=' if cursor.is_punct(1, '>') => "an action is Rust code in braces, without `=>`",
        '&' => "the only lookahead is `!x`, which holds unless the next token is `x`",
        '#' if cursor.at_attribute() => "an attribute begins a rule or an alternative",
        '<' => BARE_NAME,
        _ => return None,
    })
}

/// Advice for the token at which a template's arguments have stopped short of their `>`.
pub fn in_call(cursor: &Cursor) -> Option<&'static str> {
    match cursor.peek(0)? {
        TokenKind::Punct(':') => Some(BARE_NAME),
        TokenKind::Name(_) | TokenKind::Quoted { .. } | TokenKind::Punct('(' | '|' | '!') => {
            Some("an argument is one element; put a sequence or a choice in `( )`")
        }
        _ => None,
    }
}

/// Advice for a `%` that follows no repetition.
pub fn stray_percent(cursor: &Cursor) -> &'static str {
    match cursor.peek(1) {
        Some(TokenKind::Name(word)) if word == "prec" => {
            "begin the alternative with `#[prec(LEVEL)]`"
        }
        _ => "write `item* % \",\"` or `item+ % \",\"`",
    }
}

/// Whether a raw string holds what only a regular expression would: a class with a range, or one
/// that is repeated. `\section`, `\[` and `[]` do not.
pub fn is_pattern(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_range = |part: &[u8]| {
        matches!(part, [b'[' | b'^', first, b'-', last]
            if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() && first < last)
    };
    let is_repeated_escape = |part: &[u8]| matches!(part, [b'\\', b'd' | b's' | b'w', b'+' | b'*']);
    (text.contains(']') && bytes.windows(4).any(is_range))
        || bytes.windows(3).any(is_repeated_escape)
        || matches!(bytes, [b'[', _, .., b']', b'+' | b'*'])
}
