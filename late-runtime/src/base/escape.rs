//! Shows text from an input or a grammar so that it cannot act on a terminal or pass for markup.

pub(crate) use late_grammar::escape::{Printable, is_unprintable};
use std::fmt::{self, Write};

/// The text as a string literal.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut plain = 0;
        for (at, _) in self.0.match_indices(['"', '\\']) {
            write!(f, "{}\\", Printable(&self.0[plain..at]))?;
            plain = at;
        }
        write!(f, "{}\"", Printable(&self.0[plain..]))
    }
}

/// The text as one item of a bracketed tree: quoted if it could be taken for anything else.
pub(crate) struct Atom<'a>(pub &'a str);

impl fmt::Display for Atom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let special =
            |c: char| matches!(c, '(' | ')' | '"') || c.is_whitespace() || is_unprintable(c);
        if self.0.is_empty() || self.0.contains(special) {
            Quoted(self.0).fmt(f)
        } else {
            f.write_str(self.0)
        }
    }
}
