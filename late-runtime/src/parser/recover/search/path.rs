//! The tokens and edits that led to an item.

use super::Search;
use super::chart::{Call, ItemId, Node, Via};
use crate::base::{EditKind, Limited};
use crate::input::{Span, Spot};
use late_grammar::tables::Class;

/// A token of the repaired input, or an edit, or both.
#[derive(Clone)]
pub(in crate::parser::recover) struct Step {
    /// The token that the parser takes, unless this is a deletion.
    pub taken: Option<Class>,
    /// What it reads, deletes or replaces, unless it is an insertion.
    pub passed: Option<(Class, Span)>,
    pub edit: Option<EditKind>,
    /// How many of the input's tokens it passes.
    pub tokens: usize,
    pub after: Spot,
}

pub(in crate::parser::recover) struct Path {
    pub steps: Vec<Step>,
    pub extent: Extent,
}

/// How far a path goes after its last edit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::parser::recover) enum Extent {
    /// Another error follows so soon that the edits may be wrong.
    Short,
    /// Far enough to trust them.
    Enough,
    /// As far as a search looks, so that no other goes further.
    Horizon,
    /// To the end of the input, which is accepted.
    Whole,
}

impl Search<'_, '_, '_> {
    pub(super) fn path(&mut self, last: ItemId, extent: Extent) -> Limited<Path> {
        // Backwards: the items still to be traced, and for each whether its callers are to be too.
        let (mut steps, mut pending) = (Vec::new(), vec![(last, true)]);
        while let Some((id, has_callers)) = pending.pop() {
            let item = *self.chart.item(id);
            match (item.from, &*self.chart.call(item.call)) {
                (Some(from), _) => pending.push((from, has_callers)),
                (None, &Call::Here { cheapest, .. }) if has_callers => {
                    pending.push((cheapest, true))
                }
                (None, _) => {}
            }
            if let Via::Reply(reply) = item.via {
                pending.push((reply, false));
            }
            let step = self.step(id);
            self.meter.spend(1, step.iter().len() * size_of::<Step>())?;
            steps.extend(step);
        }
        steps.reverse();
        Ok(Path { steps, extent })
    }

    fn step(&self, id: ItemId) -> Option<Step> {
        let (tables, item) = (self.tables, self.chart.item(id));
        let after = self.lattice.place(self.place_of(id)?).spot.clone();
        let invented = |terminal| match self.chart.node(self.chart.item(item.from?).node) {
            Node::Invent { is_after_gap: true, .. } => {
                Some(tables.after_gap(tables.class_of(terminal)))
            }
            _ => Some(tables.class_of(terminal)),
        };
        let (edit, taken, edge) = match item.via {
            Via::Nothing | Via::Reply(_) => return None,
            Via::Read(edge) => (None, Some(self.lattice.edge(edge).piece.class), Some(edge)),
            Via::Insert(terminal) => (Some(EditKind::Insert), invented(terminal), None),
            Via::Replace(edge, terminal) => {
                (Some(EditKind::Replace), invented(terminal), Some(edge))
            }
            Via::Delete(edge) => (Some(EditKind::Delete), None, Some(edge)),
        };
        let passed = edge.map(|it| &self.lattice.edge(it).piece).map(|it| (it.class, it.span));
        let tokens = passed.map_or(0, |(class, _)| self.lattice.reader.tokens_in(class));
        Some(Step { taken, passed, edit, tokens, after })
    }
}
