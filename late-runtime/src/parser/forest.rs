//! All the parses of an input.

use super::{Ambiguity, Parse, RankedTrees, Trees};
use crate::base::{Error, ErrorKind, Limited, Meter, Position};
use crate::forest::{Count, Folded, ForestNode, Notes, Packed};
use crate::input::Tokens;
use crate::tree::Tree;
use std::fmt;
use std::sync::OnceLock;

/// All the parses of an input, with what they have in common shared.
///
/// It is worked out from the chart as far as each question needs. Every method fails if it reaches
/// one of the parser's [`Limits`](crate::Limits).
pub struct Forest<'t> {
    pub(super) parse: Parse<'t>,
    packed: OnceLock<Packed>,
}

impl<'t> Forest<'t> {
    pub(super) fn new(parse: Parse<'t>) -> Self {
        Self { parse, packed: OnceLock::new() }
    }

    pub(super) fn packed(&self, meter: &mut Meter) -> Limited<&Packed> {
        if let Some(packed) = self.packed.get() {
            return Ok(packed);
        }
        let packed =
            Packed::new(&mut self.parse.choices(&mut Notes::default(), meter)?, self.parse.root())?;
        Ok(self.packed.get_or_init(|| packed))
    }

    /// The input's tokens.
    pub fn tokens(&self) -> &Tokens<'t> {
        &self.parse.tokens
    }

    /// The number of derivations, in time polynomial in the input's length.
    pub fn count(&self) -> Result<Count, Error> {
        let meter = &mut self.parse.meter()?;
        if self.parse.only.is_some() {
            return Ok(1.into());
        }
        Ok(self
            .parse
            .choices(&mut Notes::default(), meter)?
            .count(self.parse.root(), self.parse.threads())?)
    }

    /// A tree for each derivation, built as it is asked for. If there are infinitely many, it never
    /// ends.
    ///
    /// Trees are ordered by their choices, taken from the root down and from right to left. Of a
    /// nonterminal's rules, the one written first comes first; of the places where a symbol can
    /// begin, the latest. Where a nonterminal can derive itself, the choice that leaves the cycle
    /// soonest goes to the front. Elsewhere, under `ambiguity greedy`, the greedy choice does.
    pub fn trees(&self) -> Trees<'_, 't> {
        Trees::new(&self.parse)
    }

    /// The trees from the most probable down, each built as it is asked for.
    pub fn ranked(&self) -> RankedTrees<'_, 't> {
        RankedTrees::new(self)
    }

    /// The `count` most probable trees, or all of them if there are fewer. One tree takes far less
    /// time and memory than two, which need the forest to be stored.
    pub fn best(&self, count: usize) -> Result<Vec<Tree<'t>>, Error> {
        if count == 1
            && let Some(tree) = self.most_probable()?
        {
            return Ok(vec![tree]);
        }
        let meter = &mut self.parse.meter()?;
        let keep = |tree: Result<Tree<'t>, Error>| {
            let tree = tree?;
            meter.spend(tree.nodes().len(), tree.bytes())?;
            Ok(tree)
        };
        self.ranked().take(count).map(keep).collect()
    }

    /// The first of [`Self::ranked`], unless it takes the stored forest to break a tie.
    fn most_probable(&self) -> Result<Option<Tree<'t>>, Error> {
        if self.parse.only.is_some() && self.tokens().grammar.tables().log2_weights.is_empty() {
            return self.parse.tree().map(Some);
        }
        let meter = &mut self.parse.meter()?;
        let best = self
            .parse
            .choices(&mut Notes::default(), meter)?
            .best(self.parse.root(), self.parse.threads())?;
        let Some((derivation, log2_probability)) = best else { return Ok(None) };
        let tree = Tree::new(self.tokens(), Position::FIRST, &derivation, meter)?;
        Ok(Some(tree.with_log2_probability(log2_probability)))
    }

    /// log₂ of the sum of the probabilities of all the trees. It is infinite if the weights round a
    /// cycle make the sum diverge.
    pub fn log2_probability(&self) -> Result<f64, Error> {
        let meter = &mut self.parse.meter()?;
        Ok(self
            .parse
            .choices(&mut Notes::default(), meter)?
            .log2_total(self.parse.root(), self.parse.threads())?)
    }

    /// The smallest ambiguous stretches, from left to right: those that hold no other. There are
    /// none exactly if there is one tree.
    pub fn ambiguities(&self) -> Result<Vec<Ambiguity<'t>>, Error> {
        let meter = &mut self.parse.meter()?;
        if self.parse.only.is_some() {
            return Ok(Vec::new());
        }
        let nodes = self.packed(meter)?.ambiguities(&self.tokens().grammar, meter)?;
        let notes = &mut Notes::default();
        nodes.into_iter().map(|node| Ok(self.parse.ambiguity(notes, node, meter)?)).collect()
    }

    /// The start symbol's node, from which to walk the forest.
    pub fn root(&self) -> Result<ForestNode<'_>, Error> {
        Ok(self.packed(&mut self.parse.meter()?)?.root(self.tokens()))
    }

    /// Every node once, with children before their parents as far as cycles allow.
    pub fn nodes(&self) -> Result<impl ExactSizeIterator<Item = ForestNode<'_>>, Error> {
        Ok(self.packed(&mut self.parse.meter()?)?.walk(self.tokens()))
    }

    /// Gives each node a value, from the values of its children, and returns the root's.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Infinite`] if a node derives itself; [`nodes`](Self::nodes) works even then.
    pub fn fold<'f, T>(
        &'f self,
        value: impl FnMut(ForestNode<'f>, &Folded<T>) -> T,
    ) -> Result<T, Error> {
        let meter = &mut self.parse.meter()?;
        let packed = self.packed(meter)?;
        if packed.has_cycle() {
            return Err(Error::new(
                ErrorKind::Infinite,
                "there are infinitely many trees to fold over",
            ));
        }
        Ok(packed.fold(self.tokens(), value, meter)?)
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("tokens", &self.tokens().len()).finish_non_exhaustive()
    }
}
