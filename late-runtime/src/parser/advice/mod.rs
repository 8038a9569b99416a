//! What would rule out one reading of an ambiguity.

mod rules;
mod shape;

pub(crate) use shape::Shape;

use super::Ambiguity;
use crate::base::escape::{Printable, Quoted};
use crate::tree::Node;

impl Ambiguity<'_> {
    /// A sentence on what is likeliest to leave one reading: a precedence, `!x` or `#[prefer]` if the
    /// grammar's format has them and they fit, or else a change to the rules. Its wording may change
    /// from one release to the next.
    pub fn help(&self) -> String {
        let shape = self.shape();
        let has_notation = self.readings()[0].grammar().tables().dialect.is_notation;
        has_notation
            .then(|| self.annotation(&shape))
            .flatten()
            .unwrap_or_else(|| self.rewriting(&shape))
    }

    /// The cure that only the notation has, if there is one for `shape`.
    fn annotation(&self, shape: &Shape<'_>) -> Option<String> {
        const LEVELS: &str = "with `left`, `right` or `nonassoc`";
        const PREFER: &str = "mark the alternative that is meant with `#[prefer]`";
        Some(match *shape {
            Shape::Overlap(_) if self.can_prefer() => {
                format!("{}, or {PREFER}", self.rewriting(shape))
            }
            Shape::Operators { operand, nodes } => {
                let elsewhere = |node: &&Node<'_>| node.symbol() != operand.symbol();
                let unranked: Vec<_> =
                    nodes.into_iter().filter(|&it| !rules::has_level(it)).collect();
                let is_bare =
                    |node: &Node<'_>| node.children().all(|it| it.symbol() == node.symbol());
                match (nodes.iter().find(elsewhere), &unranked[..]) {
                    (Some(node), _) => format!(
                        "write the operators directly in `{}`, not in rules such as `{}`, and say how \
                         they group {LEVELS}",
                        Printable(operand.name()),
                        Printable(node.name()),
                    ),
                    _ if unranked.iter().any(is_bare) => {
                        "give the alternative without an operator a \
                        level, as in `left APPLY;` and `#[prec(APPLY)]`"
                            .to_owned()
                    }
                    (_, &[only]) => {
                        format!(
                            "`{}` has no level yet: declare its operator {LEVELS}, or name a level \
                         with `#[prec(LEVEL)]`",
                            rule(only)
                        )
                    }
                    _ => format!(
                        "say how the operators group {LEVELS}; `#[prec(LEVEL)]` gives an alternative a \
                         level of its own"
                    ),
                }
            }
            Shape::Extension { shorter, longer, token } => {
                let token = self.notation(token);
                match rules::are_alike(shorter, longer) {
                    true => format!(
                        "if the inner or earlier part should take the {token}, end its shorter form \
                         with `!{token}`"
                    ),
                    false => format!(
                        "if the inner or earlier part should take the {token}, end `{}` with `!{token}`",
                        rule(shorter),
                    ),
                }
            }
            Shape::Juxtaposition { node, token } => format!(
                "put `!{}` before the right operand of `{}`",
                self.notation(token),
                rule(node),
            ),
            Shape::Choices { group, is_one_stretch: true } => {
                format!("give `{}` a rule of its own, and there {PREFER}", Printable(group),)
            }
            Shape::Alternatives if self.can_prefer() => PREFER.to_owned(),
            Shape::Alternatives => {
                "both alternatives are preferred: take `#[prefer]` off the one that is not meant"
                    .into()
            }
            _ => return None,
        })
    }

    /// The cure for `shape` that every format has.
    fn rewriting(&self, shape: &Shape<'_>) -> String {
        match *shape {
            Shape::Cycle(node) => format!(
                "`{}` derives itself alone: take out the alternative by which it does, or keep the \
                 rest of that from being empty",
                Printable(node.name()),
            ),
            Shape::EmptyItem(repetition) => format!(
                "`{}` repeats what may be empty: let each item match some text",
                Printable(repetition),
            ),
            Shape::Overlap([one, other]) => format!(
                "both `{}` and `{}` match {}: keep the two from matching the same text",
                self.notation(one),
                self.notation(other),
                Quoted(one.text()),
            ),
            Shape::Operators { operand, .. } => format!(
                "split `{}` into one rule for each level of binding, and let each operator take an \
                 operand from the next tighter rule",
                Printable(operand.name()),
            ),
            Shape::Extension { shorter, token, .. } => format!(
                "rewrite the rules so that this `{}` cannot both end before the {} and take it",
                Printable(shorter.name()),
                self.notation(token),
            ),
            Shape::Middle { node, token } => format!(
                "make the middle operand of `{}` a narrower rule, which has no {} of its own",
                rule(node),
                self.notation(token),
            ),
            Shape::Choices { group, .. } => {
                format!("keep the choices of `{}` from matching the same text", Printable(group))
            }
            Shape::Juxtaposition { .. } | Shape::Alternatives => {
                "rewrite the two alternatives so that only one of them matches this text".to_owned()
            }
            Shape::Split => {
                "rewrite the alternative so that its parts can share the text in only one way"
                    .to_owned()
            }
        }
    }

    /// Whether the readings are of two alternatives that are not preferred already.
    fn can_prefer(&self) -> bool {
        let [first, second] = self.readings().each_ref().map(|tree| tree.root());
        !rules::are_alike(first, second) && !rules::is_preferred(first)
    }

    fn notation(&self, token: Node<'_>) -> String {
        self.readings()[0].grammar().notation(token.symbol())
    }
}

fn rule(node: Node<'_>) -> String {
    node.rule().map(|rule| rule.to_string()).unwrap_or_default()
}
