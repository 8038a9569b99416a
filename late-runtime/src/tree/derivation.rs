//! Tree → derivation, so that actions can run on any tree.

use super::helpers::is_helper;
use super::{Actions, Plan, Reductions, Tree};
use crate::base::{Error, Grammar, Position, Symbol};
use crate::forest::{Derivation, Reduction};
use crate::input::Tokens;
use std::sync::Arc;

/// The reductions of `tree`, which must be a tree of `entry` in `grammar`, parsed from `text`.
///
/// # Errors
///
/// If it is not.
pub fn tree_reductions<'t>(
    tree: &Tree<'_>,
    text: &'t str,
    grammar: &Grammar,
    entry: Symbol,
    plans: &[Plan<'_>],
    actions: &Actions,
) -> Result<Reductions<'t>, Error> {
    let root = tree.root();
    if tree.grammar != *grammar || root.symbol() != entry {
        let name = grammar.name(entry);
        return Err(Error::usage(format!("this is not a tree of this grammar's `{name}`")));
    }
    if text.get(root.span()) != Some(root.text()) {
        return Err(Error::usage("this is not the text that the tree was parsed from"));
    }
    let tokens = tree.nodes().filter(|node| node.is_token());
    let tokens = Tokens::new(grammar, text, tokens.map(|token| (token.symbol(), token.span())))?;
    let marks = tree.marks.as_ref().map(|marks| Arc::new(marks.since(root.tokens().start)));
    actions.reductions(&Tokens { marks, ..tokens }, &tree.derivation(), plans)
}

impl Tree<'_> {
    /// Its derivation, as if it began at the first token. That lacks the rules which lead from one
    /// precedence level to the next, since they do nothing to a value.
    fn derivation(&self) -> Derivation {
        let tables = self.grammar.tables();
        let mut rules = self.nodes().rev().map(|node| node.rule().map(|rule| rule.id));
        let mut helper_rule = self.helper_rules.backwards(tables);
        let mut end = self.root().tokens().len();
        let root = tables.rules[self.root().rule().expect("a root is no token").index()].lhs;
        let (mut derivation, mut pending) = (Vec::new(), vec![root]);
        while let Some(symbol) = pending.pop() {
            if tables.is_terminal(symbol) {
                rules.next();
                end -= 1;
                continue;
            }
            let rule = match is_helper(tables, symbol) {
                true => helper_rule(symbol),
                false => rules.next().flatten().expect("a written nonterminal has a node"),
            };
            derivation.push(Reduction { rule, end: Position::new(end) });
            pending.extend(tables.rhs(rule));
        }
        derivation.into()
    }
}
