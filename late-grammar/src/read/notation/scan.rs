//! Cuts a `.late` file into tokens.

use super::{Token, TokenKind, literal};
use crate::diagnostic::Span;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub fn scan(text: &str, offset: usize) -> Vec<Token> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let (kind, len) = if rest.starts_with("//") {
            (None, rest.find(['\n', '\r']).unwrap_or(rest.len()))
        } else if rest.starts_with("/*") {
            block_comment(rest)
        } else {
            let (kind, len) = token(rest, first);
            (Some(kind), len)
        };
        let start = offset + text.len() - rest.len();
        let span = Span::from(start..start + len);
        tokens.extend(kind.map(|kind| Token { kind, span }));
        rest = rest[len..].trim_start();
    }
    tokens
}

fn token(rest: &str, first: char) -> (TokenKind, usize) {
    let only_in_macro = |what| TokenKind::Invalid(format!("only `grammar!` can hold {what}"));
    if let Some(found) = literal::quoted(rest) {
        found
    } else if first.is_ascii_digit() {
        let len = number_len(rest.as_bytes());
        (TokenKind::Number(rest[..len].to_owned()), len)
    } else if first.is_alphabetic() || first == '_' {
        let inside = |next: char| next.is_alphanumeric() || next == '_' || is_combining_mark(next);
        let len = rest.find(|next| !inside(next)).unwrap_or(rest.len());
        (TokenKind::Name(rest[..len].nfc().collect()), len)
    } else if rest.starts_with("->") {
        (only_in_macro("a type: a rule in a file is `name = …;`"), 2)
    } else if first == '{' {
        (only_in_macro("an action"), nested_len(rest, "{", "}").unwrap_or(rest.len()))
    } else {
        (TokenKind::Punct(first), first.len_utf8())
    }
}

fn number_len(bytes: &[u8]) -> usize {
    let continues = |at: usize| match bytes[at] {
        b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
        b'+' | b'-' => bytes[at - 1].eq_ignore_ascii_case(&b'e'),
        other => other.is_ascii_alphanumeric() || other == b'_',
    };
    (1..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len())
}

fn block_comment(rest: &str) -> (Option<TokenKind>, usize) {
    match nested_len(rest, "/*", "*/") {
        Some(len) => (None, len),
        None => (Some(TokenKind::Invalid("this comment has no `*/`".to_owned())), rest.len()),
    }
}

/// The length up to the `close` that matches the `open` at the start of `text`.
fn nested_len(text: &str, open: &str, close: &str) -> Option<usize> {
    let (mut at, mut depth) = (open.len(), 1_usize);
    while depth > 0 {
        let rest = text.as_bytes().get(at..)?;
        if rest.starts_with(open.as_bytes()) {
            (at, depth) = (at + open.len(), depth + 1);
        } else if rest.starts_with(close.as_bytes()) {
            (at, depth) = (at + close.len(), depth - 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}
