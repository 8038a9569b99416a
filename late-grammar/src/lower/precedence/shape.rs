//! Where a rule has its operands and its signs. Guards match nothing, so they are looked through.

use super::declarations::Form;
use crate::bnf::{Production, Role};
use crate::lower::draft::{Draft, is_terminal};
use crate::tables::Symbol;

/// The rules of a draft by left side, as indexes.
pub struct RuleIndex {
    pub rules: Vec<Vec<usize>>,
    /// By nonterminal: its terminals, if each of its rules is one terminal.
    pub choices: Vec<Option<Vec<Symbol>>>,
}

impl RuleIndex {
    pub fn new(draft: &Draft) -> Self {
        let mut rules = vec![Vec::new(); draft.nonterminals.len()];
        for (index, (rule, _)) in draft.rules.iter().enumerate() {
            rules[rule.lhs.index()].push(index);
        }
        let terminal =
            |&index: &usize| only(draft, &draft.rules[index].0).filter(|&it| is_terminal(it));
        let choices = rules.iter().map(|rules| rules.iter().map(terminal).collect()).collect();
        Self { rules, choices }
    }

    /// The terminals that `symbol` stands for if it can be an operator.
    pub fn terminals<'a>(&'a self, symbol: &'a Symbol) -> &'a [Symbol] {
        match is_terminal(*symbol) {
            true => std::slice::from_ref(symbol),
            false => self.choices[symbol.index()].as_deref().unwrap_or_default(),
        }
    }
}

/// Where the first and the last symbol that is no guard stand in `rule`.
pub fn ends(draft: &Draft, rule: &Production) -> Option<[usize; 2]> {
    let is_solid = |&symbol: &Symbol| !draft.is_guard(symbol);
    Some([rule.rhs.iter().position(is_solid)?, rule.rhs.iter().rposition(is_solid)?])
}

/// The symbol of `rule`, if it has one apart from guards.
pub fn only(draft: &Draft, rule: &Production) -> Option<Symbol> {
    ends(draft, rule).filter(|[first, last]| first == last).map(|[first, _]| rule.rhs[first])
}

/// The first and the last symbol of `rule`, if it has several apart from guards.
pub fn outermost(draft: &Draft, rule: &Production) -> Option<[Symbol; 2]> {
    ends(draft, rule).filter(|[first, last]| first < last).map(|ends| ends.map(|at| rule.rhs[at]))
}

pub fn form(draft: &Draft, rule: &Production) -> Option<Form> {
    let [first, last] = outermost(draft, rule)?;
    match (first == rule.lhs, last == rule.lhs) {
        (true, true) => Some(Form::Infix),
        (false, true) => Some(Form::Prefix),
        (true, false) => Some(Form::Postfix),
        (false, false) => None,
    }
}

/// Where the symbols other than its outer operands stand in a rule of `form`.
pub fn signs(draft: &Draft, rule: &Production, form: Form) -> Vec<usize> {
    let mut solid: Vec<_> =
        (0..rule.rhs.len()).filter(|&at| !draft.is_guard(rule.rhs[at])).collect();
    solid.truncate(solid.len() - usize::from(form != Form::Postfix));
    solid.split_off(usize::from(form != Form::Prefix))
}

/// The group or option that ends or begins `rule`, if it keeps an operand from that end: one of its
/// own, or the one beside it.
pub fn cover(draft: &Draft, index: &RuleIndex, rule: &Production) -> Option<Symbol> {
    let [first, last] = ends(draft, rule)?;
    let covers = |at: usize, side: usize, beside: Option<&Symbol>| {
        let symbol = rule.rhs[at];
        if is_terminal(symbol) || draft.nonterminals[symbol.index()].role == Role::Written {
            return None;
        }
        let mut inner = index.rules[symbol.index()].iter().map(|&it| &draft.rules[it].0);
        let has_operand = |inner: &Production| match ends(draft, inner) {
            Some(ends) => inner.rhs[ends[side]] == rule.lhs,
            None => beside == Some(&rule.lhs),
        };
        inner.any(has_operand).then_some(symbol)
    };
    covers(last, 1, rule.rhs[..last].last()).or_else(|| covers(first, 0, rule.rhs.get(first + 1)))
}
