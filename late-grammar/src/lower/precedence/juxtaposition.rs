//! Keeps `f - x` from being read as `f (-x)` where `e e` is an operator.
//!
//! Straight after an operand, a sign that can be an infix or a postfix operator is one. So the
//! right operand of a juxtaposition cannot begin with a prefix operator of the same sign.

use super::declarations::{Form, Operator};
use super::shape::{RuleIndex, only, signs};
use crate::bnf::{Nonterminal, Production, Role};
use crate::lower::draft::{Draft, TooLarge};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// By prefix rule that shares a sign: its right side without the shared ones, if any is left.
pub type Narrowed = FxHashMap<usize, Option<Vec<Symbol>>>;

pub fn is_juxtaposition(draft: &Draft, rule: &Production, form: Form) -> bool {
    form == Form::Infix && signs(draft, rule, form).is_empty()
}

/// What is left of the prefix rules among `operators` straight after an operand.
pub fn narrow(
    draft: &mut Draft,
    index: &RuleIndex,
    operators: &[(usize, Operator)],
) -> Result<Narrowed, TooLarge> {
    let mut narrowed = Narrowed::default();
    if !operators.iter().any(|(rule, it)| is_juxtaposition(draft, &draft.rules[*rule].0, it.form)) {
        return Ok(narrowed);
    }
    let spelling = |draft: &Draft, rule: usize, form: Form| -> Vec<Symbol> {
        let rule = &draft.rules[rule].0;
        signs(draft, rule, form).into_iter().map(|at| rule.rhs[at]).collect()
    };
    let mut taken = FxHashSet::default();
    for &(rule, Operator { form, .. }) in operators.iter().filter(|it| it.1.form != Form::Prefix) {
        let spelling = spelling(draft, rule, form);
        if let [sign] = &spelling[..] {
            draft.spend(index.terminals(sign).len(), draft.rules[rule].0.span)?;
            taken.extend(index.terminals(sign).iter().map(|&terminal| vec![terminal]));
        }
        taken.insert(spelling);
    }
    for &(rule, _) in operators.iter().filter(|it| it.1.form == Form::Prefix) {
        let spelling = spelling(draft, rule, Form::Prefix);
        let choice = if let [sign] = &spelling[..] { index.terminals(sign) } else { &[] };
        draft.spend(choice.len(), draft.rules[rule].0.span)?;
        let is_free = |terminal: Symbol| !taken.contains(&[terminal][..]);
        let free = choice.iter().filter(|&&terminal| is_free(terminal)).count();
        if taken.contains(&spelling) || free == 0 && !choice.is_empty() {
            narrowed.insert(rule, None);
        } else if free < choice.len() {
            let part = part_of(draft, index, spelling[0], is_free)?;
            let rhs = draft.rules[rule].0.rhs.iter();
            let rhs = rhs.map(|&symbol| if symbol == spelling[0] { part } else { symbol });
            narrowed.insert(rule, Some(rhs.collect()));
        }
    }
    Ok(narrowed)
}

/// A nonterminal that passes for `choice`, but has only the terminals that `keep` accepts.
fn part_of(
    draft: &mut Draft,
    index: &RuleIndex,
    choice: Symbol,
    keep: impl Fn(Symbol) -> bool,
) -> Result<Symbol, TooLarge> {
    let Nonterminal { span, role, .. } = draft.nonterminals[choice.index()];
    let role = if role == Role::Written { Role::Level(choice) } else { role };
    let part = draft.nonterminal(format!("{}·part", draft.describe(&[choice])), span, role);
    for &rule in &index.rules[choice.index()] {
        let (production, step) = draft.rules[rule].clone();
        if only(draft, &production).is_some_and(&keep) {
            draft.add(Production { lhs: part, ..production }, step)?;
        }
    }
    Ok(part)
}
