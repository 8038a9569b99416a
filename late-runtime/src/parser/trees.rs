//! The trees of a forest one by one: in their documented order, or from the most probable down.

use super::{Forest, Parse};
use crate::base::{Error, Limited, Position};
use crate::forest::{Notes, Odometer, Ranker};
use crate::tree::Tree;
use std::fmt;
use std::iter::FusedIterator;

/// The iterator of [`Forest::trees`]. It ends after an error.
pub struct Trees<'f, 't> {
    parse: &'f Parse<'t>,
    notes: Notes,
    odometer: Odometer,
    has_next: bool,
}

impl<'f, 't> Trees<'f, 't> {
    pub(super) fn new(parse: &'f Parse<'t>) -> Self {
        Self { parse, notes: Notes::default(), odometer: Odometer::default(), has_next: true }
    }

    fn build(&mut self) -> Result<Tree<'t>, Error> {
        if self.parse.only.is_some() {
            return self.parse.tree();
        }
        let (parse, meter) = (self.parse, &mut self.parse.meter()?);
        let derivation =
            parse.choices(&mut self.notes, meter)?.derive(parse.root(), &mut self.odometer)?;
        Ok(Tree::new(&parse.tokens, Position::FIRST, &derivation, meter)?)
    }
}

impl<'t> Iterator for Trees<'_, 't> {
    type Item = Result<Tree<'t>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.has_next.then(|| self.build())?;
        self.has_next = tree.is_ok() && self.odometer.turn();
        Some(tree)
    }
}

impl FusedIterator for Trees<'_, '_> {}

impl fmt::Debug for Trees<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

/// The iterator of [`Forest::ranked`]. It ends after an error.
pub struct RankedTrees<'f, 't> {
    forest: &'f Forest<'t>,
    ranker: Option<Ranker<'f>>,
    /// `None` once there are no more.
    next_rank: Option<u32>,
}

impl<'f, 't> RankedTrees<'f, 't> {
    pub(super) fn new(forest: &'f Forest<'t>) -> Self {
        Self { forest, ranker: None, next_rank: Some(0) }
    }

    fn build(&mut self, rank: u32) -> Limited<Option<Tree<'t>>> {
        let (tokens, meter) = (&self.forest.parse.tokens, &mut self.forest.parse.meter()?);
        let ranker = match &mut self.ranker {
            Some(ranker) => ranker,
            empty => {
                let packed = self.forest.packed(meter)?;
                empty.insert(Ranker::new(tokens.grammar.tables(), packed, meter)?)
            }
        };
        let Some((derivation, log2_probability)) = ranker.derivation(rank, meter)? else {
            return Ok(None);
        };
        // Summed in another order, equal probabilities could differ in the last place, and rise.
        Ok(Some(
            Tree::new(tokens, Position::FIRST, &derivation, meter)?
                .with_log2_probability(log2_probability),
        ))
    }
}

impl<'t> Iterator for RankedTrees<'_, 't> {
    type Item = Result<Tree<'t>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let rank = self.next_rank.take()?;
        let tree = self.build(rank).map_err(Error::from).transpose()?;
        self.next_rank = rank.checked_add(1).filter(|_| tree.is_ok());
        Some(tree)
    }
}

impl FusedIterator for RankedTrees<'_, '_> {}

impl fmt::Debug for RankedTrees<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RankedTrees").finish_non_exhaustive()
    }
}
