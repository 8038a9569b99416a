//! What ABNF's strings, numbers and repeat counts stand for.

use super::tokens::Token;
use crate::diagnostic::Diagnostic;
use crate::model::{Element, ElementKind};

/// One element for each character of a string.
pub fn string(token: &Token) -> Result<Vec<Element>, Diagnostic> {
    let (prefix, quoted) = token.text.split_at(token.text.find('"').unwrap_or(0));
    let element = |character: char| {
        if !matches!(character, ' '..='~') {
            let error = token.error(format!("an ABNF string cannot hold `{character}`"));
            return Err(error.with_help(format!("write `%x{:02X}`", u32::from(character))));
        }
        let ignore_case = character.is_ascii_alphabetic() && !prefix.ends_with(['s', 'S']);
        let kind = ElementKind::Literal { text: character.into(), ignore_case };
        Ok(Element { kind, span: token.span })
    };
    quoted.trim_matches('"').chars().map(element).collect()
}

/// A range, or one element for each value of a series.
pub fn number(token: &Token) -> Result<Vec<Element>, Diagnostic> {
    let malformed = || {
        let error = token.error(format!("`{}` is not a character value", token.text));
        error.with_help("write one such as `%x41`, `%x30-39`, `%d13.10` or `%b1010`")
    };
    let radix = match token.text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'b') => 2,
        Some(b'd') => 10,
        Some(b'x') => 16,
        _ => return Err(malformed()),
    };
    let range = |first, last| {
        let value = |digits| u32::from_str_radix(digits, radix).map_err(|_| malformed());
        let (first, last) = (value(first)?, value(last)?);
        let kind = match char::from_u32(first) {
            _ if first > last => return Err(token.error("this range ends before it begins")),
            _ if first > char::MAX.into() => {
                return Err(token.error("this value is past the last character, `%x10FFFF`"));
            }
            Some(shown @ ' '..='~') if first == last => {
                ElementKind::Literal { text: shown.into(), ignore_case: false }
            }
            _ => ElementKind::Range(first, last),
        };
        Ok(Element { kind, span: token.span })
    };
    match token.text[2..].split_once('-') {
        Some((first, last)) => Ok(vec![range(first, last)?]),
        None => token.text[2..].split('.').map(|value| range(value, value)).collect(),
    }
}

/// The fewest and the most times of a repetition.
pub fn counts(token: &Token, limit: u32) -> Result<(u32, Option<u32>), Diagnostic> {
    let (min, max) = token.text.split_once(['*', '#']).unwrap_or((token.text, token.text));
    if max.contains(['*', '#']) {
        return Err(token.error("a repetition has one `*` at most, or one `#`"));
    }
    let count = |digits: &str| match digits.parse() {
        _ if digits.is_empty() => Ok(None),
        Ok(count) if count <= limit => Ok(Some(count)),
        _ => {
            let message = format!("the count {digits} is over the `repeat` limit of {limit}");
            Err(Diagnostic::limit(token.span, message))
        }
    };
    Ok((count(min)?.unwrap_or(0), count(max)?))
}
