//! A tree in the brackets of the Penn Treebank, which have no quoting.

use crate::base::escape::is_unprintable;
use crate::tree::{Node, Shown};
use std::fmt::{self, Write};

pub struct Penn<'a>(pub Node<'a>);

impl fmt::Display for Penn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut gap, mut closer) = ("", ")");
        for visit in self.0.walk_with_strays() {
            match visit {
                Shown::Stray(stray) => {
                    let text = stray.label();
                    write!(f, "{gap}(-STRAY- {}{}", Word(&text), closer_after(&text))?;
                    closer = ")";
                }
                Shown::Enter(node) if node.is_missing() => {
                    write!(
                        f,
                        "{gap}(-MISSING- {}{}",
                        Word(node.name()),
                        closer_after(node.name())
                    )?;
                    closer = ")";
                }
                Shown::Enter(node) => {
                    let opener = if node.is_token() { "" } else { "(" };
                    write!(f, "{gap}{opener}{}", Word(node.label()))?;
                    closer = closer_after(node.label());
                }
                Shown::Leave(node) if node.is_token() => {}
                Shown::Leave(_) => f.write_str(std::mem::replace(&mut closer, ")"))?,
            }
            gap = " ";
        }
        Ok(())
    }
}

/// NLTK takes `\)` for a part of a word.
fn closer_after(word: &str) -> &'static str {
    if word.ends_with('\\') { " )" } else { ")" }
}

/// A label or a token, without the brackets and the white space that would end it.
struct Word<'a>(&'a str);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '(' => f.write_str("-LRB-"),
            ')' => f.write_str("-RRB-"),
            _ if is_unprintable(c) => c.escape_default().fmt(f),
            _ if c.is_whitespace() => c.escape_unicode().fmt(f),
            _ => f.write_char(c),
        })
    }
}
