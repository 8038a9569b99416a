//! Places the nodes of a tree in columns, for the terminal and for SVG.

use super::text::{Drawn, drawn};
use crate::tree::Node;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The columns between neighbours.
const GAP: usize = 2;

/// A node, placed. Its label and all below it keep to columns that no sibling uses.
pub struct Cell {
    pub label: String,
    pub is_token: bool,
    pub depth: usize,
    pub parent: Option<usize>,
    /// The column that edges meet.
    pub centre: usize,
    /// From where its children begin to where it ends, relative to where its siblings begin.
    columns: Range<usize>,
}

impl Cell {
    /// The label's first column.
    pub fn left(&self) -> usize {
        self.centre - self.label.width().saturating_sub(1) / 2
    }
}

/// The cells of a tree, in pre-order.
pub struct Layout {
    pub cells: Vec<Cell>,
}

impl Layout {
    pub fn new(root: Node<'_>) -> Self {
        let mut cells: Vec<Cell> = Vec::new();
        let mut open: Vec<Open> = Vec::new();
        for visit in drawn(root) {
            match visit {
                Drawn::Enter { label, is_token } => {
                    cells.push(Cell {
                        label,
                        is_token,
                        depth: open.len(),
                        parent: open.last().map(|parent| parent.cell),
                        centre: 0,
                        columns: 0..0,
                    });
                    open.push(Open { cell: cells.len() - 1, width: 0, centres: Vec::new() });
                }
                Drawn::Leave => {
                    let Some(node) = open.pop() else { break };
                    node.close(&mut cells[node.cell], open.last_mut());
                }
            }
        }
        // So far each cell is placed relative to its parent's first child.
        let mut indents = Vec::with_capacity(cells.len());
        for cell in &mut cells {
            let shift = cell.parent.map_or(0, |parent| indents[parent]);
            cell.centre += shift;
            indents.push(shift + cell.columns.start);
        }
        Self { cells }
    }

    /// The columns of the whole tree.
    pub fn width(&self) -> usize {
        self.cells[0].columns.end
    }

    /// The greatest depth of a cell.
    pub fn depth(&self) -> usize {
        self.cells.iter().map(|cell| cell.depth).max().unwrap_or(0)
    }
}

/// A node whose children are being placed.
struct Open {
    cell: usize,
    /// The columns of the children so far.
    width: usize,
    /// The centres of those children.
    centres: Vec<usize>,
}

impl Open {
    /// Centres `cell` over its children, and puts it after its siblings.
    fn close(&self, cell: &mut Cell, parent: Option<&mut Open>) {
        let label = cell.label.width().max(1);
        let (before, after) = ((label - 1) / 2, label / 2);
        let ends = self.centres.first().zip(self.centres.last());
        let middle = ends.map_or(before, |(first, &last)| first.midpoint(last));
        // An edge that would only just miss a child's meets it.
        let mut inner = self.centres.iter().copied().skip(1).rev().skip(1);
        let middle = inner.find(|centre| centre.abs_diff(middle) <= 1).unwrap_or(middle);
        let start = parent.as_ref().filter(|it| it.width > 0).map_or(0, |it| it.width + GAP);
        let indent = start + before.saturating_sub(middle);
        cell.centre = indent + middle;
        cell.columns = indent..(indent + self.width).max(cell.centre + after + 1);
        if let Some(parent) = parent {
            parent.width = cell.columns.end;
            parent.centres.push(cell.centre);
        }
    }
}
