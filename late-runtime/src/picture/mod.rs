//! Trees, forests and ambiguities, drawn. Nothing here recurses, and all of it is linear in the size
//! of what is drawn.

mod ambiguity;
mod dot;
mod json;
mod layout;
mod outline;
mod penn;
mod svg;
mod terminal;
#[cfg(test)]
mod tests;
mod text;

use crate::base::Error;
use crate::parser::Forest;
use crate::tree::Tree;
use std::fmt::Display;

impl Tree<'_> {
    /// The tree drawn for a terminal, with its tokens on the last line.
    ///
    /// A tree that is very deep, or needs more than 100 columns, becomes an indented outline. A width
    /// in the format string, as in `{:160}`, replaces the 100.
    pub fn drawing(&self) -> impl Display {
        terminal::Drawing(self.root())
    }

    /// The tree as JSON on one line.
    ///
    /// Each node is an object with its `symbol`, and its `tokens` and `span` (bytes) as `[start, end]`.
    /// A nonterminal has `children`, and a token its `text`. After a repair, an inserted token also has
    /// `"missing":true`, and stray text is a child with `"stray":true`, a `span` and a `text`.
    pub fn json(&self) -> impl Display {
        json::Json(self.root())
    }

    /// The tree in the Penn Treebank's brackets, on one line, as NLTK's `Tree.fromstring` reads them.
    ///
    /// Nothing is quoted: `(` and `)` in a name or a token are `-LRB-` and `-RRB-`, and white space is an
    /// escape such as `\u{20}`. A repair shows as nodes `-MISSING-` and `-STRAY-`.
    pub fn penn(&self) -> impl Display {
        penn::Penn(self.root())
    }

    /// The tree as an SVG document.
    pub fn svg(&self) -> impl Display {
        svg::Svg(self.root())
    }
}

impl Forest<'_> {
    /// The forest in Graphviz's DOT language. A node with several derivations is shaded, and has a dot
    /// below it for each.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn dot(&self) -> Result<impl Display, Error> {
        Ok(dot::Dot::new(self.nodes()?))
    }
}
