//! The ways to derive a node, each with its children.

use super::choices::{Choices, Label, Node};
use crate::base::Limited;
use late_grammar::tables::Rule;

/// One way to derive a node. Tokens are left out of its children.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub rule: Option<Rule>,
    pub children: [Option<Node>; 2],
}

impl Choices<'_> {
    /// Sets `out` to the ways to derive `node`: in the order of trees if `exit_first`, which is costly.
    pub(super) fn ways(&mut self, node: Node, exit_first: bool, out: &mut Vec<Way>) -> Limited<()> {
        let (tables, Node { origin, end, .. }) = (self.tables, node);
        let (mut rules, mut splits, mut prefix) = (Vec::new(), Vec::new(), None);
        match node.label {
            Label::Symbol(symbol) if exit_first => self.rules(symbol, origin, end, &mut rules)?,
            Label::Symbol(symbol) => self.plain_rules(symbol, origin, end, &mut rules)?,
            Label::Prefix(item) => prefix = Some((None, item)),
        }
        out.clear();
        let items = rules.iter().map(|&rule| (Some(rule), tables.finished_item(rule)));
        for (rule, item) in items.chain(prefix) {
            let Some((left, right)) = Label::halves(tables, item) else {
                out.push(Way { rule, children: [None; 2] });
                continue;
            };
            if exit_first {
                self.splits(item, origin, end, &mut splits)?;
            } else {
                self.plain_splits(item, origin, end, &mut splits)?;
            }
            out.extend(splits.iter().map(|&split| {
                let left = left.map(|label| Node { label, origin, end: split });
                let children = [left, Some(Node { label: right, origin: split, end })];
                let children = children.map(|it| it.filter(|child| !child.label.is_token(tables)));
                Way { rule, children }
            }));
        }
        self.meter.work(4 * out.len())
    }
}
