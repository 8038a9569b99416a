//! Gives each alternative its level: that of its `#[prec]`, or else of its first declared terminal.

use super::dangling::{self, Dangling};
use super::declarations::{Declarations, Form, Member, Operator};
use super::shape::{RuleIndex, cover, form};
use crate::diagnostic::{Diagnostic, Span};
use crate::lower::draft::{Draft, TooLarge, is_terminal};
use crate::lower::{Lowering, Step};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Operators<'a> {
    pub declarations: Declarations<'a>,
    /// By rule: what its `#[prec]` names, and where, until that takes effect or is reported.
    pub chosen: FxHashMap<usize, (Member<'a>, Span)>,
    /// The symbols of the open alternatives that have no `#[prec]`.
    in_open: FxHashSet<Symbol>,
}

impl<'a> Operators<'a> {
    /// Resolves each `#[prec]`.
    pub fn new(lowering: &mut Lowering<'a>, mut declarations: Declarations<'a>) -> Self {
        let (model, mut chosen) = (lowering.model, FxHashMap::default());
        for rule in 0..lowering.draft.rules.len() {
            let Step::Written { definition, alternative } = lowering.draft.rules[rule].1 else {
                continue;
            };
            let Some(level) = &model.definitions[definition].alternatives[alternative].level else {
                continue;
            };
            let argument = lowering.argument(lowering.draft.rules[rule].0.lhs, level);
            let member = argument.map_or_else(|| Member::new(lowering, level), Member::Symbol);
            if declarations.contains(member) {
                chosen.insert(rule, (member, level.span));
                continue;
            }
            let name = member.describe(&lowering.draft);
            let meant = lowering.may_suggest().then(|| declarations.closest(&name)).flatten();
            meant.into_iter().for_each(|other| declarations.excuse(Member::Name(other)));
            let help = match (meant, member) {
                (Some(other), _) => format!("did you mean `{other}`?"),
                (_, Member::Symbol(symbol)) if !is_terminal(symbol) => {
                    "it is a rule; a level needs a name of its own, as in `left NAME;`".to_owned()
                }
                _ => format!("declare it among the levels, as in `left {name};`"),
            };
            let error = Diagnostic::error(level.span, format!("`{name}` is no precedence level"));
            lowering.diagnostics.push(error.with_help(help));
        }
        Self { declarations, chosen, in_open: FxHashSet::default() }
    }

    /// The operator of each of a nonterminal's `rules`; `None` if no two of them compete.
    pub fn of(
        &mut self,
        lowering: &mut Lowering,
        index: &RuleIndex,
        rules: &[usize],
    ) -> Result<Option<Vec<Option<Operator>>>, TooLarge> {
        let draft = &lowering.draft;
        let forms: Vec<_> = rules.iter().map(|&rule| form(draft, &draft.rules[rule].0)).collect();
        if !compete(forms.iter().flatten().copied()) {
            return Ok(None);
        }
        let mut operators = Vec::new();
        for (&rule, form) in rules.iter().zip(forms) {
            operators.push(match form {
                Some(form) if self.chosen.contains_key(&rule) => self.named(lowering, rule, form),
                Some(form) => self.implied(lowering, index, rule, form)?,
                None => None,
            });
        }
        if !compete(operators.iter().flatten().map(|operator| operator.form)) {
            return Ok(None);
        }
        for (rule, operator) in rules.iter().zip(&operators) {
            let Some(operator) = *operator else { continue };
            if let Some((member, _)) = self.chosen.remove(rule) {
                self.declarations.credit(operator, member);
                continue;
            }
            let rhs = &lowering.draft.rules[*rule].0.rhs;
            for &terminal in rhs.iter().flat_map(|symbol| index.terminals(symbol)) {
                self.declarations.credit(operator, Member::Symbol(terminal));
            }
        }
        Ok(Some(operators))
    }

    /// The operator of a rule with `#[prec]`.
    fn named(&mut self, lowering: &mut Lowering, rule: usize, form: Form) -> Option<Operator> {
        let (member, span) = self.chosen[&rule];
        let operator = self.declarations.operator(member, form);
        if operator.is_none() {
            let (operands, statements) = match form {
                Form::Infix => ("at both ends", "`left`, `right` or `nonassoc`"),
                Form::Prefix => ("only at its end", "`prefix`"),
                Form::Postfix => ("only at its beginning", "`postfix`"),
            };
            let name = member.describe(&lowering.draft);
            let message =
                format!("the level `{name}` is not for an alternative with an operand {operands}");
            let help = format!("declare it with {statements}");
            lowering.diagnostics.push(Diagnostic::error(span, message).with_help(help));
            self.chosen.remove(&rule);
            self.declarations.excuse(member);
        }
        operator
    }

