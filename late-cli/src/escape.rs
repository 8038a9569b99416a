//! Writes text as JSON, so that it cannot act on a terminal.

use late_grammar::escape::is_unprintable;
use std::fmt::{self, Display, Write};
use std::ops::Range;

/// A value's text as a JSON string. Unprintable characters are escaped even where JSON allows them.
pub struct JsonString<T>(pub T);

impl<T: Display> Display for JsonString<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        write!(JsonEscaper(f), "{}", self.0)?;
        f.write_char('"')
    }
}

struct JsonEscaper<'a, 'f>(&'a mut fmt::Formatter<'f>);

impl Write for JsonEscaper<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut plain = 0;
        for (at, c) in
            text.char_indices().filter(|&(_, c)| matches!(c, '"' | '\\') || is_unprintable(c))
        {
            self.0.write_str(&text[plain..at])?;
            plain = at + c.len_utf8();
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(self.0, "{}", c.escape_default())?,
                // None of these lies beyond U+FFFF.
                _ => write!(self.0, "\\u{:04x}", u32::from(c))?,
            }
        }
        self.0.write_str(&text[plain..])
    }
}

/// The JSON fields of a stretch of the input, from its tokens and its bytes.
pub struct JsonStretch(pub Range<usize>, pub Range<usize>);

impl Display for JsonStretch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(tokens, span) = self;
        write!(f, r#""tokens":[{},{}],"#, tokens.start, tokens.end)?;
        write!(f, r#""span":[{},{}]"#, span.start, span.end)
    }
}
