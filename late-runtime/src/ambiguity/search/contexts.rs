//! The shortest way from each nonterminal up to an entry point.

use crate::ambiguity::proof::Stretch;
use crate::base::Random;
use crate::generate::Shortest;
use late_grammar::lr::{Budget, OutOfSteps};
use late_grammar::tables::{DottedRule, Symbol, Tables};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// By nonterminal: where it stands in a shortest sentence that has it, if any has.
pub struct Contexts(Vec<Option<Parent>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parent {
    /// It is an entry point.
    None,
    /// After the dot of this item.
    Item(DottedRule),
}

impl Contexts {
    /// Dijkstra's algorithm, where a step down into a rule costs the tokens of its other symbols.
    pub fn new(tables: &Tables, starts: &[Symbol], shortest: &Shortest) -> Self {
        let mut parents = vec![None; tables.nonterminals as usize];
        let mut queue: BinaryHeap<_> =
            starts.iter().map(|&it| Reverse((0_usize, Parent::None, it))).collect();
        while let Some(Reverse((cost, parent, symbol))) = queue.pop() {
            if parents[symbol.index()].is_some() {
                continue;
            }
            parents[symbol.index()] = Some(parent);
            for rule in tables.rules_of(symbol) {
                let add = |sum: usize, symbol| sum.checked_add(shortest.of(symbol)?);
                let Some(total) = tables.rhs(rule).try_fold(cost, add) else { continue };
                let mut item = tables.rules[rule.index()].first;
                for child in tables.rhs(rule) {
                    if let Some(len) = shortest.of(child).filter(|_| !tables.is_terminal(child)) {
                        queue.push(Reverse((total - len, Parent::Item(item), child)));
                    }
                    item = tables.dotted[item.index()].advanced;
                }
            }
        }
        Self(parents)
    }

    /// A stretch of an entry point with `stretch` in it. The first `detours` steps up are random.
    pub fn embed(
        &self,
        tables: &Tables,
        stretch: &Stretch,
        mut detours: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Stretch>, OutOfSteps> {
        let mut whole = Stretch { symbol: stretch.symbol, pieces: stretch.pieces.clone() };
        loop {
            budget.spend(8 + whole.pieces.len())?;
            let uses = tables.waiting_for(whole.symbol);
            let item = match self.0[whole.symbol.index()] {
                Some(_) if detours > 0 && !uses.is_empty() => {
                    detours -= 1;
                    DottedRule(uses.start + random.below(uses.len()) as u32)
                }
                Some(Parent::Item(item)) => item,
                Some(Parent::None) => return Ok(Some(whole)),
                None => return Ok(None),
            };
            whole = whole.inside(tables, item);
        }
    }
}
