//! What a message says was expected: terminals, and labels in place of those that they stand for.

use crate::base::escape::Printable;
use late_grammar::tables::{DottedRule, Flags, Symbol, Tables};
use rustc_hash::FxHashSet;

/// The most choices that a message lists. [`Error::expected`](crate::Error::expected) has them all.
const LISTED: usize = 16;

/// In a list that would be longer, so many operators are called "an operator".
const FEWEST_OPERATORS: usize = 5;

/// A list of more terminals is a vocabulary, and is not searched for operators.
const MOST_SIGNS: usize = 128;

/// What a message calls `terminal`.
pub(crate) fn spell(tables: &Tables, terminal: Symbol) -> String {
    let name = Printable(tables.name(terminal));
    match tables.label(terminal) {
        Some(label) => Printable(label).to_string(),
        None if tables.is(terminal, Flags::LITERAL) => format!("`{name}`"),
        None => name.to_string(),
    }
}

/// The choices for the expected `terminals`, where items wait for the symbols `awaited`.
pub(super) fn choices(tables: &Tables, terminals: &[Symbol], awaited: &[Symbol]) -> Vec<String> {
    let (mut choices, mut covered) = (Vec::new(), FxHashSet::default());
    let is_labelled = |symbol| !tables.is_terminal(symbol) && tables.label(symbol).is_some();
    for symbol in beginnings(tables, awaited, is_labelled).into_iter().filter(|&it| is_labelled(it))
    {
        let first = beginnings(tables, &[symbol], |_| false);
        // A guard or a gap may rule out all of them.
        if terminals.iter().any(|terminal| first.contains(terminal)) {
            choices.push(spell(tables, symbol));
            covered.extend(first);
        }
    }
    choices.sort();
    let mut rest: Vec<_> = terminals.iter().copied().filter(|it| !covered.contains(it)).collect();
    let may_fold = choices.len() + rest.len() > LISTED && rest.len() <= MOST_SIGNS;
    let (operators, others): (Vec<_>, _) =
        rest.iter().partition(|&&it| may_fold && is_operator(tables, it));
    let has_operators = operators.len() >= FEWEST_OPERATORS;
    if has_operators {
        rest = others;
    }
    // Only labels can repeat, so without them the end of a long list is just counted.
    let spelled = if tables.has_labels() { rest.len() } else { rest.len().min(LISTED) };
    choices.extend(rest[..spelled].iter().map(|&it| spell(tables, it)));
    choices.extend(has_operators.then(|| "an operator".to_owned()));
    if tables.has_labels() {
        let mut seen = FxHashSet::default();
        choices.retain(|choice| seen.insert(choice.clone()));
    }
    let more = choices.drain(LISTED.min(choices.len())..).len() + rest.len() - spelled;
    choices.extend((more > 0).then(|| format!("{more} more")));
    choices
}

/// Whether `terminal` is a literal that stands between two operands, as in `sum = sum ("+" | "-") term`.
fn is_operator(tables: &Tables, terminal: Symbol) -> bool {
    let uses = |symbol| {
        let items = tables.waiting_for(symbol).map(|it| tables.dotted[it as usize]);
        items.map(|it| (it, tables.rules[it.rule.index()]))
    };
    let is_infix = |sign: Symbol| {
        uses(sign).filter(|(it, rule)| rule.len == 3 && it.previous != DottedRule::NONE).any(
            |(it, rule)| {
                let shown = |symbol: Symbol| tables.shown_as.get(symbol.index()).copied();
                let rhs: Vec<_> = tables.rhs(it.rule).collect();
                let [left, right] = [rhs[0], rhs[2]].map(shown);
                let owner = shown(rule.lhs).filter(|&it| !tables.is(it, Flags::HELPER));
                rhs[1] == sign
                    && left.is_some()
                    && right.is_some()
                    && [left, right].contains(&owner)
            },
        )
    };
    let mut groups = uses(terminal).filter(|(_, rule)| rule.len == 1).map(|(_, rule)| rule.lhs);
    tables.is(terminal, Flags::LITERAL)
        && (is_infix(terminal) || groups.any(|it| tables.is(it, Flags::HELPER) && is_infix(it)))
}

/// `symbols` and all that they can begin with, without looking inside those that are `opaque`.
fn beginnings(
    tables: &Tables,
    symbols: &[Symbol],
    opaque: impl Fn(Symbol) -> bool,
) -> FxHashSet<Symbol> {
    let (mut seen, mut pending) = (FxHashSet::default(), symbols.to_vec());
    while let Some(symbol) = pending.pop() {
        if !seen.insert(symbol) || tables.is_terminal(symbol) || opaque(symbol) {
            continue;
        }
        for rule in tables.rules_of(symbol) {
            let nullable =
                tables.rhs(rule).take_while(|&it| tables.is(it, Flags::NULLABLE)).count();
            pending.extend(tables.rhs(rule).take(nullable + 1));
        }
    }
    seen
}