    /// The operator of a rule without `#[prec]`.
    fn implied(
        &mut self,
        lowering: &mut Lowering,
        index: &RuleIndex,
        rule: usize,
        form: Form,
    ) -> Result<Option<Operator>, TooLarge> {
        let rule = &lowering.draft.rules[rule].0;
        self.in_open.extend(rule.rhs.iter().filter(|&&symbol| symbol != rule.lhs));
        let choices = || rule.rhs.iter().map(|symbol| index.terminals(symbol));
        let operator = self.declarations.first_operator(form, choices()).unwrap_or_else(|mixed| {
            let message = "the operators of this alternative are not all of one precedence level";
            let help = "write one alternative for each level, or choose one with `#[prec(LEVEL)]`";
            lowering.diagnostics.push(Diagnostic::error(rule.span, message).with_help(help));
            mixed.iter().for_each(|&terminal| self.declarations.excuse(Member::Symbol(terminal)));
            None
        });
        let (work, span) = (choices().map(<[Symbol]>::len).sum(), rule.span);
        lowering.draft.spend(work, span)?;
        Ok(operator)
    }

    /// Reports each `#[prec]` and each declaration that has had no effect.
    pub fn report_idle(mut self, lowering: &mut Lowering, index: &RuleIndex, dangling: &Dangling) {
        let draft = &lowering.draft;
        let mut idle = Vec::from_iter(self.chosen);
        idle.sort_by_key(|&(rule, _)| rule);
        for (rule, (member, span)) in idle {
            let (tail, rule) = (dangling.in_rule(rule), &draft.rules[rule].0);
            let name = draft.describe(&[rule.lhs]);
            let help = match (cover(draft, index, rule), form(draft, rule), tail) {
                (Some(group), ..) => split_help(draft, group, rule.lhs, tail),
                (_, _, Some(tail)) => dangling::help(draft, tail),
                (_, None, _) => format!("the alternative must begin or end with `{name}` itself"),
                _ => format!("no other operator of `{name}` competes for its operand"),
            };
            let error = Diagnostic::error(span, "this `#[prec]` has no effect");
            lowering.diagnostics.push(error.with_help(help));
            self.declarations.excuse(member);
        }
        // An operator of several tokens is a rule or a group, as in `e ("not" "in") e`.
        let rules = self.in_open.iter().filter_map(|symbol| index.rules.get(symbol.index()));
        let inside: Vec<_> = rules.flatten().flat_map(|&rule| &draft.rules[rule].0.rhs).collect();
        self.in_open.extend(inside);
        let cures = cures(draft, index, dangling, self.declarations.idle_terminals());
        self.declarations.report_idle(lowering, &self.in_open, &cures);
    }
}

/// The help for those of the `idle` terminals whose alternatives show what was meant.
fn cures(
    draft: &Draft,
    index: &RuleIndex,
    dangling: &Dangling,
    mut idle: FxHashSet<Symbol>,
) -> FxHashMap<Symbol, String> {
    let mut cures = FxHashMap::default();
    for (symbol, tail) in dangling.by_symbol(draft) {
        cures.extend(idle.take(&symbol).map(|it| (it, dangling::help(draft, tail))));
    }
    for (rule, _) in &draft.rules {
        let here: Vec<_> = rule.rhs.iter().filter_map(|symbol| idle.take(symbol)).collect();
        if !here.is_empty()
            && let Some(group) = cover(draft, index, rule)
        {
            cures.extend(here.into_iter().map(|it| (it, split_help(draft, group, rule.lhs, None))));
        }
    }
    cures
}

/// `tail` is the terminal that dangles in the alternative, if any does.
fn split_help(draft: &Draft, group: Symbol, operand: Symbol, tail: Option<Symbol>) -> String {
    let [group, operand] = [group, operand].map(|symbol| draft.describe(&[symbol]));
    let guard = tail.map(|it| format!("; end the short one with `!{}`", draft.describe(&[it])));
    format!(
        "precedence does not look into `{group}`: split the alternative into one for each case, \
         so that `{operand}` itself is at the end{}",
        guard.unwrap_or_default()
    )
}

/// Whether one of `forms` is open on the left and one, perhaps the same, on the right.
fn compete(mut forms: impl Iterator<Item = Form> + Clone) -> bool {
    forms.clone().any(|form| form != Form::Prefix) && forms.any(|form| form != Form::Postfix)
}
