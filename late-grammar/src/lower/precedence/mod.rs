//! Compiles precedence declarations into the rules.
//!
//! An alternative is *open* on a side if it has its own left side there, as an operand. Where one
//! that is open on the right meets one that is open on the left, they compete for the operand
//! between them, and their levels decide. Guards match nothing, so they are looked through.

mod declarations;
mod strata;
mod wrappers;

use super::Lowering;
use super::draft::{Draft, TooLarge, is_terminal};
use crate::bnf::{Production, Role};
use crate::diagnostic::Diagnostic;
use crate::tables::Symbol;
use declarations::{Declarations, Form, Operator};

/// The rules of a draft by left side, as indexes.
struct RuleIndex {
    rules: Vec<Vec<usize>>,
    /// By nonterminal: its terminals, if each of its rules is one terminal.
    choices: Vec<Option<Vec<Symbol>>>,
}

impl RuleIndex {
    fn new(draft: &Draft) -> Self {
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
    fn terminals<'a>(&'a self, symbol: &'a Symbol) -> &'a [Symbol] {
        match is_terminal(*symbol) {
            true => std::slice::from_ref(symbol),
            false => self.choices[symbol.index()].as_deref().unwrap_or_default(),
        }
    }
}

pub fn apply(lowering: &mut Lowering) -> Result<(), TooLarge> {
    if lowering.model.levels.is_empty() {
        return Ok(());
    }
    // After an error, the rule that an operator was meant for may be missing.
    let incomplete = lowering.has_failed();
    let mut declarations = Declarations::new(lowering);
    if incomplete {
        return Ok(());
    }
    let index = RuleIndex::new(&lowering.draft);
    wrappers::check(lowering, &index, &mut declarations)?;

    let mut replaced = vec![false; lowering.draft.rules.len()];
    for (number, rules) in index.rules.iter().enumerate() {
        if lowering.draft.nonterminals[number].role != Role::Written {
            continue;
        }
        if let Some(operators) = operators(lowering, &index, &mut declarations, rules)? {
            strata::build(&mut lowering.draft, Symbol(number as u32), rules, &operators)?;
            rules.iter().for_each(|&rule| replaced[rule] = true);
        }
    }
    let mut replaced = replaced.into_iter();
    lowering.draft.rules.retain(|_| replaced.next() != Some(true));
    declarations.report_idle(lowering);
    Ok(())
}

/// The operator of each of a nonterminal's `rules`; `None` if no two of them compete.
fn operators(
    lowering: &mut Lowering,
    index: &RuleIndex,
    declarations: &mut Declarations,
    rules: &[usize],
) -> Result<Option<Vec<Option<Operator>>>, TooLarge> {
    let forms =
        rules.iter().filter_map(|&rule| form(&lowering.draft, &lowering.draft.rules[rule].0));
    if !compete(forms) {
        return Ok(None);
    }
    let mut operators = Vec::new();
    for &rule in rules {
        let rule = &lowering.draft.rules[rule].0;
        let choices = || rule.rhs.iter().map(|symbol| index.terminals(symbol));
        let found = form(&lowering.draft, rule)
            .map_or(Ok(None), |form| declarations.operator(form, choices()));
        operators.push(found.unwrap_or_else(|mixed| {
            let message = "the operators of this alternative are not all of one precedence level";
            let help = "write one alternative for each level";
            lowering.diagnostics.push(Diagnostic::error(rule.span, message).with_help(help));
            declarations.excuse(mixed);
            None
        }));
        let (work, span) = (choices().map(<[Symbol]>::len).sum(), rule.span);
        lowering.draft.spend(work, span)?;
    }
    if !compete(operators.iter().flatten().map(|operator| operator.form)) {
        return Ok(None);
    }
    for (&rule, operator) in rules.iter().zip(&operators) {
        if let Some(operator) = operator {
            let rhs = &lowering.draft.rules[rule].0.rhs;
            declarations.credit(*operator, rhs.iter().flat_map(|symbol| index.terminals(symbol)));
        }
    }
    Ok(Some(operators))
}

/// Where the first and the last symbol that is no guard stand in `rule`.
fn ends(draft: &Draft, rule: &Production) -> Option<[usize; 2]> {
    let is_solid = |&symbol: &Symbol| !draft.is_guard(symbol);
    Some([rule.rhs.iter().position(is_solid)?, rule.rhs.iter().rposition(is_solid)?])
}

/// The symbol of `rule`, if it has one apart from guards.
fn only(draft: &Draft, rule: &Production) -> Option<Symbol> {
    ends(draft, rule).filter(|[first, last]| first == last).map(|[first, _]| rule.rhs[first])
}

/// The first and the last symbol of `rule`, if it has several apart from guards.
fn outermost(draft: &Draft, rule: &Production) -> Option<[Symbol; 2]> {
    ends(draft, rule).filter(|[first, last]| first < last).map(|ends| ends.map(|at| rule.rhs[at]))
}

fn form(draft: &Draft, rule: &Production) -> Option<Form> {
    let [first, last] = outermost(draft, rule)?;
    match (first == rule.lhs, last == rule.lhs) {
        (true, true) => Some(Form::Infix),
        (false, true) => Some(Form::Prefix),
        (true, false) => Some(Form::Postfix),
        (false, false) => None,
    }
}

/// Whether one of `forms` is open on the left and one, perhaps the same, on the right.
fn compete(mut forms: impl Iterator<Item = Form> + Clone) -> bool {
    forms.clone().any(|form| form != Form::Prefix) && forms.any(|form| form != Form::Postfix)
}
