//! A position's predictions are one set of nonterminals. The items that begin and end there are
//! implied by it, and never stored.

use super::nonterminals::{Nonterminals, NonterminalsRef};
use late_grammar::tables::{DottedRule, Flags, Symbol, Tables};

/// Adds to `predicted` the `nonterminal` and all that it predicts.
#[inline]
pub(super) fn predict(tables: &Tables, predicted: &mut Nonterminals, nonterminal: Symbol) {
    if predicted.as_ref().contains(nonterminal) {
        return;
    }
    match NonterminalsRef::nth(tables, &tables.closures, nonterminal.index()) {
        Some(closure) => predicted.unite(closure),
        None => search(tables, predicted, nonterminal),
    }
}

/// For grammars too large for a table of closures.
#[cold]
fn search(tables: &Tables, predicted: &mut Nonterminals, nonterminal: Symbol) {
    let mut stack = vec![nonterminal];
    while let Some(symbol) = stack.pop() {
        if predicted.insert(symbol) {
            stack.extend(tables.predicts.get(symbol.index()));
        }
    }
}

/// `item`, and what it becomes by passing nullable nonterminals.
#[inline]
pub(crate) fn past_nullables(
    tables: &Tables,
    item: DottedRule,
) -> impl Iterator<Item = DottedRule> {
    std::iter::successors(Some(item), |item| {
        let dotted = tables.dotted[item.index()];
        (dotted.advanced != DottedRule::NONE && tables.is(dotted.symbol, Flags::NULLABLE))
            .then_some(dotted.advanced)
    })
}

/// The items that `predicted` implies.
pub(super) fn predicted_items(
    tables: &Tables,
    predicted: NonterminalsRef<'_>,
) -> impl Iterator<Item = DottedRule> {
    let rules = predicted.iter().flat_map(|nonterminal| tables.rules_of(nonterminal));
    rules.flat_map(|rule| past_nullables(tables, tables.rules[rule.index()].first))
}

/// The terminals that `items` wait for.
pub(super) fn terminals(tables: &Tables, items: impl Iterator<Item = DottedRule>) -> Vec<Symbol> {
    let symbols = items.map(|item| tables.dotted[item.index()].symbol);
    symbols.filter(|&symbol| tables.is_terminal(symbol)).collect()
}
