//! Shows text from an input or a grammar so that it cannot act on a terminal.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::sync::LazyLock;

/// Whether a terminal would act on `c`, or reorder the text around it, instead of showing it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The text with unprintable characters escaped, as in `\u{1b}`.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            if is_unprintable(c) { write!(f, "{}", c.escape_default()) } else { f.write_char(c) }
        })
    }
}

/// `bytes` as text, with each that is not ASCII escaped, as in `\xC3`.
pub fn escape_bytes(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.into(),
        _ => bytes.iter().map(|&byte| escape_byte(byte)).collect(),
    }
}

/// One byte as [`escape_bytes`] gives it.
pub fn escape_byte(byte: u8) -> &'static str {
    static ALL: LazyLock<Vec<String>> = LazyLock::new(|| {
        let escapes = (0x80..=0xff).map(|byte| format!("\\x{byte:02X}"));
        ('\0'..='\x7f').map(String::from).chain(escapes).collect()
    });
    &ALL[usize::from(byte)]
}
