//! The forest's nodes with children before parents, and its cycles: Tarjan's algorithm.

use super::packed::{Id, Packed};
use crate::base::{Limited, Meter};
use std::ops::Range;

/// The strongly connected components, children first.
#[derive(Default)]
pub(super) struct Components {
    /// Every node, a component after another.
    pub order: Vec<Id>,
    /// The components that have a cycle, as parts of `order`, ascending.
    cycles: Vec<Range<usize>>,
}

/// Nodes that all derive each other, or one that does not derive itself.
#[derive(Clone, Copy)]
pub(super) enum Component<'a> {
    Single(Id),
    Cycle(&'a [Id]),
}

/// A node whose children are being visited.
struct Frame {
    node: Id,
    /// Twice the index of the next pack, plus that of the child in it.
    next: usize,
    /// The least depth, in the stack of open nodes, that it leads back to.
    low: u32,
}

impl Components {
    pub fn new(packed: &Packed, meter: &mut Meter) -> Limited<Self> {
        const UNSEEN: u32 = u32::MAX;
        const DONE: u32 = u32::MAX - 1;

        let mut components = Self::default();
        // By node: its depth in `open`.
        let mut depths = vec![UNSEEN; packed.nodes.len()];
        let mut open = vec![Packed::ROOT];
        let mut frames = vec![Frame { node: Packed::ROOT, next: 0, low: DONE }];
        depths[Packed::ROOT as usize] = 0;
        'frames: while let Some(frame) = frames.last_mut() {
            let packs = packed.packs(frame.node);
            while let Some(pack) = packs.get(frame.next / 2) {
                let child = pack.children().get(frame.next % 2);
                frame.next += 1;
                let Some(&node) = child else { continue };
                if depths[node as usize] == UNSEEN {
                    depths[node as usize] = open.len() as u32;
                    open.push(node);
                    frames.push(Frame { node, next: 0, low: DONE });
                    continue 'frames;
                }
                frame.low = frame.low.min(depths[node as usize]);
            }
            meter.work(1 + packs.len())?;
            let (depth, low) = (depths[frame.node as usize], frame.low);
            frames.pop();
            if let Some(parent) = frames.last_mut().filter(|_| low < depth) {
                parent.low = parent.low.min(low);
                continue;
            }
            let start = components.order.len();
            components.order.extend(open.drain(depth as usize..).rev());
            components.order[start..].iter().for_each(|&node| depths[node as usize] = DONE);
            if low == depth {
                components.cycles.push(start..components.order.len());
            }
        }
        Ok(components)
    }

    pub fn has_cycle(&self) -> bool {
        !self.cycles.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Component<'_>> {
        let (mut at, mut cycles) = (0, self.cycles.iter().peekable());
        std::iter::from_fn(move || {
            if let Some(cycle) = cycles.next_if(|cycle| cycle.start == at) {
                at = cycle.end;
                return Some(Component::Cycle(&self.order[cycle.clone()]));
            }
            at += 1;
            self.order.get(at - 1).copied().map(Component::Single)
        })
    }
}
