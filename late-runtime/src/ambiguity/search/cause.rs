//! Whether two examples show the same fault, so that mending one is likely to mend the other.

use super::Example;
use crate::base::Rule;
use crate::parser::Ambiguity;

/// They do if they are about the same alternative, or both about how one rule's operators group.
pub fn is_shared(one: &Example, other: &Example) -> bool {
    let (one, other) = (&one.ambiguity, &other.ambiguity);
    let share_alternative = alternatives(one).iter().any(|it| alternatives(other).contains(it));
    one.symbol() == other.symbol()
        && (share_alternative || one.is_of_operators() && other.is_of_operators())
}

fn alternatives(ambiguity: &Ambiguity<'_>) -> [Option<usize>; 2] {
    ambiguity.readings().each_ref().map(|tree| tree.root().rule().and_then(Rule::alternative))
}
