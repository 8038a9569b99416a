//! A forest in Graphviz's DOT language.

use super::text::{clipped, label};
use crate::forest::{Alternative, ForestNode, ForestNodeKind};
use std::fmt;

/// Graphviz refuses very long strings.
const LABEL_COLUMNS: usize = 60;

pub struct Dot<'f> {
    /// Parents first.
    nodes: Vec<ForestNode<'f>>,
    /// By node: the edges that lead to it.
    uses: Vec<usize>,
}

impl<'f> Dot<'f> {
    pub fn new(nodes: impl Iterator<Item = ForestNode<'f>>) -> Self {
        let mut nodes: Vec<_> = nodes.collect();
        nodes.reverse();
        let mut uses = vec![0; nodes.len()];
        let alternatives = nodes.iter().flat_map(|node| node.alternatives());
        alternatives.flat_map(Alternative::children).for_each(|child| uses[child.id()] += 1);
        Self { nodes, uses }
    }

    /// A part that is neither shared nor ambiguous is drawn as its children, as in a tree.
    fn is_spliced(&self, node: ForestNode<'_>) -> bool {
        node.kind() == ForestNodeKind::Part
            && node.alternatives().len() == 1
            && self.uses[node.id()] == 1
    }

    fn edges(&self, f: &mut fmt::Formatter<'_>, from: &str, way: Alternative<'_>) -> fmt::Result {
        let (mut pending, mut children): (Vec<_>, _) = (way.children().collect(), Vec::new());
        while let Some(node) = pending.pop() {
            if self.is_spliced(node) {
                pending.extend(node.alternatives().flat_map(Alternative::children));
            } else {
                children.push(node.id());
            }
        }
        children.iter().rev().try_for_each(|child| writeln!(f, "  {from} -> n{child};"))
    }
}

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "digraph forest {{")?;
        writeln!(f, "  ranksep=0.3;")?;
        writeln!(f, "  node [shape=box, style=rounded, height=0.3, fontname=Helvetica];")?;
        writeln!(f, "  edge [arrowsize=0.6, color=gray40];")?;
        let mut tokens = Vec::new();
        for &node in self.nodes.iter().filter(|&&node| !self.is_spliced(node)) {
            let (id, range) = (format!("n{}", node.id()), node.tokens());
            let name = node.name().unwrap_or("…");
            if let ForestNodeKind::Token(_) = node.kind() {
                let text = escaped(if node.text().is_empty() { name } else { node.text() });
                writeln!(f, r#"  {id} [label="{text}", shape=plaintext, fontcolor=darkgreen];"#)?;
                tokens.push((range.start, id));
                continue;
            }
            let is_ambiguous = node.alternatives().len() > 1;
            let style =
                if is_ambiguous { r#", style="rounded,filled", fillcolor=gold"# } else { "" };
            writeln!(f, r#"  {id} [label="{} {range:?}"{style}];"#, escaped(name))?;
            for (index, way) in node.alternatives().enumerate() {
                if is_ambiguous {
                    let dot = format!("{id}_{index}");
                    writeln!(f, "  {dot} [shape=point, style=filled, width=0.1, height=0.1];")?;
                    writeln!(f, "  {id} -> {dot} [arrowhead=none, style=dashed];")?;
                    self.edges(f, &dot, way)?;
                } else {
                    self.edges(f, &id, way)?;
                }
            }
        }

        // Unseen edges keep the tokens in one row, in order.
        tokens.sort_unstable();
        writeln!(f, "  {{ rank=same;")?;
        for pair in tokens.windows(2) {
            writeln!(f, "    {} -> {} [style=invis];", pair[0].1, pair[1].1)?;
        }
        f.write_str("  }\n}")
    }
}

/// `text` for use between quotes, where Graphviz expands backslashes and entities.
fn escaped(text: &str) -> String {
    let text = clipped(label(text), LABEL_COLUMNS);
    text.replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;")
}
