//! Whether two examples show the same fault, so that mending one is likely to mend the other.

use super::Example;
use crate::base::{Grammar, Rule};
use crate::parser::Shape;
use crate::tree::Node;

/// They do if they are about the same two terminals, the same cycle, how one rule's operators group, or
/// the same alternative.
pub fn is_shared(one: &Example, other: &Example) -> bool {
    let definition = |node| definition(one.tree.grammar(), node);
    let [roots, other_roots] =
        [one, other].map(|it| it.ambiguity.readings().each_ref().map(|tree| tree.root()));
    let is_same_shape = match (one.ambiguity.shape(), other.ambiguity.shape()) {
        (Shape::Overlap(one), Shape::Overlap(other)) => {
            one.iter().all(|token| other.iter().any(|it| it.symbol() == token.symbol()))
        }
        (Shape::Cycle(one), Shape::Cycle(other)) => {
            leads_to(one, other_roots[0]) || leads_to(other, roots[0])
        }
        (Shape::Operators { operand: one, .. }, Shape::Operators { operand: other, .. }) => {
            definition(one) == definition(other)
        }
        _ => false,
    };
    let [alternatives, others] = [roots, other_roots]
        .map(|roots| roots.map(|it| (definition(it), it.rule().and_then(Rule::alternative))));
    is_same_shape || alternatives.iter().any(|it| others.contains(it))
}

/// The name of the rule that `node` is written in. All instances of a template have the same.
fn definition<'a>(grammar: &Grammar, node: Node<'a>) -> &'a str {
    match node.name().split_once('<') {
        Some((template, _)) if grammar.tables().dialect.is_notation => template,
        _ => node.name(),
    }
}

/// Whether `node`, or one below it with the same tokens, has the symbol of `other`.
fn leads_to<'a>(node: Node<'a>, other: Node<'_>) -> bool {
    let whole = |&node: &Node<'a>| node.children().find(|child| child.tokens() == node.tokens());
    std::iter::successors(Some(node), whole).any(|node| node.symbol() == other.symbol())
}
