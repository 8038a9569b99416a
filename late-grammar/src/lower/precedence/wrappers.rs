//! Finds operators that precedence cannot reach, because their operand leads back to their own
//! rule only through another one.

use super::dangling::{self, Dangling};
use super::declarations::Member;
use super::operators::Operators;
use super::shape::{RuleIndex, only, outermost};
use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::lower::draft::{Draft, TooLarge, is_terminal};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

pub fn check(
    lowering: &mut Lowering,
    index: &RuleIndex,
    dangling: &Dangling,
    operators: &mut Operators,
) -> Result<(), TooLarge> {
    let Operators { declarations, chosen, .. } = operators;
    let declared = |terminals: &[Symbol]| {
        terminals.iter().any(|&it| declarations.contains(Member::Symbol(it)))
    };
    let is_choice: Vec<_> =
        index.choices.iter().map(|choice| choice.as_deref().is_some_and(declared)).collect();
    let is_operator = |&symbol: &Symbol| match is_terminal(symbol) {
        true => declarations.contains(Member::Symbol(symbol)),
        false => is_choice[symbol.index()],
    };

    let mut closures = FxHashMap::default();
    let mut blocked = FxHashSet::default();
    for number in 0..lowering.draft.rules.len() {
        let rule = &lowering.draft.rules[number].0;
        let (lhs, span) = (rule.lhs, rule.span);
        let Some([first, last]) = outermost(&lowering.draft, rule) else { continue };
        let implied = || rule.rhs.iter().copied().find(is_operator).map(Member::Symbol);
        let Some(operator) = chosen.get(&number).map(|it| it.0).or_else(implied) else { continue };
        for operand in [first, last] {
            if operand == lhs || is_terminal(operand) {
                continue;
            }
            if let Entry::Vacant(entry) = closures.entry(operand) {
                let closure = unit_closure(&lowering.draft, index, operand);
                lowering.draft.spend(closure.len(), span)?;
                entry.insert(closure);
            }
            if closures[&operand].contains(&lhs) {
                let name = operator.describe(&lowering.draft);
                let [inner, outer] =
                    [operand, lhs].map(|symbol| lowering.draft.describe(&[symbol]));
                let message = format!(
                    "the precedence of `{name}` cannot take effect here: \
                     the operand is `{inner}`, but this is an alternative of `{outer}`"
                );
                let help = match dangling.in_rule(number) {
                    Some(tail) => dangling::help(&lowering.draft, tail),
                    None => {
                        "an operator must be written directly in the rule of its operands".into()
                    }
                };
                lowering.diagnostics.push(Diagnostic::error(span, message).with_help(help));
                blocked.insert(operator);
                chosen.remove(&number);
                break;
            }
        }
    }
    for operator in blocked {
        declarations.excuse(operator);
        if let Member::Symbol(symbol) = &operator {
            index.terminals(symbol).iter().for_each(|&it| declarations.excuse(Member::Symbol(it)));
        }
    }
    Ok(())
}

/// The nonterminals that `from` derives by rules of one symbol.
fn unit_closure(draft: &Draft, index: &RuleIndex, from: Symbol) -> FxHashSet<Symbol> {
    let (mut seen, mut stack) = (FxHashSet::default(), vec![from]);
    while let Some(symbol) = stack.pop() {
        for &rule in &index.rules[symbol.index()] {
            if let Some(next) = only(draft, &draft.rules[rule].0)
                && !is_terminal(next)
                && seen.insert(next)
            {
                stack.push(next);
            }
        }
    }
    seen
}
