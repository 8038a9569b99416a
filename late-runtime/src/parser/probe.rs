//! A parse that only asks how many trees there are, for the ambiguity check.

use super::{Ambiguity, Parse, Parser};
use crate::base::{Error, Meter, Position};
use crate::engine::Purpose;
use crate::forest::{First, Notes};
use crate::input::{Input, Tokens};
use crate::tree::Tree;
use late_grammar::tables::Class;

/// What the grammar makes of an input.
pub(crate) enum Probe<'t> {
    /// No input begins so.
    Refused,
    /// It is no input, though a longer one may be.
    Unfinished,
    OneTree,
    Ambiguous(Box<Readings<'t>>),
}

/// An ambiguous input, its first tree, and the smallest ambiguous stretch in that.
pub(crate) struct Readings<'t> {
    pub tokens: Tokens<'t>,
    pub tree: Tree<'t>,
    pub ambiguity: Ambiguity<'t>,
}

impl Parser {
    /// Parses `input` on the caller's `meter`, and works out no error for a rejection. It also gives
    /// the tokens, as far as they could be read.
    pub(crate) fn probe<'t>(
        &mut self,
        input: Input<'t>,
        meter: &mut Meter,
    ) -> Result<(Probe<'t>, Vec<Class>), Error> {
        let run = self.run(input, Purpose::Forest, meter)?;
        let read = run.tokens.list.classes.clone();
        let is_refused = run.unlexed.is_some() || run.reached != run.tokens.end();
        if is_refused || !run.is_complete {
            self.auto.release();
            return Ok((if is_refused { Probe::Refused } else { Probe::Unfinished }, read));
        }
        let (evidence, notes) = (self.auto.take_evidence(), &mut Notes::default());
        let parse = Parse::new(self, run.tokens, evidence);
        let Some(node) = parse.choices(notes, meter)?.first_ambiguity(parse.root())? else {
            return Ok((Probe::OneTree, read));
        };
        let ambiguity = parse.ambiguity(notes, node, meter)?;
        let derivation =
            parse.choices(notes, meter)?.derive(parse.root(), &mut First::default())?;
        let tree = Tree::new(&parse.tokens, Position::FIRST, &derivation, meter)?;
        let readings = Readings { tokens: parse.tokens, tree, ambiguity };
        Ok((Probe::Ambiguous(Box::new(readings)), read))
    }
}
