//! The chart of whichever engine ran.

use crate::base::Position;
use crate::engine::{Reduction, View, earley, late, states};
use late_grammar::tables::{DottedRule, Rule, Symbol, Tables};

/// What an accepted run leaves, for trees to be drawn from.
pub(crate) enum Evidence {
    /// The input's only derivation: its reductions, with children before their parents.
    Reductions(Vec<Reduction>),
    Chart(Chart),
}

/// A finished chart, apart from the engine that built it. Other folders read it only as a [`View`].
#[expect(private_interfaces, reason = "the engines' own charts are opaque outside this folder")]
pub(crate) enum Chart {
    Earley(earley::Sets),
    Late(late::Columns),
    States(Box<states::Loan>),
}

/// Defines a method of [`View`] that passes the call on. Only the states' methods, which are short and
/// serve the longest inputs, are compiled into the forest's loops.
macro_rules! forward {
    ($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?) => {
        #[inline(always)]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            match self {
                Self::States(chart) => chart.$name($($argument),*),
                Self::Late(chart) => chart.$name($($argument),*),
                Self::Earley(chart) => chart.$name($($argument),*),
            }
        }
    };
}

#[rustfmt::skip]
impl View for Chart {
    forward!(waits(tables: &Tables, item: DottedRule, origin: Position, position: Position) -> bool);
    forward!(retain_waiting(tables: &Tables, item: DottedRule, origin: Position, positions: &mut Vec<Position>));
    forward!(origins(tables: &Tables, symbol: Symbol, floor: Position, end: Position, out: &mut Vec<Position>) -> usize);
    forward!(rules(tables: &Tables, symbol: Symbol, origin: Position, end: Position, out: &mut Vec<Rule>));
    forward!(signature(origin: Position, end: Position) -> Option<u32>);
    forward!(abridged(position: Position) -> bool);
    forward!(advance(tables: &Tables, symbol: Symbol, position: Position, emit: impl FnMut(DottedRule, Position)));
    forward!(items(tables: &Tables, position: Position, emit: impl FnMut(DottedRule, Position)));
    forward!(count_items(tables: &Tables, position: Position) -> usize);
}
