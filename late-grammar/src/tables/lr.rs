//! An LR(1) automaton as one flat array, for parses that need no chart.

use super::{Array, Class, Lists, Rule, Symbol};
use bytemuck::{Pod, Zeroable};
use std::sync::OnceLock;

/// A grammar's [`LrTable`], which the macro makes at once, and a loaded grammar when it will pay.
#[derive(Clone, Debug)]
pub enum LrSlot {
    /// The table, unless it is too large.
    Made(Option<LrTable>),
    /// The same, once [`Tables::make_lr_table`](super::Tables::make_lr_table) is called. It is boxed so
    /// that the compiler still knows that no field of the tables changes while an engine runs.
    Deferred(Box<OnceLock<Option<LrTable>>>),
}

impl LrSlot {
    /// The table, if it has been made.
    #[inline]
    pub fn get(&self) -> Option<&LrTable> {
        match self {
            Self::Made(table) => table.as_ref(),
            Self::Deferred(table) => table.get()?.as_ref(),
        }
    }
}

/// The table follows from the rest of the grammar, so it tells no two apart.
impl PartialEq for LrSlot {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The cells of each state, end to end. A state that predicts nothing has no gotos.
///
/// ```text
/// | an action for each class | the action at the end | a goto for each nonterminal |
///   ^ state                    ^ state + end
/// ```
#[derive(Clone, Debug)]
pub struct LrTable {
    /// Stands for the end of the input. It is one past the grammar's classes.
    pub end: Class,
    /// By entry point.
    pub starts: Array<LrState>,
    /// [`Cell`]s for actions, and [`LrState`]s for gotos.
    pub cells: Array<u32>,
    /// The actions of each conflict.
    pub conflicts: Lists<Cell>,
}

/// Where a state's cells begin in [`LrTable::cells`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct LrState(pub u32);

/// What a state does before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The token cannot come here.
    Refuse,
    /// The input is whole.
    Accept,
    /// The table cannot tell, as where a tight rule would go on after a gap.
    Unknown,
    /// Takes the token, and goes to the [`LrState`] with this number.
    Shift(u32),
    /// Replaces some symbols by one.
    Reduce(Reduce),
    /// There are several, at this index in [`LrTable::conflicts`].
    Conflict(u32),
}

/// See [`Action::Reduce`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduce {
    /// `None` for rules that only climb precedence levels, and leave no trace in a tree.
    pub rule: Option<Rule>,
    /// The nonterminal to go on with.
    pub lhs: Symbol,
    /// How many states to pop.
    pub len: u32,
}

/// An [`Action`] in one word.
///
/// ```text
/// Reduce:  | rule: 13 | lhs: 11 | len: 6 | kind: 2 |
/// others:  | number: 30                  | kind: 2 |
/// ```
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Cell(pub u32);

impl Cell {
    /// The longest rule that there is room for.
    pub const MOST_LEN: u32 = (1 << 6) - 1;
    /// The most nonterminals.
    pub const MOST_NONTERMINALS: u32 = 1 << 11;
    /// The most rules.
    pub const MOST_RULES: u32 = (1 << 13) - 1;

    /// Packs `action`.
    pub fn new(action: Action) -> Self {
        Self(match action {
            Action::Refuse => 0,
            Action::Accept => 1 << 2,
            Action::Unknown => 2 << 2,
            Action::Shift(state) => state << 2 | 1,
            Action::Reduce(Reduce { rule, lhs, len }) => {
                rule.map_or(Self::MOST_RULES, |rule| rule.0) << 19 | lhs.0 << 8 | len << 2 | 2
            }
            Action::Conflict(index) => index << 2 | 3,
        })
    }

    /// The state that it shifts to, if it is a shift.
    #[inline(always)]
    pub fn shift(self) -> Option<LrState> {
        (self.0 & 3 == 1).then_some(LrState(self.0 >> 2))
    }

    /// The reduction, if it is one.
    #[inline(always)]
    pub fn reduce(self) -> Option<Reduce> {
        (self.0 & 3 == 2).then(|| Reduce {
            rule: (self.0 >> 19 != Self::MOST_RULES).then_some(Rule(self.0 >> 19)),
            lhs: Symbol((self.0 >> 8) % Self::MOST_NONTERMINALS),
            len: self.0 >> 2 & Self::MOST_LEN,
        })
    }

    /// Unpacks it.
    #[inline]
    pub fn action(self) -> Action {
        match (self.reduce(), self.0 & 3, self.0 >> 2) {
            (Some(reduce), ..) => Action::Reduce(reduce),
            (_, 1, state) => Action::Shift(state),
            (_, 3, index) => Action::Conflict(index),
            (.., 0) => Action::Refuse,
            (.., 1) => Action::Accept,
            _ => Action::Unknown,
        }
    }
}

impl LrTable {
    /// The cells as a plain slice, for a loop to keep in registers.
    #[inline(always)]
    pub fn cells(&self) -> LrCells<'_> {
        LrCells { cells: &self.cells, first_goto: self.end.index() + 1 }
    }
}

/// See [`LrTable::cells`].
#[derive(Clone, Copy)]
pub struct LrCells<'a> {
    cells: &'a [u32],
    first_goto: usize,
}

impl LrCells<'_> {
    /// See [`LrTable::end`].
    #[inline(always)]
    pub fn end(self) -> Class {
        Class(self.first_goto as u32 - 1)
    }

    /// What `state` does before a token of `class`, or before [`LrTable::end`].
    #[inline(always)]
    pub fn get(self, state: LrState, class: Class) -> Cell {
        Cell(self.cells[state.0 as usize + class.index()])
    }

    /// Where `state` goes once `nonterminal` is reduced.
    #[inline(always)]
    pub fn goto(self, state: LrState, nonterminal: Symbol) -> LrState {
        LrState(self.cells[state.0 as usize + self.first_goto + nonterminal.index()])
    }
}
