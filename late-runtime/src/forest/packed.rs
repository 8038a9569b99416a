//! The whole forest as a graph: shared, packed, and binary, so at most cubic in size.

use super::choices::{Choices, Label, Node};
use super::components::Components;
use crate::base::{Limited, Position, meter};
use late_grammar::tables::{DottedRule, Rule, Tables};
use rustc_hash::FxHashMap;

/// A node's place in [`Packed::nodes`].
pub(super) type Id = u32;

/// One way to derive a node.
#[derive(Clone, Copy)]
pub(super) struct Pack {
    rule: u32,
    /// The symbols before the last, and the last. A prefix of one symbol is that symbol's node.
    children: [Id; 2],
}

const NONE: u32 = u32::MAX;

impl Pack {
    /// The rule, if the node is a symbol.
    pub fn rule(&self) -> Option<Rule> {
        (self.rule != NONE).then_some(Rule(self.rule))
    }

    /// The children, left to right.
    #[inline]
    pub fn children(&self) -> &[Id] {
        &self.children
            [usize::from(self.children[0] == NONE) + usize::from(self.children[1] == NONE)..]
    }

    #[inline]
    pub fn log2_weight(&self, tables: &Tables) -> f64 {
        tables.log2_weight(Rule(self.rule))
    }
}

/// See the module. The root is node 0, and a token is a node without packs.
pub(crate) struct Packed {
    pub(super) nodes: Vec<Node>,
    starts: Vec<u32>,
    packs: Vec<Pack>,
    pub(super) components: Components,
}

impl Packed {
    pub(super) const ROOT: Id = 0;

    pub fn new(choices: &mut Choices<'_>, root: Node) -> Limited<Self> {
        choices.notes.is_exhaustive = true;
        let mut builder = Builder::default();
        builder.id(root);
        builder.fill(choices)?;
        let Builder { nodes, starts, packs, .. } = builder;
        let mut packed = Self { nodes, starts, packs, components: Components::default() };
        packed.components = Components::new(&packed, choices.meter)?;
        Ok(packed)
    }

    #[inline]
    pub(super) fn packs(&self, node: Id) -> &[Pack] {
        &self.packs[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Node>,
    starts: Vec<u32>,
    packs: Vec<Pack>,
    /// Nodes that differ a little in the position that a pack's split sets share an entry, since
    /// they are looked up together: a prefix's end, and a symbol's origin.
    ids: FxHashMap<Node, [Id; Self::NEIGHBOURS]>,
    splits: Vec<Position>,
}

impl Builder {
    /// The node, its entry in `ids`, and what the passes over the forest keep for it.
    const NODE_BYTES: usize = 144;
    const NEIGHBOURS: usize = 4;

    #[inline]
    fn id(&mut self, node: Node) -> Id {
        let mut key = node;
        let split =
            if matches!(node.label, Label::Prefix(_)) { &mut key.end } else { &mut key.origin };
        let slot = split.index() % Self::NEIGHBOURS;
        *split = Position::new(split.index() / Self::NEIGHBOURS);
        let id = &mut self.ids.entry(key).or_insert([NONE; _])[slot];
        if *id == NONE {
            *id = self.nodes.len() as Id;
            self.nodes.push(node);
        }
        *id
    }

    fn fill(&mut self, choices: &mut Choices<'_>) -> Limited<()> {
        let (tables, mut rules) = (choices.tables, Vec::new());
        while let Some(&node) = self.nodes.get(self.starts.len()) {
            self.starts.push(self.packs.len() as u32);
            match node.label {
                Label::Symbol(symbol) if tables.is_terminal(symbol) => {}
                Label::Symbol(symbol) => {
                    choices.rules(symbol, node.origin, node.end, &mut rules)?;
                    for &Rule(rule) in &rules {
                        self.add_packs(choices, node, rule, tables.finished_item(Rule(rule)))?;
                    }
                }
                Label::Prefix(item) => self.add_packs(choices, node, NONE, item)?,
            }
        }
        self.starts.push(self.packs.len() as u32);
        Ok(())
    }

    /// Adds the ways in which the prefix `item` derives the stretch of `node`.
    fn add_packs(
        &mut self,
        choices: &mut Choices<'_>,
        node: Node,
        rule: u32,
        item: DottedRule,
    ) -> Limited<()> {
        let (nodes, packs) = (self.nodes.len(), self.packs.len());
        match Label::halves(choices.tables, item) {
            None => self.packs.push(Pack { rule, children: [NONE; 2] }),
            Some((left, right)) => {
                choices.splits(item, node.origin, node.end, &mut self.splits)?;
                for index in 0..self.splits.len() {
                    let split = self.splits[index];
                    let left =
                        left.map_or(NONE, |label| self.id(Node { label, end: split, ..node }));
                    let right = self.id(Node { label: right, origin: split, ..node });
                    self.packs.push(Pack { rule, children: [left, right] });
                }
            }
        }
        meter::index(self.packs.len().max(self.nodes.len()))?;
        let (nodes, packs) = (self.nodes.len() - nodes, self.packs.len() - packs);
        choices.meter.spend(8 * packs, nodes * Self::NODE_BYTES + packs * size_of::<Pack>())
    }
}
