//! A tree of any size, one node a line.

use super::text::label;
use crate::tree::{Node, Visit};
use std::fmt;

/// After this many levels the indentation starts again, behind the number of levels left out.
const LEVELS: usize = 24;

pub fn write(f: &mut fmt::Formatter<'_>, root: Node<'_>) -> fmt::Result {
    // For each open node: how many of its children are still to come.
    let mut waiting: Vec<usize> = Vec::new();
    let mut is_only_child = false;
    for visit in root.walk() {
        let Visit::Enter(node) = visit else {
            waiting.pop();
            continue;
        };
        if let Some(siblings) = waiting.last_mut() {
            *siblings -= 1;
        }
        if is_only_child && node.is_token() {
            f.write_str(" ─ ")?;
        } else if let Some((&siblings, outer)) = waiting.split_last() {
            writeln!(f)?;
            let hidden = outer.len() / LEVELS * LEVELS;
            if hidden > 0 {
                write!(f, "[+{hidden}] ")?;
            }
            for &uncles in &outer[hidden..] {
                f.write_str(if uncles > 0 { "│  " } else { "   " })?;
            }
            f.write_str(if siblings > 0 { "├─ " } else { "└─ " })?;
        }
        f.write_str(&label(node.label()))?;
        let children = node.children().len();
        waiting.push(children);
        is_only_child = children == 1;
    }
    Ok(())
}
