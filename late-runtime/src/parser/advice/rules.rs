//! What the tables tell of the rule that a node was derived by.

use crate::base::{Grammar, Rule, Symbol};
use crate::tree::Node;
use late_grammar::tables::{self, Flags, RuleInfo};
use rustc_hash::FxHashSet;

/// Whether two nodes are of one written alternative.
pub fn are_alike(one: Node<'_>, other: Node<'_>) -> bool {
    let alternative = |node: Node<'_>| node.rule().and_then(Rule::alternative);
    one.symbol() == other.symbol() && alternative(one) == alternative(other)
}

pub fn is_preferred(node: Node<'_>) -> bool {
    node.rule().is_some_and(|rule| rule.grammar.tables().is_preferred(rule.id))
}

/// Whether its nonterminal, at its level of precedence, derives itself alone.
pub fn is_cyclic(node: Node<'_>) -> bool {
    node.rule().is_some_and(|rule| rule.grammar.tables().is(rule.info().lhs, Flags::CYCLIC))
}

/// Whether precedence applies to it. Operators are compiled into nonterminals that also have a hidden
/// rule, down to the next level, and the other alternatives into one that has none.
pub fn has_level(node: Node<'_>) -> bool {
    node.rule().is_some_and(|rule| {
        let tables = rule.grammar.tables();
        let is_hidden = |it: tables::Rule| tables.rules[it.index()].alternative == RuleInfo::HIDDEN;
        tables.rules_of(rule.info().lhs).any(is_hidden)
    })
}

/// The symbols of its rule, as precedence sees them: without the guards.
pub fn symbols(node: Node<'_>) -> Vec<Symbol> {
    let Some(rule) = node.rule() else { return Vec::new() };
    rule.rhs().filter(|symbol| !is_guard(rule.grammar, symbol.id)).collect()
}

fn is_guard(grammar: &Grammar, symbol: tables::Symbol) -> bool {
    let tables = grammar.tables();
    grammar.is_hidden(symbol) && tables.rules_of(symbol).all(|it| tables.rules[it.index()].len == 0)
}

/// The name of a repetition in its rule whose items may be empty.
pub fn endless_repetition<'a>(node: Node<'a>) -> Option<&'a str> {
    let grammar = node.rule()?.grammar;
    let tables = grammar.tables();
    let repeats_nothing = |&helper: &tables::Symbol| {
        tables.rules_of(helper).any(|rule| {
            tables.rhs(rule).next() == Some(helper)
                && tables.rhs(rule).skip(1).all(|item| tables.is(item, Flags::NULLABLE))
        })
    };
    helpers(node).into_iter().find(repeats_nothing).map(|helper| tables.name(helper))
}

/// The name of a group in its rule that has a choice which begins with each of `firsts`.
pub fn group_of<'a>(node: Node<'a>, firsts: [Symbol; 2]) -> Option<&'a str> {
    let grammar = node.rule()?.grammar;
    let tables = grammar.tables();
    let first = |rule| grammar.rule(rule).rhs().find(|it| !is_guard(grammar, it.id));
    let has_both = |&helper: &tables::Symbol| {
        firsts.iter().all(|&symbol| tables.rules_of(helper).any(|it| first(it) == Some(symbol)))
    };
    helpers(node).into_iter().find(has_both).map(|helper| tables.name(helper))
}

/// The groups and repetitions in its rule, the outermost first.
fn helpers(node: Node<'_>) -> Vec<tables::Symbol> {
    let Some(Rule { grammar, id }) = node.rule() else { return Vec::new() };
    let (tables, mut seen) = (grammar.tables(), FxHashSet::default());
    let mut is_new = |&symbol: &tables::Symbol| grammar.is_hidden(symbol) && seen.insert(symbol);
    let (mut helpers, mut done) = (Vec::from_iter(tables.rhs(id).filter(&mut is_new)), 0);
    while let Some(&helper) = helpers.get(done) {
        done += 1;
        helpers.extend(tables.rules_of(helper).flat_map(|it| tables.rhs(it)).filter(&mut is_new));
    }
    helpers
}
