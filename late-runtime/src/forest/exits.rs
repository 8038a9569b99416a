//! Where a nonterminal can derive itself, the first choice must lead out of the cycle, or the first
//! tree would never end.
//!
//! A cycle never changes the stretch of input. Among the nodes of one stretch, the *height* of a
//! choice is the number of steps that it needs to leave those that can derive themselves. The first
//! choice of the least height goes to the front.

use super::choices::{Choices, Label, Node};
use crate::base::{Limited, Position};
use bitvec::bitvec;
use late_grammar::tables::{DottedRule, Flags, Rule};
use rustc_hash::FxHashMap;

/// A way to derive a node: a symbol's rule, or where a prefix's last symbol begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Rule(Rule),
    Split(Position),
}

/// One choice of one node.
struct Way {
    node: usize,
    choice: Choice,
    /// How many of its children may still be in the cycle.
    unsettled: usize,
}

impl Choices<'_> {
    /// Moves the way out of `node` to the front of its `choices`.
    #[cold]
    pub(super) fn exit_first<T: Copy>(
        &mut self,
        node: Node,
        choices: &mut [T],
        kind: fn(T) -> Choice,
    ) -> Limited<()> {
        if !self.notes.exits.contains_key(&node) {
            self.find_exits(node)?;
        }
        let exit = self.notes.exits.get(&node);
        let at = choices.iter().position(|&choice| Some(&kind(choice)) == exit);
        choices[..=at.expect("every node has a finite derivation")].rotate_right(1);
        Ok(())
    }

    fn find_exits(&mut self, root: Node) -> Limited<()> {
        let (mut nodes, mut ids) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        // By node: the ways that it is a child in.
        let mut uses = vec![Vec::new()];
        let (mut ways, mut choices) = (Vec::new(), Vec::new());
        let (mut rules, mut splits) = (Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            choices.clear();
            match node.label {
                Label::Symbol(symbol) => {
                    self.plain_rules(symbol, node.origin, node.end, &mut rules)?;
                    choices.extend(rules.iter().copied().map(Choice::Rule));
                }
                Label::Prefix(item) => {
                    self.plain_splits(item, node.origin, node.end, &mut splits)?;
                    choices.extend(splits.iter().copied().map(Choice::Split));
                }
            }
            for &choice in &choices {
                let mut unsettled = 0;
                for child in self.cyclic_children(node, choice).into_iter().flatten() {
                    let id = *ids.entry(child).or_insert_with(|| {
                        nodes.push(child);
                        uses.push(Vec::new());
                        nodes.len() - 1
                    });
                    uses[id].push(ways.len());
                    unsettled += 1;
                }
                ways.push(Way { node: next, choice, unsettled });
            }
            self.meter.spend(16 * choices.len(), 2 * size_of::<(Node, Choice)>())?;
            next += 1;
        }

        let mut settled = bitvec![0; nodes.len()];
        let mut level: Vec<_> = (0..ways.len()).filter(|&way| ways[way].unsettled == 0).collect();
        while !level.is_empty() {
            level.sort_unstable();
            for way in std::mem::take(&mut level) {
                let Way { node, choice, .. } = ways[way];
                if settled.replace(node, true) {
                    continue;
                }
                self.notes.exits.insert(nodes[node], choice);
                for &user in &uses[node] {
                    ways[user].unsettled -= 1;
                    level.extend((ways[user].unsettled == 0).then_some(user));
                }
            }
        }
        Ok(())
    }

    /// The children that `choice` gives `node`, if they have its stretch and may lead back to it.
    fn cyclic_children(&self, node: Node, choice: Choice) -> [Option<Node>; 2] {
        let tables = self.tables;
        let prefix = |item: DottedRule| {
            (tables.dotted[item.index()].previous != DottedRule::NONE)
                .then_some(Node { label: Label::Prefix(item), ..node })
        };
        match (node.label, choice) {
            (_, Choice::Rule(rule)) => [prefix(tables.finished_item(rule)), None],
            (Label::Prefix(item), Choice::Split(split)) => {
                let before = tables.dotted[item.index()].previous;
                let symbol = tables.dotted[before.index()].symbol;
                let last = (split == node.origin && tables.is(symbol, Flags::CYCLIC))
                    .then_some(Node { label: Label::Symbol(symbol), ..node });
                [prefix(before).filter(|_| split == node.end), last]
            }
            (Label::Symbol(_), Choice::Split(_)) => unreachable!("a symbol's choices are rules"),
        }
    }
}
