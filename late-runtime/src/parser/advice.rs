//! Which notation would rule out one reading of an ambiguity.

use super::Ambiguity;
use crate::base::Rule;
use crate::tree::Node;

impl Ambiguity<'_> {
    /// A sentence on the notation that is likeliest to leave one reading: a precedence, `!x` or
    /// `#[prefer]`. Its wording may change from one release to the next.
    pub fn help(&self) -> String {
        let [first, second] = self.readings().each_ref().map(|tree| tree.root());
        if self.is_of_operators() {
            let has_operator =
                |node: Node<'_>| node.children().any(|child| child.symbol() != node.symbol());
            return if has_operator(first) && has_operator(second) {
                "say how the operators group with `left`, `right` or `nonassoc`; `#[prec(LEVEL)]` gives an \
                 alternative a level of its own"
            } else {
                "give the alternative without an operator a level, as in `left APPLY;` and `#[prec(APPLY)]`"
            }
            .to_owned();
        }
        let alternatives = [first, second].map(|node| node.rule().and_then(Rule::alternative));
        let prefer = "mark the alternative that is meant with `#[prefer]`";
        let guard = self.contested(first, second).map(|terminal| {
            format!("if the inner or earlier part should take the {terminal}, end its shorter form with `!{terminal}`")
        });
        match (alternatives[0] == alternatives[1], guard) {
            (true, Some(guard)) => guard,
            (true, None) => {
                "rewrite the alternative so that its parts can share the text in only one way"
                    .to_owned()
            }
            (false, Some(guard)) => format!("{prefer}; or {guard}"),
            (false, None) => prefer.to_owned(),
        }
    }

    /// Whether an operand lies between two operators, and each reading gives it to another.
    pub(crate) fn is_of_operators(&self) -> bool {
        let [first, second] = self.readings().each_ref().map(|tree| tree.root());
        let opens = |left: Node<'_>, right: Node<'_>| {
            is_operand(left, left.children().next())
                && is_operand(right, right.children().next_back())
        };
        opens(first, second) || opens(second, first)
    }

    /// The spelling of the first terminal that a child takes in one reading, and leaves in the other.
    fn contested(&self, first: Node<'_>, second: Node<'_>) -> Option<String> {
        let mut pairs = first.children().zip(second.children());
        let (one, other) = pairs.find(|(one, other)| one.tokens() != other.tokens())?;
        let (tree, position) = (&self.readings()[0], one.tokens().end.min(other.tokens().end));
        let token = tree.nodes().find(|node| node.is_token() && node.tokens().start == position)?;
        (!one.is_token() && !other.is_token()).then(|| tree.grammar().notation(token.symbol()))
    }
}

/// Whether `child` is its `parent`'s own nonterminal, beside something else.
fn is_operand(parent: Node<'_>, child: Option<Node<'_>>) -> bool {
    child
        .is_some_and(|child| child.symbol() == parent.symbol() && child.tokens() != parent.tokens())
}
