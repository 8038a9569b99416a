//! Adds up the weights of a repeated rule, and turns frequencies into probabilities.

use super::draft::Draft;
use crate::model::Model;

/// How far rounding may take a sum of probabilities past 1.
const ROUNDING: f64 = 1e-9;

/// Adds the weight of a rule that is written again to that of the `first`, if both have one, and says so.
pub fn add(first: &mut Option<f64>, again: Option<f64>) -> bool {
    let (Some(first), Some(again)) = (first, again) else { return false };
    let sum = (*first + again).min(f64::MAX);
    *first = if first.max(again) <= 1.0 && sum <= 1.0 + ROUNDING { sum.min(1.0) } else { sum };
    true
}

/// If any weight exceeds 1, makes the weights of each left side add up to 1.
pub fn normalise(model: &Model, draft: &mut Draft) {
    let mut alternatives = model.definitions.iter().flat_map(|written| &written.alternatives);
    let has_large_sum = draft.rules.iter().any(|(rule, _)| rule.weight > Some(1.0));
    if !has_large_sum && !alternatives.any(|alternative| alternative.weight > Some(1.0)) {
        return;
    }
    let rules = draft.rules.iter_mut().map(|(rule, _)| rule);
    let mut written: Vec<_> = rules.filter(|rule| rule.alternative.is_some()).collect();

    // Dividing by the largest weight first keeps the sum finite.
    let mut largest = vec![f64::MIN_POSITIVE; draft.nonterminals.len()];
    for rule in &written {
        let largest = &mut largest[rule.lhs.index()];
        *largest = largest.max(rule.weight.unwrap_or(1.0));
    }
    let mut sums = vec![0.0; largest.len()];
    for rule in &mut written {
        let scaled = rule.weight.unwrap_or(1.0) / largest[rule.lhs.index()];
        sums[rule.lhs.index()] += scaled;
        rule.weight = Some(scaled);
    }
    for rule in written {
        let sum = sums[rule.lhs.index()];
        rule.weight = rule.weight.map(|scaled| if sum > 0.0 { scaled / sum } else { 0.0 });
    }
}
