//! A position's predictions are one set of nonterminals. The items that begin and end there are
//! implied by it, and never stored.

use super::nonterminals::{NonterminalsMut, NonterminalsRef};
use late_grammar::tables::{DottedRule, Outlook, Symbol, Tables};

/// Adds to `predicted` the `nonterminal` and all that it predicts at a position with this `outlook`.
#[inline(always)]
pub(super) fn predict(
    tables: &Tables,
    predicted: &mut NonterminalsMut<'_>,
    nonterminal: Symbol,
    outlook: Outlook,
) {
    if predicted.as_ref().contains(nonterminal) {
        return;
    }
    add_closure(tables, predicted, nonterminal);
    if !tables.restrictions.gates.is_empty() {
        pass_gates(tables, predicted, outlook);
    }
}

/// Closures end at gates. This goes on past those that no guard blocks here.
#[inline(never)]
fn pass_gates(tables: &Tables, predicted: &mut NonterminalsMut<'_>, outlook: Outlook) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for gate in tables.restrictions.gates.iter() {
            let set = predicted.as_ref();
            if set.contains(gate.premise)
                && !set.contains(gate.bit)
                && tables.can_be_empty(gate.over, outlook)
            {
                add_closure(tables, predicted, gate.bit);
                has_changed = true;
            }
        }
    }
}

#[inline]
fn add_closure(tables: &Tables, predicted: &mut NonterminalsMut<'_>, nonterminal: Symbol) {
    match NonterminalsRef::nth(tables, &tables.closures, nonterminal.index()) {
        Some(closure) => predicted.unite(closure),
        None => search(tables, predicted, nonterminal),
    }
}

/// For grammars too large for a table of closures.
#[cold]
fn search(tables: &Tables, predicted: &mut NonterminalsMut<'_>, nonterminal: Symbol) {
    let mut stack = vec![nonterminal];
    while let Some(symbol) = stack.pop() {
        if predicted.insert(symbol) {
            stack.extend(tables.predicts.get(symbol.index()));
        }
    }
}

/// The steps that it takes to make the set `predicted` without a table of closures.
pub(super) fn cost(predicted: NonterminalsRef<'_>) -> usize {
    predicted.0.iter().map(|word| 1 + word.count_ones() as usize).sum()
}

/// `item`, and what it becomes by passing nonterminals that can be empty with this `outlook`.
#[inline]
pub(crate) fn past_nullables(
    tables: &Tables,
    item: DottedRule,
    outlook: Outlook,
) -> impl Iterator<Item = DottedRule> {
    std::iter::successors(Some(item), move |item| {
        let dotted = tables.dotted[item.index()];
        (dotted.advanced != DottedRule::NONE && tables.can_be_empty(dotted.symbol, outlook))
            .then_some(dotted.advanced)
    })
}

/// The items that `predicted` implies.
pub(super) fn predicted_items(
    tables: &Tables,
    predicted: NonterminalsRef<'_>,
) -> impl Iterator<Item = DottedRule> {
    let nonterminals = predicted.iter().take_while(|bit| bit.0 < tables.nonterminals);
    nonterminals.flat_map(|nonterminal| tables.rules_of(nonterminal)).flat_map(move |rule| {
        let items = past_nullables(tables, tables.rules[rule.index()].first, Outlook::PLAIN);
        items
            .take_while(move |&item| tables.gate_at(item).is_none_or(|bit| predicted.contains(bit)))
    })
}

/// The terminals that `items` wait for.
pub(super) fn terminals(
    tables: &Tables,
    items: impl Iterator<Item = DottedRule>,
) -> impl Iterator<Item = Symbol> {
    let symbols = items.map(|item| tables.dotted[item.index()].symbol);
    symbols.filter(|&symbol| tables.is_terminal(symbol))
}
