//! The symbol nodes that a [wave](super::wave) works out ahead of need.
//!
//! Which nodes are in a parse is known only once they have all been visited, so the wave takes all that the chart
//! has. It leaves out whole nonterminals that no finished rule leads to, such as those of an alternative that
//! fails at the last token.

use crate::base::{Limited, Position};
use crate::engine::View;
use crate::forest::choices::{Choices, Label, Node};
use late_grammar::tables::Symbol;
use std::collections::VecDeque;

/// By origin: each node's end and symbol, by ascending end. None is empty.
pub(super) type Candidates = Vec<Vec<(Position, Symbol)>>;

impl Choices<'_> {
    /// Those for the sum of `root`.
    pub(super) fn candidates(&mut self, root: Node) -> Limited<Candidates> {
        let (mut by_origin, mut origins) = (vec![Vec::new(); root.len()], Vec::new());
        let mut by_symbol = vec![Vec::new(); self.tables.nonterminals as usize];
        for end in (1..=root.len()).map(Position::new) {
            for (symbol, stretches) in (0..).map(Symbol).zip(&mut by_symbol) {
                self.view.origins(self.tables, symbol, Position::FIRST, end, &mut origins);
                self.meter
                    .spend(1 + origins.len(), 2 * origins.len() * size_of_val(&(end, symbol)))?;
                for origin in origins.drain(..).filter(|&origin| origin < end) {
                    by_origin[origin.index()].push((end, symbol));
                    stretches.push((origin, end));
                }
            }
        }
        let is_reached = self.reached(root, by_symbol)?;
        by_origin.iter_mut().for_each(|nodes| nodes.retain(|it| is_reached[it.1.index()]));
        Ok(by_origin)
    }

    /// By nonterminal: whether finished rules lead to it from `root`, given each one's `stretches`. Once those
    /// that are reached have most of the nodes, the others are not worth looking for, and count as reached.
    fn reached(
        &mut self,
        root: Node,
        mut stretches: Vec<Vec<(Position, Position)>>,
    ) -> Limited<Vec<bool>> {
        let Label::Symbol(start) = root.label else { unreachable!("a root is a symbol node") };
        let (tables, all) = (self.tables, stretches.iter().map(Vec::len).sum::<usize>());
        let (mut is_reached, mut nodes) =
            (vec![false; stretches.len()], stretches[start.index()].len());
        is_reached[start.index()] = true;
        let (mut queue, mut rules) = (VecDeque::from([start]), Vec::new());
        while let Some(symbol) = queue.pop_front() {
            let Some((origin, end)) = stretches[symbol.index()].pop() else { continue };
            if 4 * nodes >= 3 * all {
                return Ok(vec![true; stretches.len()]);
            }
            queue.push_back(symbol);
            self.all_rules(symbol, origin, end, &mut rules)?;
            self.meter.work(2 + rules.len())?;
            for child in rules.iter().flat_map(|&rule| tables.rhs(rule)) {
                if !tables.is_terminal(child)
                    && !std::mem::replace(&mut is_reached[child.index()], true)
                {
                    nodes += stretches[child.index()].len();
                    queue.push_back(child);
                }
            }
        }
        Ok(is_reached)
    }
}
