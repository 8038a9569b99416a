//! A tree from the top down, in box-drawing characters.

use super::layout::{Cell, Layout};
use super::outline;
use super::text::line;
use crate::tree::Node;
use std::fmt;

const COLUMNS: usize = 100;
/// Each level takes two lines, and each line may cross every token's edge.
const MAX_DEPTH: usize = 40;

pub struct Drawing<'a>(pub Node<'a>);

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = f.width().unwrap_or(COLUMNS);
        let layout = (self.0.tokens().len() <= columns).then(|| Layout::new(self.0));
        match layout.filter(|layout| layout.width() <= columns && layout.depth() <= MAX_DEPTH) {
            Some(layout) => f.write_str(&lines(&layout.cells).join("\n")),
            None => outline::write(f, self.0),
        }
    }
}

fn lines(cells: &[Cell]) -> Vec<String> {
    let levels = cells.iter().filter(|cell| !cell.is_token).map(|cell| cell.depth + 1).max();
    let last = 2 * levels.unwrap_or(0);
    let mut rows = vec![Vec::new(); last + 1];
    let mut children = vec![Vec::new(); cells.len()];
    for cell in cells {
        let row = if cell.is_token { last } else { 2 * cell.depth };
        rows[row].push((cell.left(), cell.label.clone()));
        for above in &mut rows[2 * cell.depth..row] {
            above.push((cell.centre, "│".to_owned()));
        }
        if let Some(parent) = cell.parent {
            children[parent].push(cell.centre);
        }
    }
    for (cell, children) in cells.iter().zip(&children) {
        if let [first, .., last] | [first @ last] = children[..] {
            let joint = |column| joint(column, cell.centre, children);
            rows[2 * cell.depth + 1].push((first, (first..=last).map(joint).collect()));
        }
    }
    rows.into_iter().filter(|row| !row.is_empty()).map(line).collect()
}

/// What stands at `column` of the edges from `parent` to its `children`.
fn joint(column: usize, parent: usize, children: &[usize]) -> char {
    match children.binary_search(&column) {
        Ok(_) if children.len() == 1 => '│',
        Ok(0) => '┌',
        Ok(index) if index + 1 == children.len() => '┐',
        Ok(_) if column == parent => '┼',
        Ok(_) => '┬',
        Err(_) if column == parent => '┴',
        Err(_) => '─',
    }
}
