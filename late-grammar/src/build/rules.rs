//! Numbers the dotted rules, and builds the tables that refer to them.

use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::graph::group;
use crate::tables::{Corner, Dotted, DottedRule, Lists, Rule, RuleInfo};
use bytemuck::Zeroable;

/// The fields of the same names in the tables.
pub struct Layout {
    pub rules: Vec<RuleInfo>,
    pub dotted: Vec<Dotted>,
    pub waiting_starts: Vec<u32>,
    pub corners: Lists<Corner>,
}

pub fn lay_out(bnf: &Bnf, analysis: &Analysis) -> Layout {
    let symbols = bnf.nonterminals.len() + bnf.terminals.len();
    let mut waiting_starts = vec![0; symbols + 1];
    for rule in &bnf.rules {
        for symbol in &rule.rhs {
            waiting_starts[symbol.index() + 1] += 1;
        }
    }
    for symbol in 0..symbols {
        waiting_starts[symbol + 1] += waiting_starts[symbol];
    }
    let first_finished = waiting_starts[symbols];

    let mut next_waiting = waiting_starts.clone();
    let mut dotted = vec![Dotted::zeroed(); first_finished as usize + bnf.rules.len()];
    let mut rules = Vec::with_capacity(bnf.rules.len());
    let mut corners = Vec::with_capacity(bnf.rules.len());
    let mut dots = Vec::new();
    for (production, index) in bnf.rules.iter().zip(0..) {
        let (lhs, rule) = (production.lhs, Rule(index));
        dots.clear();
        for symbol in &production.rhs {
            dots.push(DottedRule(next_waiting[symbol.index()]));
            next_waiting[symbol.index()] += 1;
        }
        let finished = DottedRule(first_finished + index);
        dots.push(finished);

        let (mut previous, mut is_corner) = (DottedRule::NONE, true);
        for (place, &symbol) in production.rhs.iter().enumerate() {
            let advanced = dots[place + 1];
            dotted[dots[place].index()] = Dotted { symbol, advanced, previous, rule };
            previous = dots[place];
            if is_corner {
                corners.push((
                    symbol.0,
                    Corner { premise: lhs, advanced, whole: u32::from(production.rhs.len() == 1) },
                ));
                is_corner = analysis.nullable[symbol.index()];
            }
        }
        dotted[finished.index()] =
            Dotted { symbol: lhs, advanced: DottedRule::NONE, previous, rule };
        rules.push(RuleInfo {
            lhs,
            first: dots[0],
            len: production.rhs.len() as u32,
            alternative: production.alternative.unwrap_or(RuleInfo::HIDDEN),
        });
    }
    Layout { rules, dotted, waiting_starts, corners: group(symbols, &corners) }
}

pub fn unit_rules(bnf: &Bnf) -> Lists<Rule> {
    let nonterminals = bnf.nonterminals.len();
    let units: Vec<_> = (bnf.rules.iter().zip(0..))
        .filter(|(rule, _)| matches!(rule.rhs[..], [only] if only.index() < nonterminals))
        .map(|(rule, index)| (rule.lhs.0, Rule(index)))
        .collect();
    group(nonterminals, &units)
}

pub fn log2_weights(bnf: &Bnf) -> Vec<f64> {
    if bnf.rules.iter().all(|rule| rule.weight.is_none()) {
        return Vec::new();
    }
    bnf.rules.iter().map(|rule| rule.weight.map_or(0.0, f64::log2)).collect()
}

pub fn labels(bnf: &Bnf) -> Lists<u8> {
    let rules = if bnf.rule_labels.is_empty() { 0 } else { bnf.rules.len() };
    (0..rules).map(|rule| bnf.rule_labels.get(&rule).map_or("", |it| it).bytes()).collect()
}
