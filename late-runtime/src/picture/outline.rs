//! A tree of any size, one node a line.

use super::text::{Drawn, drawn};
use crate::tree::{Node, Shown};
use std::fmt;

/// After this many levels the indentation starts again, behind the number of levels left out.
const LEVELS: usize = 24;

pub fn write(f: &mut fmt::Formatter<'_>, root: Node<'_>) -> fmt::Result {
    // For each open node: how many of its children are still to come.
    let mut waiting: Vec<usize> = Vec::new();
    let mut is_only_child = false;
    let mut counts = child_counts(root).into_iter();
    for visit in drawn(root) {
        let Drawn::Enter { label, is_token } = visit else {
            waiting.pop();
            continue;
        };
        if let Some(siblings) = waiting.last_mut() {
            *siblings -= 1;
        }
        if is_only_child && is_token {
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
        f.write_str(&label)?;
        let children = counts.next().unwrap_or(0);
        waiting.push(children);
        is_only_child = children == 1;
    }
    Ok(())
}

/// How many children each thing that is drawn has, in pre-order.
fn child_counts(root: Node<'_>) -> Vec<usize> {
    let (mut counts, mut open) = (Vec::new(), Vec::new());
    for shown in root.walk_with_strays() {
        if let Shown::Leave(_) = shown {
            open.pop();
            continue;
        }
        open.last().into_iter().for_each(|&parent: &usize| counts[parent] += 1);
        open.extend(matches!(shown, Shown::Enter(_)).then_some(counts.len()));
        counts.push(0);
    }
    counts
}
