//! One derivation, straight from the chart: from the root down, and from the right to the left.

use super::choices::{Choices, Label, Node};
use crate::base::{Limited, Position, meter};
pub(crate) use crate::engine::Reduction;
use late_grammar::tables::DottedRule;

/// A rightmost derivation. Read backwards, it is the reductions that a shift-reduce parser would make.
pub(crate) type Derivation = Vec<Reduction>;

/// Decides wherever a node can be derived in several ways.
pub(crate) trait Chooser {
    /// What the chooser wants to know of the symbol nodes above a choice.
    type Context: Copy;

    /// The context inside the symbol `node`, whose parent's is `outer`.
    fn enter(&mut self, outer: Option<Self::Context>, node: Node) -> Self::Context;

    /// Picks one of `count` choices, of which there are at least two.
    fn choose(&mut self, context: Self::Context, count: usize) -> usize;
}

/// Always the first choice.
#[derive(Default)]
pub(crate) struct First {
    /// Whether there was another anywhere, which is so exactly if the input is ambiguous.
    pub had_choice: bool,
}

impl Chooser for First {
    type Context = ();

    #[inline]
    fn enter(&mut self, _: Option<()>, _: Node) {}

    fn choose(&mut self, (): (), _: usize) -> usize {
        self.had_choice = true;
        0
    }
}

impl Choices<'_> {
    /// The derivation of the symbol node `root` that `chooser` picks.
    pub fn derive<C: Chooser>(&mut self, root: Node, chooser: &mut C) -> Limited<Derivation> {
        let Label::Symbol(mut symbol) = root.label else { unreachable!("a root is a symbol node") };
        let (tables, dotted) = (self.tables, &self.tables.dotted[..]);
        let first_finished = tables.first_finished();
        let (mut derivation, mut rules, mut splits) = (Vec::new(), Vec::new(), Vec::new());
        meter::reserve(&mut derivation, 2 * root.len() + 16);
        // The prefixes that remain to be derived. Each ends where what has been derived begins.
        let mut stack: Vec<(DottedRule, Position, C::Context)> = Vec::with_capacity(16);
        let (mut origin, mut end, mut outer) = (root.origin, root.end, None);
        loop {
            let mut context = chooser.enter(outer, Node::symbol(symbol, origin, end));
            self.rules(symbol, origin, end, &mut rules)?;
            let rule = pick(chooser, context, &rules);
            derivation.push(Reduction { rule, end });
            self.meter.spend(4, 2 * size_of::<Reduction>())?;

            let mut item = DottedRule(first_finished + rule.0);
            loop {
                let before = dotted[item.index()].previous;
                let Some(previous) = dotted.get(before.index()) else {
                    let Some(top) = stack.pop() else { return Ok(derivation) };
                    (item, origin, context) = top;
                    continue;
                };
                symbol = previous.symbol;
                if tables.is_terminal(symbol) {
                    (item, end) = (before, end.previous());
                    continue;
                }
                if previous.previous != DottedRule::NONE {
                    stack.push((before, origin, context));
                    self.splits(item, origin, end, &mut splits)?;
                    origin = pick(chooser, context, &splits);
                }
                outer = Some(context);
                break;
            }
        }
    }
}

#[inline]
fn pick<C: Chooser, T: Copy>(chooser: &mut C, context: C::Context, choices: &[T]) -> T {
    match choices {
        [only] => *only,
        _ => choices[chooser.choose(context, choices.len())],
    }
}
