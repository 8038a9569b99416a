//! Which terminals a scan looks for.

use crate::engine::Acceptable;
use late_grammar::tables::{Symbol, Tables};
use std::cell::Cell;

/// A set of terminals. None is listed, since a scan is begun for one token and a set may be huge.
#[derive(Clone)]
pub(in crate::input::lexer) enum Wanted {
    Nothing,
    /// Those that the parser can accept.
    Acceptable(Acceptable),
    /// Those that it can accept right after the last token, less those that it can after a gap.
    OnlyTight(Box<[Acceptable; 2]>),
    /// Those that can come first or after a gap, anywhere.
    Loose,
    /// Those that can be the first on a line.
    LineStarters,
    /// All but these few.
    Except(Vec<Symbol>),
}

impl Wanted {
    /// Adds to `steps`, which the caller owes to the meter.
    pub fn has(&self, tables: &Tables, terminal: Symbol, steps: &Cell<usize>) -> bool {
        let is_among = |terminals: &[Symbol]| {
            steps.update(|steps| steps + 1);
            terminals.binary_search(&terminal).is_ok()
        };
        match self {
            Self::Nothing => is_among(&[]),
            Self::Acceptable(acceptable) => acceptable.has(tables, terminal, steps),
            Self::OnlyTight(both) => {
                both[0].has(tables, terminal, steps) && !both[1].has(tables, terminal, steps)
            }
            Self::Except(others) => !others.contains(&terminal),
            Self::Loose => is_among(&tables.lexer.loose_terminals),
            Self::LineStarters => {
                tables.lexer.layout.as_ref().is_some_and(|it| is_among(&it.line_starters))
            }
        }
    }
}
