//! An ambiguous stretch with two of its readings, and the error that holds one.

use super::Parse;
use crate::base::{Attachment, Content, Error, ErrorKind, Limited, Meter, Symbol};
use crate::forest::{Node, Notes};
use crate::tree::Tree;
use std::ops::Range;

/// A stretch of the input that one symbol derives in several ways, with two of them. It displays as
/// a drawing of both against the input.
#[derive(Clone, Debug, PartialEq)]
pub struct Ambiguity<'t> {
    readings: [Tree<'t>; 2],
}

impl<'t> Ambiguity<'t> {
    /// The symbol.
    pub fn symbol(&self) -> Symbol {
        self.readings[0].root().symbol()
    }

    /// The symbol's name.
    pub fn name(&self) -> &str {
        self.readings[0].root().name()
    }

    /// Which tokens it covers.
    pub fn tokens(&self) -> Range<usize> {
        self.readings[0].root().tokens()
    }

    /// Which bytes it covers.
    pub fn span(&self) -> Range<usize> {
        self.readings[0].root().span()
    }

    /// Two derivations, which differ in the rule at the root or in how its symbols share the tokens.
    /// They look alike if they differ only inside a group or a repetition.
    pub fn readings(&self) -> &[Tree<'t>; 2] {
        &self.readings
    }

    /// The same, with its own copy of the text.
    pub fn into_owned(self) -> Ambiguity<'static> {
        Ambiguity { readings: self.readings.map(Tree::into_owned) }
    }
}

impl<'t> Parse<'t> {
    pub(super) fn ambiguity(
        &self,
        notes: &mut Notes,
        node: Node,
        meter: &mut Meter,
    ) -> Limited<Ambiguity<'t>> {
        let [first, second] = self.choices(notes, meter)?.readings(node)?;
        let mut tree = |derivation| Tree::new(&self.tokens, node.origin, derivation, meter);
        Ok(Ambiguity { readings: [tree(&first)?, tree(&second)?] })
    }
}

impl Error {
    pub(super) fn ambiguous(ambiguity: Ambiguity<'_>, text: Content<'_>) -> Self {
        let message = format!("this `{}` can be read in more than one way", ambiguity.name());
        let error = Self::new(ErrorKind::Ambiguous, message);
        error.at(text, ambiguity.tokens().start, ambiguity.span()).attach(ambiguity.into_owned())
    }

    /// The smallest ambiguous stretch in the first tree of an ambiguous typed parse.
    pub fn ambiguity(&self) -> Option<&Ambiguity<'static>> {
        self.attachment()
    }
}

impl Attachment for Ambiguity<'static> {
    fn render(&self, plain: String) -> String {
        format!("{plain}\n{self}\nhelp: {}", self.help())
    }
}
