//! Gives each rule its place in the order of `ambiguity greedy`.

use super::Step;
use crate::bnf::Bnf;
use crate::graph::Graph;
use crate::model::{Fixity, Model};
use crate::tables::{Symbol, Turn};
use rustc_hash::FxHashSet;

/// Orders the rules that compete at one place, the first lowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// ANTLR tries every infix alternative before any postfix one.
    Written {
        is_postfix: bool,
        definition: usize,
        alternative: usize,
        lhs: Symbol,
    },
    Helper {
        rule: usize,
    },
    /// An empty option or list, or the separator after a list's last item.
    LastResort {
        rule: usize,
    },
}

/// By rule. The `lazy` helpers are the repetitions that end as soon as they can.
pub fn turns(model: &Model, bnf: &Bnf, steps: &[Step], lazy: &FxHashSet<Symbol>) -> Vec<Turn> {
    let nonterminals = bnf.nonterminals.len();
    let first = |rhs: &[Symbol]| rhs.first().copied().filter(|it| it.index() < nonterminals);
    // The precedence levels of one nonterminal are one loop.
    let corners = bnf
        .rules
        .iter()
        .filter_map(|rule| Some((bnf.written(rule.lhs).0, bnf.written(first(&rule.rhs)?))));
    let components = Graph::new(nonterminals, &corners.collect::<Vec<_>>()).component_of;
    let component = |symbol| components[bnf.written(symbol).index()];

    let (mut turns, mut keys) = (Vec::new(), Vec::new());
    for (rule, (production, step)) in bnf.rules.iter().zip(steps).enumerate() {
        let (lhs, rhs) = (production.lhs, &production.rhs);
        let kind = match step {
            Step::Forward if rhs.len() == 1 => Turn::PASSES,
            Step::Forward | Step::NextItem { .. } => Turn::EXTENDS,
            _ if first(rhs).is_some_and(|it| component(it) == component(lhs)) => Turn::EXTENDS,
            _ => Turn::BEGINS,
        };
        let is_lazy = matches!(step, Step::NextItem { .. }) && lazy.contains(&lhs);
        turns.push(Turn { kind, rank: if is_lazy { Turn::LEAVE + 1 } else { 0 } });
        let key = match *step {
            Step::Written { definition, alternative } => {
                let fixity = model.definitions[definition].alternatives[alternative].fixity;
                let is_postfix = fixity == Some(Fixity::Postfix);
                Key::Written { is_postfix, definition, alternative, lhs: bnf.written(lhs) }
            }
            Step::Absent | Step::NoItems | Step::Forward => Key::LastResort { rule },
            _ => Key::Helper { rule },
        };
        keys.push((key, rule));
    }
    keys.sort_unstable();
    for (alike, rank) in keys.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        alike.iter().for_each(|&(_, rule)| turns[rule].rank += rank);
    }
    turns
}
