//! A guard for recursive values. Parsing and actions never recurse, but dropping or printing a
//! nested value does, and would overflow the stack on input that nests deep enough.

use late::{Tree, Visit};

const MAX_DEPTH: usize = 256;

/// A message about the input called `name`, if its `tree` is too deep.
pub fn check_depth(tree: &Tree<'_>, name: &str) -> Result<(), String> {
    let mut depth = 0;
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) if depth == MAX_DEPTH => {
                let byte = node.span().start;
                return Err(format!("error: {name} nests over {MAX_DEPTH} deep at byte {byte}"));
            }
            Visit::Enter(_) => depth += 1,
            Visit::Leave(_) => depth -= 1,
        }
    }
    Ok(())
}
