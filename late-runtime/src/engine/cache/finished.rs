//! The finished rules of each [`Contents`], listed once for forests to look up.

use super::{Cache, Contents, Parts, within};
use crate::engine::nonterminals::NonterminalsRef;
use late_grammar::tables::{Rule, Symbol, Tables};
use std::ops::Range;

/// For each of the first contents: a sorted list of left sides and rules. They lie end to end.
#[derive(Clone, Default)]
pub(super) struct Finished {
    lists: Vec<Range<u32>>,
    rules: Vec<(Symbol, Rule)>,
}

impl Cache {
    /// Lists the finished rules of all the contents so far, for [`Self::finished`].
    pub fn index_finished(&mut self, tables: &Tables) {
        let Finished { lists, rules } = &mut self.finished;
        let mut list = Vec::new();
        for Parts { states, predicted, completed } in &self.contents[lists.len()..] {
            let items = states.iter().flat_map(|state| {
                within(self.states.get(state.0), tables.first_finished()..u32::MAX)
            });
            list.extend(
                items
                    .map(|item| &tables.dotted[item.index()])
                    .map(|dotted| (dotted.symbol, dotted.rule)),
            );
            let corners = NonterminalsRef(self.nonterminal_sets.get(completed.0))
                .iter()
                .flat_map(|symbol| tables.corners.get(symbol.index()));
            let units = corners.filter(|corner| {
                corner.is_whole()
                    && NonterminalsRef(self.nonterminal_sets.get(predicted.0))
                        .contains(corner.premise)
            });
            list.extend(
                units.map(|corner| (corner.premise, tables.finished_rule(corner.advanced))),
            );
            list.sort_unstable();
            list.dedup();
            lists.push(rules.len() as u32..(rules.len() + list.len()) as u32);
            self.bytes += size_of_val(&list[..]);
            rules.append(&mut list);
        }
    }

    /// The rules of `nonterminal` that are finished in `contents`, ascending.
    #[inline(always)]
    pub fn finished(&self, contents: Contents, nonterminal: Symbol) -> impl Iterator<Item = Rule> {
        let Range { start, end } = self.finished.lists[contents.0 as usize];
        let list = &self.finished.rules[start as usize..end as usize];
        let passed =
            if list.len() > 4 { list.partition_point(|rule| rule.0 < nonterminal) } else { 0 };
        let mut rest = list[passed..].iter();
        std::iter::from_fn(move || {
            let &(lhs, rule) = rest.find(|rule| rule.0 >= nonterminal)?;
            (lhs == nonterminal).then_some(rule)
        })
    }

    /// Every rule that is finished in `contents`.
    pub fn all_finished(&self, contents: Contents) -> impl Iterator<Item = Rule> {
        let Range { start, end } = self.finished.lists[contents.0 as usize];
        self.finished.rules[start as usize..end as usize].iter().map(|rule| rule.1)
    }
}
