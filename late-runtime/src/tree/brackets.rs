//! A tree as `(S (NP John) (VP runs))`. A token that holds a parenthesis, a quote or white space is
//! written as a string literal. A repair shows as `<missing ")">` and `<stray x>`.

use super::{Node, Shown, Tree};
use crate::base::escape::Atom;
use std::fmt;

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for visit in self.walk_with_strays() {
            match visit {
                Shown::Stray(stray) => write!(f, "{gap}<stray {}>", Atom(&stray.label()))?,
                Shown::Enter(node) if node.is_missing() => {
                    write!(f, "{gap}<missing {}>", Atom(node.name()))?;
                }
                Shown::Enter(node) if node.is_token() => write!(f, "{gap}{}", Atom(node.label()))?,
                Shown::Enter(node) => write!(f, "{gap}({}", Atom(node.label()))?,
                Shown::Leave(node) if node.is_token() => {}
                Shown::Leave(_) => f.write_str(")")?,
            }
            gap = " ";
        }
        Ok(())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
