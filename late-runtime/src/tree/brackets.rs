//! A tree as `(S (NP John) (VP runs))`. A token that holds a parenthesis, a quote or white space is
//! written as a string literal.

use super::{Node, Tree, Visit};
use crate::base::escape::Atom;
use std::fmt;

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) if node.is_token() => write!(f, "{gap}{}", Atom(node.label()))?,
                Visit::Enter(node) => write!(f, "{gap}({}", Atom(node.label()))?,
                Visit::Leave(node) if node.is_token() => {}
                Visit::Leave(_) => f.write_str(")")?,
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
