//! Splits ABNF into tokens.

use super::Part;
use super::pages::Pages;
use crate::diagnostic::{Diagnostic, Span};

/// How far to look for the end of prose that its first `>` may not be.
const LONG_PROSE: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `=`, or `=/`, which some RFCs print as `/=`.
    Equals,
    /// Such as `3`, `*`, `1*4` or `1#`.
    Repeat,
    /// With its quotes, and any `%s` or `%i`.
    String,
    /// Such as `%x30-39`.
    Number,
    Prose,
    /// A string that its line does not close, or prose that its rule does not.
    Unclosed,
    /// Any other character.
    Sign(char),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
    /// How far it is indented, if it is the first of its line.
    pub indent: Option<usize>,
}

impl Token<'_> {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }
}

/// The tokens of `part`.
pub fn split<'t>(part: &Part<'t>) -> Vec<Token<'t>> {
    let (text, mut tokens, mut pages) = (part.text, Vec::new(), Pages::default());
    let (mut start, mut indent) = (0, Some(0));
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let line = || rest.split('\n').next().unwrap_or_default();
        let begins_line = start == 0 || text[..start].ends_with('\n');
        if begins_line && pages.is_layout(line()) || first == ';' {
            start += line().len();
        } else if first.is_whitespace() {
            start += first.len_utf8();
            indent = match first {
                '\n' => Some(0),
                '\t' => indent.map(|width| width / 8 * 8 + 8),
                '\x0c' => indent,
                _ => indent.map(|width| width + 1),
            };
        } else {
            let (kind, length) = measure(first, rest);
            let span = (part.offset + start..part.offset + start + length).into();
            tokens.push(Token { kind, text: &rest[..length], span, indent: indent.take() });
            start += length;
        }
    }
    tokens
}

/// The kind and length of the token at the start of `text`.
fn measure(first: char, text: &str) -> (Kind, usize) {
    let run = |from: usize, signs: &[u8], wanted: fn(&u8) -> bool| {
        let bytes = text.bytes().skip(from);
        from + bytes.take_while(|byte| wanted(byte) || signs.contains(byte)).count()
    };
    let enclosed = |kind, from: usize, close: char| {
        let end = text[from..].find([close, '\n']).map_or(text.len(), |length| from + length);
        if text[end..].starts_with(close) { (kind, end + 1) } else { (Kind::Unclosed, end) }
    };
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Name, run(1, b"-", u8::is_ascii_alphanumeric)),
        [b'=', b'/', ..] | [b'/', b'=', ..] => (Kind::Equals, 2),
        [b'=', ..] => (Kind::Equals, 1),
        [b'0'..=b'9' | b'*' | b'#', ..] => (Kind::Repeat, run(1, b"*#", u8::is_ascii_digit)),
        [b'"', ..] => enclosed(Kind::String, 1, '"'),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => enclosed(Kind::String, 3, '"'),
        [b'%', ..] => (Kind::Number, run(1, b".-", u8::is_ascii_alphanumeric)),
        [b'<', ..] => match prose_length(text) {
            Some(length) => (Kind::Prose, length),
            None => enclosed(Kind::Prose, 1, '>'),
        },
        _ => (Kind::Sign(first), first.len_utf8()),
    }
}

/// The length of the prose at the start of `text`. RFCs let it go on over lines, and hold `">"` and other prose.
fn prose_length(text: &str) -> Option<usize> {
    let (bytes, mut depth) = (text.as_bytes(), 0);
    for (at, &byte) in bytes.iter().enumerate().take(LONG_PROSE) {
        let is_quoted = at > 2 && bytes[at - 1] == b'"' && bytes.get(at + 1) == Some(&b'"');
        match byte {
            b'<' if !is_quoted => depth += 1,
            b'>' if !is_quoted && depth == 1 => return Some(at + 1),
            b'>' if !is_quoted => depth -= 1,
            b'\n' if begins_rule(&text[at + 1..]) => break,
            _ => {}
        }
    }
    None
}

fn begins_rule(line: &str) -> bool {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == '-';
    let after = line.trim_start_matches([' ', '\t']).trim_start_matches(is_in_name);
    after.trim_start_matches([' ', '\t', '/']).starts_with('=')
}
