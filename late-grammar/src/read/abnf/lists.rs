//! HTTP's lists, `n#m element`, as a recipient must read them: RFC 9110, section 5.6.1.2.
//!
//! Elements may be empty, and those do not count. The RFC's `[ e ] *( OWS "," OWS [ e ] )` has two
//! readings of the space in `a, ,b`, and no counts. This has the same texts, and one reading of each:
//!
//! ```text
//! n#m e  = [ commas ] e <n-1>*<m-1>( commas e ) [ commas ]
//! commas = 1*( OWS "," ) OWS
//! ```

use crate::diagnostic::Span;
use crate::model::{Element, ElementKind, Repeat};

/// Stands for a list's white space until it is known whether there is a rule `OWS`. It is no valid name.
pub const SPACE: &str = "#OWS";

/// The elements that a list at `span` stands for.
pub fn expand(element: Element, min: u32, max: Option<u32>, span: Span) -> Vec<Element> {
    let at = |kind| Element { kind, span };
    let (space, comma) = (at(ElementKind::Name(SPACE.to_owned())), at(literal(',')));
    let spaced = at(ElementKind::Group(vec![vec![space.clone(), comma]]));
    let commas = at(ElementKind::Group(vec![vec![at(repeat(spaced, 1, None, None)), space]]));
    let edge = at(ElementKind::Optional(Box::new(commas.clone())));
    if (min, max) == (0, Some(0)) {
        return vec![edge];
    }
    let filled = vec![at(repeat(element, min.max(1), max, Some(commas))), edge.clone()];
    match min {
        0 => vec![edge, at(ElementKind::Optional(Box::new(at(ElementKind::Group(vec![filled])))))],
        _ => [edge].into_iter().chain(filled).collect(),
    }
}

/// What `OWS` is in HTTP, for a grammar without that rule.
pub fn plain_space(span: Span) -> ElementKind {
    let blanks = [literal(' '), ElementKind::Range(9, 9)].map(|kind| vec![Element { kind, span }]);
    repeat(Element { kind: ElementKind::Group(blanks.into()), span }, 0, None, None)
}

fn literal(character: char) -> ElementKind {
    ElementKind::Literal { text: character.into(), ignore_case: false }
}

fn repeat(element: Element, min: u32, max: Option<u32>, separator: Option<Element>) -> ElementKind {
    ElementKind::Repeat(Box::new(Repeat {
        element,
        min,
        max,
        separator,
        trailing: false,
        is_lazy: false,
    }))
}
