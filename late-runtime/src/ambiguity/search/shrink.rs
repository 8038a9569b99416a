//! Makes an example shorter, for as long as it stays ambiguous.

use super::judge::{Sentence, without_gap};
use super::{Example, Search};
use crate::ambiguity::proof::{Piece, Stretch};
use late_grammar::lr::{Budget, OutOfSteps};
use late_grammar::tables::Class;
use std::cmp::Reverse;
use std::ops::Range;

impl Search<'_> {
    /// Replaces `example` with a shorter one, and says whether it found any. The boldest cuts come
    /// first.
    pub(super) fn shrink(
        &mut self,
        example: &mut Example,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        let (tables, whole) = (self.judge.grammar.tables(), example.sentence.clone());

        // The ambiguous stretch alone, in the shortest context of its symbol.
        let tokens = whole.tokens[example.ambiguity.tokens()].iter();
        let pieces = tokens.map(|&class| Piece::Token(without_gap(tables, class))).collect();
        let stretch = Stretch { symbol: example.ambiguity.symbol().id, pieces };
        if let Some(sentence) = self.embed(&stretch, 0, budget)?
            && self.replace(example, &sentence, budget)?
        {
            return Ok(true);
        }

        let nodes = example.tree.nodes().filter(|node| !node.is_token());
        let mut nodes: Vec<_> = nodes.map(|node| (node.symbol().id, node.tokens())).collect();
        nodes.sort_by_key(|(_, tokens)| Reverse(tokens.len()));
        for (index, (symbol, outer)) in nodes.iter().enumerate() {
            budget.spend(nodes.len())?;
            // A node's shortest sentence in its place.
            if self.shortest.of(*symbol).is_some_and(|len| len < outer.len())
                && let Some(tokens) = self.derive(&[Piece::Symbol(*symbol)], 0, budget)?
                && self.replace(example, &spliced(&whole, outer, &tokens), budget)?
            {
                return Ok(true);
            }
            // One of its descendants with the same symbol.
            let is_inside =
                |inner: &Range<usize>| outer.start <= inner.start && inner.end <= outer.end;
            for (_, inner) in nodes[index..].iter().filter(|it| it.0 == *symbol && is_inside(&it.1))
            {
                if self.replace(
                    example,
                    &spliced(&whole, outer, &whole.tokens[inner.clone()]),
                    budget,
                )? {
                    return Ok(true);
                }
            }
        }

        // Any run of tokens left out, for the items of repetitions, which have no node.
        for len in (1..=whole.tokens.len()).rev() {
            for start in 0..=whole.tokens.len() - len {
                if self.replace(example, &spliced(&whole, &(start..start + len), &[]), budget)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Puts `sentence` in the place of `example`, if it is shorter and ambiguous.
    fn replace(
        &mut self,
        example: &mut Example,
        sentence: &Sentence,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        let is_shorter =
            |sentence: &Sentence| sentence.tokens.len() < example.sentence.tokens.len();
        if !is_shorter(sentence) {
            return Ok(false);
        }
        let shorter = self.judge.confirm(sentence, budget)?.filter(|it| is_shorter(&it.sentence));
        Ok(shorter.map(|shorter| *example = shorter).is_some())
    }
}

fn spliced(whole: &Sentence, place: &Range<usize>, tokens: &[Class]) -> Sentence {
    let tokens = [&whole.tokens[..place.start], tokens, &whole.tokens[place.end..]].concat();
    Sentence { start: whole.start, tokens }
}
