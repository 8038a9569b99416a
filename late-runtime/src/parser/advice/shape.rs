//! How two readings differ, which decides the cure.

use super::rules::{self, are_alike};
use crate::base::Symbol;
use crate::parser::Ambiguity;
use crate::tree::{Node, Visit};
use std::ops::Range;

/// The kinds of ambiguity. Where several fit, the earliest counts.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// The node derives itself alone: `s = s | "a"`.
    Cycle(Node<'a>),
    /// The named repetition has items that may be empty: `("a"?)*`.
    EmptyItem(&'a str),
    /// One token is read as two terminals.
    Overlap([Node<'a>; 2]),
    /// Each of the `nodes` takes the other as an `operand`, and they do not both have a level.
    Operators { operand: Node<'a>, nodes: [Node<'a>; 2] },
    /// One node ends before the `token`, and another begins alike and takes it: a dangling `else`.
    Extension { shorter: Node<'a>, longer: Node<'a>, token: Node<'a> },
    /// An operand in the middle of `node` holds the `token` that is also to end it:
    /// `e "between" e "and" e` beside `e "and" e`.
    Middle { node: Node<'a>, token: Node<'a> },
    /// The `token` begins the right operand of `node`, an `e e`, or else goes on from the left: `f(a)`.
    Juxtaposition { node: Node<'a>, token: Node<'a> },
    /// Any other two alternatives.
    Alternatives,
    /// Two choices of the named `group`, which may be known to cover the same tokens.
    Choices { group: &'a str, is_one_stretch: bool },
    /// One alternative, whose parts share the text in two ways.
    Split,
}

impl Ambiguity<'_> {
    pub(crate) fn shape(&self) -> Shape<'_> {
        let [first, second] = self.readings().each_ref().map(|tree| tree.root());
        let either_way = |test: for<'a> fn(Node<'a>, Node<'a>) -> Option<Shape<'a>>| {
            test(first, second).or_else(|| test(second, first))
        };
        either_way(cycle)
            .or_else(|| empty_item(first, second))
            .or_else(|| overlap(first, second))
            .or_else(|| either_way(operators))
            .or_else(|| extension(first, second))
            .or_else(|| either_way(middle))
            .or_else(|| either_way(juxtaposition))
            .or_else(|| (!are_alike(first, second)).then_some(Shape::Alternatives))
            .or_else(|| choices(first, second))
            .unwrap_or(Shape::Split)
    }
}

fn cycle<'a>(root: Node<'a>, _: Node<'a>) -> Option<Shape<'a>> {
    let is_whole = |child: &Node<'_>| child.tokens() == root.tokens() && rules::is_cyclic(*child);
    root.children().find(is_whole).filter(|_| rules::is_cyclic(root)).map(Shape::Cycle)
}

fn empty_item<'a>(first: Node<'a>, second: Node<'a>) -> Option<Shape<'a>> {
    // The readings then differ in nothing but empty nodes.
    let solid = |node: Node<'a>| node.children().filter(|it| !it.tokens().is_empty()).map(place);
    let differ_in_nothing = are_alike(first, second) && solid(first).eq(solid(second));
    differ_in_nothing.then(|| rules::endless_repetition(first))?.map(Shape::EmptyItem)
}

fn overlap<'a>(first: Node<'a>, second: Node<'a>) -> Option<Shape<'a>> {
    let mut pairs = tokens(first).zip(tokens(second));
    pairs.find(|(one, other)| one.symbol() != other.symbol()).map(|it| Shape::Overlap(it.into()))
}

/// `(a + b) * c` in the first reading, and `a + (b * c)` in the other.
fn operators<'a>(first: Node<'a>, other: Node<'a>) -> Option<Shape<'a>> {
    let nodes @ [right, left] = [first, other].map(core);
    let (head, tail) = (right.children().next()?, left.children().next_back()?);
    let are_operands = head.symbol() == tail.symbol()
        && rules::symbols(right).first() == Some(&head.symbol())
        && rules::symbols(left).last() == Some(&tail.symbol());
    let are_nested = core(head).symbol() == left.symbol() && core(tail).symbol() == right.symbol();
    let shares_operand = head.tokens().end > tail.tokens().start
        || core(head)
            .children()
            .next_back()
            .is_some_and(|it| it.tokens().start == tail.tokens().start);
    let are_ranked = nodes.iter().all(|&it| it.symbol() == head.symbol() && rules::has_level(it));
    (are_operands && are_nested && shares_operand && !are_ranked)
        .then_some(Shape::Operators { operand: head, nodes })
}

fn extension<'a>(first: Node<'a>, second: Node<'a>) -> Option<Shape<'a>> {
    // Go down where the readings first differ, until one node's children are the first of the other's.
    let mut pair = [first, second];
    while let Some(children) = first_difference(pair[0], pair[1]) {
        pair = match (children.map(Node::is_token), pair.map(only_child)) {
            ([false, false], _) => children,
            (_, [Some(child), _]) => [child, pair[1]],
            (_, [_, Some(child)]) => [pair[0], child],
            _ => return None,
        };
    }
    let [one, other] = pair;
    let (shorter, longer, meant) = match one.tokens().end < other.tokens().end {
        true => (one, other, second),
        false => (other, one, first),
    };
    let token = tokens(longer).find(|token| token.tokens().start == shorter.tokens().end)?;

    // A guard on the shorter form must leave the longer reading: `item item` cannot do with `!"a"`.
    let terminals: Vec<_> = tokens(meant).map(Node::symbol).collect();
    let next = |node: Node<'_>| terminals.get(node.tokens().end - meant.tokens().start).copied();
    let is_ruled_out = |node| are_alike(node, shorter) && next(node) == Some(token.symbol());
    (!nodes(meant).any(is_ruled_out)).then_some(Shape::Extension { shorter, longer, token })
}

fn middle<'a>(root: Node<'a>, _: Node<'a>) -> Option<Shape<'a>> {
    let node = core(root);
    let children: Vec<_> = node.children().skip(1).collect();
    children.windows(2).find_map(|pair| {
        let (operand, token) = (core(pair[0]), pair[1]);
        let holds_token = operand.children().any(|child| child.symbol() == token.symbol());
        (pair[0].symbol() == root.symbol()
            && token.is_token()
            && holds_token
            && !are_alike(operand, node))
        .then_some(Shape::Middle { node, token })
    })
}

fn juxtaposition<'a>(node: Node<'a>, other: Node<'a>) -> Option<Shape<'a>> {
    let shares_left = node.children().next().map(place) == core(other).children().next().map(place);
    let token = tokens(node.children().next_back()?).next()?;
    (rules::symbols(node) == [node.symbol(); 2] && shares_left && !are_alike(node, other))
        .then_some(Shape::Juxtaposition { node, token })
}

fn choices<'a>(first: Node<'a>, second: Node<'a>) -> Option<Shape<'a>> {
    let pair @ [one, other] = first_difference(first, second)?;
    let group = rules::group_of(first, pair.map(Node::symbol));
    let group = group.filter(|_| one.symbol() != other.symbol())?;
    let spans = |node: Node<'a>| node.children().map(Node::tokens);
    Some(Shape::Choices { group, is_one_stretch: spans(first).eq(spans(second)) })
}

/// The first two children, one of each, that differ in their symbol or their tokens.
fn first_difference<'a>(one: Node<'a>, other: Node<'a>) -> Option<[Node<'a>; 2]> {
    let mut pairs = one.children().zip(other.children());
    pairs.find(|&(one, other)| place(one) != place(other)).map(Into::into)
}

fn place(node: Node<'_>) -> (Symbol, Range<usize>) {
    (node.symbol(), node.tokens())
}

/// The node that `node` stands for, through rules such as `e = sum`.
fn core(node: Node<'_>) -> Node<'_> {
    std::iter::successors(Some(node), |&node| only_child(node)).last().unwrap_or(node)
}

fn only_child(node: Node<'_>) -> Option<Node<'_>> {
    let mut children = node.children();
    children.next().filter(|child| !child.is_token() && children.next().is_none())
}

fn nodes(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    root.walk().filter_map(|visit| match visit {
        Visit::Enter(node) => Some(node),
        Visit::Leave(_) => None,
    })
}

fn tokens(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    nodes(root).filter(|node| node.is_token())
}
