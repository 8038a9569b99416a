//! ANTLR's precedence: of a rule's operators, one that is written earlier binds tighter.

use super::declarations::{Form, Operator};
use crate::lower::{Lowering, Step};
use crate::model::Fixity;

/// The operator that each of `rules` is by its place, if any is one.
pub fn operators(lowering: &Lowering, rules: &[usize]) -> Option<Vec<Option<Operator>>> {
    let operator = |&rule: &usize| {
        let Step::Written { definition, alternative } = lowering.draft.rules[rule].1 else {
            return None;
        };
        let alternatives = &lowering.model.definitions[definition].alternatives;
        let fixity = alternatives[alternative].fixity?;
        let form = match fixity {
            Fixity::Prefix => Form::Prefix,
            Fixity::Postfix => Form::Postfix,
            Fixity::Left | Fixity::Right | Fixity::Nonassoc => Form::Infix,
        };
        Some(Operator { form, level: alternatives.len() - alternative, fixity })
    };
    let operators: Vec<_> = rules.iter().map(operator).collect();
    operators.iter().any(Option::is_some).then_some(operators)
}
