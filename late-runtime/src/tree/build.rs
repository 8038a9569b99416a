//! Derivation → tree, as a shift-reduce parser would build it.

use super::helpers::{HelperRules, is_helper};
use super::{Record, Tree};
use crate::base::{Limited, Meter, Position, meter};
use crate::forest::Reduction;
use crate::input::{Span, Tokens};
use late_grammar::tables::{DottedRule, RuleInfo};
use std::sync::OnceLock;

/// A symbol on the stack: where its tokens begin, and its records.
#[derive(Clone, Copy)]
struct Shifted {
    start: Position,
    record: u32,
}

impl<'t> Tree<'t> {
    /// The tree of a `derivation` that begins at the position `origin`.
    pub(crate) fn new(
        tokens: &Tokens<'t>,
        origin: Position,
        derivation: &[Reduction],
        meter: &mut Meter,
    ) -> Limited<Self> {
        let tables = tokens.grammar.tables();
        let (rules, dotted, first_finished) =
            (&tables.rules[..], &tables.dotted[..], tables.first_finished());
        let most = derivation.len() + derivation[0].end.since(origin);
        meter::index(most)?;
        meter.spend(most, most * size_of::<Record>())?;

        let mut records = Vec::with_capacity(most);
        let mut helper_rules = HelperRules::default();
        let (mut stack, mut position) = (Vec::<Shifted>::with_capacity(32), origin);
        let (mut log2_probability, mut has_empty) = (0.0, false);
        for &Reduction { rule, end } in derivation.iter().rev() {
            for start in position.up_to(end) {
                stack.push(Shifted { start, record: records.len() as u32 });
                let bytes = tokens.list.spans[start.index()];
                records.push(Record { label: 0, size: 1, end: start.next(), bytes });
            }
            position = end;

            // A token may match several terminals; its parent's rule says which it is here.
            let info = rules[rule.index()];
            let base = stack.len() - info.len as usize;
            let mut item = DottedRule(first_finished + rule.0);
            for child in stack[base..].iter().rev() {
                item = dotted[item.index()].previous;
                let symbol = dotted[item.index()].symbol;
                if tables.is_terminal(symbol) {
                    records[child.record as usize].label = rules.len() as u32 + symbol.0;
                }
            }

            let first = stack
                .get(base)
                .copied()
                .unwrap_or(Shifted { start: end, record: records.len() as u32 });
            stack.truncate(base);
            stack.push(first);
            log2_probability += tables.log2_weight(rule);
            if info.alternative != RuleInfo::HIDDEN {
                has_empty |= first.start == end;
                let size = records.len() as u32 - first.record + 1;
                let bytes = tokens.span(first.start, end);
                records.push(Record { label: rule.0, size, end, bytes });
            } else if is_helper(tables, info.lhs) {
                helper_rules.push(tables, info.lhs, rule);
            }
        }
        if has_empty {
            keep_inside_parents(&mut records);
        }
        Ok(Self {
            grammar: tokens.grammar.clone(),
            text: tokens.text.into(),
            text_start: 0,
            records,
            helper_rules,
            parents: OnceLock::new(),
            log2_probability,
        })
    }
}

/// Moves the empty nodes that lead a parent past the skipped text before it.
fn keep_inside_parents(records: &mut [Record]) {
    // For each open ancestor: its first record, and its first byte.
    let mut parents: Vec<(usize, u32)> = Vec::new();
    for (index, record) in records.iter_mut().enumerate().rev() {
        while parents.pop_if(|parent| parent.0 > index).is_some() {}
        if let Some(&(_, start)) = parents.last().filter(|parent| parent.1 > record.bytes.start) {
            record.bytes = Span { start, end: start };
        }
        parents.push((index + 1 - record.size as usize, record.bytes.start));
    }
}
