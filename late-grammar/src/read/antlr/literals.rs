//! Literals and sets of characters.

use super::cursor::{Cursor, Parsed};
use super::properties;
use super::syntax::Member;
use crate::diagnostic::Diagnostic;

impl Cursor<'_> {
    /// Takes the literal that begins here.
    pub fn literal(&mut self) -> Parsed<Vec<u32>> {
        let (mut points, mut at) = (Vec::<u32>::new(), 1);
        while !self.rest()[at..].starts_with('\'') {
            let point = self.character(&mut at, "literal")?;
            match points.last_mut() {
                Some(high @ 0xd800..0xdc00) if (0xdc00..0xe000).contains(&point) => {
                    *high = 0x1_0000 + ((*high - 0xd800) << 10) + (point - 0xdc00);
                }
                _ => points.push(point),
            }
        }
        let span = self.advance(at + 1).span;
        match points.is_empty() {
            true => Err(Diagnostic::error(span, "a literal cannot be empty")),
            false => Ok(points),
        }
    }

    /// Takes the `[…]` that begins here.
    pub fn set(&mut self) -> Parsed<Vec<Member>> {
        let (mut members, mut at) = (Vec::new(), 1);
        while !self.rest()[at..].starts_with(']') {
            let start = at;
            if let Some(property) = self.property(&mut at)? {
                members.push(property);
                continue;
            }
            let first = self.character(&mut at, "set")?;
            let mut last = first;
            if self.rest()[at..].starts_with('-') && !self.rest()[at..].starts_with("-]") {
                at += 1;
                last = self.character(&mut at, "set")?;
            }
            if last < first {
                return Err(Diagnostic::error(self.span(start, at), "this range runs backwards"));
            }
            members.push(Member::Range(first, last));
        }
        let span = self.advance(at + 1).span;
        match members.is_empty() {
            true => Err(Diagnostic::error(span, "a set cannot be empty")),
            false => Ok(members),
        }
    }

    /// Reads the `\p{…}` or `\P{…}` at the byte `at` of the rest, if one stands there.
    fn property(&self, at: &mut usize) -> Parsed<Option<Member>> {
        let rest = &self.rest()[*at..];
        let is_property = rest.starts_with("\\p{") || rest.starts_with("\\P{");
        let len = is_property.then(|| rest.find(['}', ']', '\n'])).flatten();
        let Some(len) = len.filter(|&len| rest[len..].starts_with('}')) else { return Ok(None) };
        let name = &rest[3..len];
        let Some(class) = properties::class(name, rest.starts_with("\\P")) else {
            let message = format!("the Unicode class `{name}` is not known here");
            let help = "categories, scripts and binary properties are; write a block as a range";
            return Err(Diagnostic::error(self.span(*at, *at + len + 1), message).with_help(help));
        };
        *at += len + 1;
        Ok(Some(Member::Property(class)))
    }

    /// Reads the character or the escape at the byte `at` of the rest, which begins a `whole`.
    fn character(&self, at: &mut usize, whole: &str) -> Parsed<u32> {
        let (start, rest) = (*at, &self.rest()[*at..]);
        let mut characters = rest.chars().take_while(|&c| c != '\n');
        let (len, point) = match (characters.next(), characters.next()) {
            (None, _) | (Some('\\'), None) => {
                let message = format!("this {whole} is not closed on its line");
                return Err(Diagnostic::error(self.span(0, 1), message));
            }
            (Some('\\'), Some('u')) => code_point(rest).map_or((2, None), |it| (it.0, Some(it.1))),
            (Some('\\'), Some(c)) => {
                let named = "nrtbf".find(c).map(|index| u32::from(b"\n\r\t\x08\x0c"[index]));
                (1 + c.len_utf8(), named.or(c.is_ascii_punctuation().then_some(c.into())))
            }
            (Some(c), _) => (c.len_utf8(), Some(c.into())),
        };
        *at += len;
        point.ok_or_else(|| {
            let help = r"there are `\n`, `\r`, `\t`, `\b`, `\f`, `\u00E9`, `\u{1F600}`, and `\` before a sign";
            Diagnostic::error(self.span(start, *at), "this is no escape").with_help(help)
        })
    }
}

/// The length and the value of the `\uXXXX` or `\u{X…}` that `text` begins with.
fn code_point(text: &str) -> Option<(usize, u32)> {
    let (digits, len) = match text[2..].strip_prefix('{') {
        Some(rest) => {
            let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
            rest[digits..].starts_with('}').then(|| (&rest[..digits], digits + 4))?
        }
        None => (text.get(2..6).filter(|it| !it.starts_with('+'))?, 6),
    };
    let point = u32::from_str_radix(digits, 16).ok()?;
    (point <= u32::from(char::MAX)).then_some((len, point))
}
