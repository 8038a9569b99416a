//! The automaton that is built as it is used: sets of dotted rules and of nonterminals as numbers,
//! and scan, complete and predict as look-ups on those numbers.

mod adopter;
mod finished;
mod interner;
mod misses;

pub(super) use adopter::Adopter;

use crate::base::{Memo, MemoKey};
use crate::engine::nonterminals::{Nonterminals, NonterminalsRef};
use bitvec::vec::BitVec;
use finished::Finished;
use interner::Interner;
use late_grammar::tables::{Class, DottedRule, Outlook, Symbol, Tables};
use std::ops::Range;

/// A set of dotted rules that share an origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State(u32);

/// Names a set of nonterminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NonterminalsId(u32);

impl State {
    pub fn number(self) -> u32 {
        self.0
    }

    pub const EMPTY: Self = Self(0);
}

impl NonterminalsId {
    pub fn number(self) -> u32 {
        self.0
    }

    pub const EMPTY: Self = Self(0);
    /// As a frame's predictions: every dotted rule may be waiting there.
    pub const ANYTHING: Self = Self((1 << ID_BITS) - 1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Keys pack three numbers of this many bits. The cache's size bound keeps states and sets below it.
const ID_BITS: u32 = 21;

/// Stands for the class of a token of which only the `outlook` is known, and keeps every item. These
/// are numbered after the real classes.
pub(super) fn any(tables: &Tables, outlook: Outlook) -> Class {
    Class(tables.classes.count() as u32 + outlook.0)
}

/// The outlook of `class`, if that is all that [`any`] says of it.
fn unknown(tables: &Tables, class: Class) -> Option<Outlook> {
    class.0.checked_sub(tables.classes.count() as u32).map(Outlook)
}

/// What becomes of the items that arrive at a position from one origin, given the next token.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Transition {
    /// Those that wait for a nonterminal.
    pub waiting: State,
    /// What they predict, and the predicted items that scan the token, moved past it.
    pub predicted: NonterminalsId,
    pub begun: State,
    /// Those that scan the token, moved past it. Before [`any`] token, those that wait for a terminal.
    pub scanned: State,
    /// The nonterminals completed from that origin.
    pub completed: NonterminalsId,
    pub contents: Contents,
}

impl Transition {
    /// Whether any of the items outlasts this position, by waiting or by scanning.
    #[inline(always)]
    pub fn lives(self) -> bool {
        self.waiting.0 | self.scanned.0 != 0
    }
}

/// Names all the items of a [`Transition`], for which only the guards that the next token fails matter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contents(pub u32);

/// What [`Contents`] names. As in a column, finished unit rules are implied by the two sets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parts {
    /// The items that arrived, and those predicted at the origin that they advanced.
    states: [State; 2],
    predicted: NonterminalsId,
    completed: NonterminalsId,
}

/// A state's share of a [`Transition`].
#[derive(Clone, Copy, Default)]
struct Share {
    waiting: State,
    predicted: NonterminalsId,
    scanned: State,
}

/// See the module. The default is a placeholder with no tables, which [`Cache::new`] replaces.
#[derive(Clone, Default)]
pub(super) struct Cache {
    states: Interner<DottedRule>,
    nonterminal_sets: Interner<usize>,
    contents: Vec<Parts>,
    finished: Finished,

    /// The results of the methods of these names, by their arguments.
    transitions: Memo<Transition>,
    advances: Memo<State>,
    scans: Memo<State>,
    state_unions: Memo<State>,
    nonterminal_unions: Memo<NonterminalsId>,
    /// The parts of a transition that do not depend on the next token, or not on the origin.
    closings: Memo<(Contents, NonterminalsId)>,
    completions: Memo<(State, NonterminalsId)>,
    shares: Memo<Share>,
    /// What each start symbol predicts.
    starts: Vec<(Symbol, Outlook, NonterminalsId)>,

    /// How many transitions have been worked out.
    pub misses: usize,
    /// Roughly, the bytes held.
    pub bytes: usize,
    /// Scratch, empty between misses: a state in the making, a bit for each dotted rule in it, a set
    /// in the making, and its members that are still to be completed.
    items: Vec<DottedRule>,
    marks: BitVec,
    nonterminals: Nonterminals,
    stack: Vec<Symbol>,
}

/// The key for up to three numbers. The top bit keeps it from being 0, which marks a free slot.
///
/// ```text
/// | 1 | a: 21 bits | b: 21 bits | c: 21 bits |
/// ```
#[inline]
fn key(a: u32, b: u32, c: u32) -> MemoKey {
    debug_assert!((a | b | c) >> ID_BITS == 0, "ids fit");
    MemoKey(1 << 63 | u64::from(a) << (2 * ID_BITS) | u64::from(b) << ID_BITS | u64::from(c))
}

impl Cache {
    /// Whether keys have room for the classes of this grammar.
    pub fn fits(tables: &Tables) -> bool {
        tables.classes.count() + tables.outlooks() < 1 << ID_BITS
    }

    pub fn new(tables: &Tables) -> Self {
        let set = Nonterminals::new(tables);
        Self {
            states: Interner::new(&[]),
            nonterminal_sets: Interner::new(set.as_ref().0),
            transitions: Memo::new(),
            advances: Memo::new(),
            scans: Memo::new(),
            state_unions: Memo::new(),
            nonterminal_unions: Memo::new(),
            closings: Memo::new(),
            completions: Memo::new(),
            shares: Memo::new(),
            marks: BitVec::from_vec(vec![0; tables.dotted.len().div_ceil(usize::BITS as usize)]),
            nonterminals: set,
            ..Self::default()
        }
    }

    pub fn is_placeholder(&self) -> bool {
        self.marks.is_empty()
    }

    /// The dotted rules of `state`, sorted.
    #[inline]
    pub fn items(&self, state: State) -> &[DottedRule] {
        self.states.get(state.0)
    }

    /// How many sets of nonterminals there are.
    pub fn nonterminal_sets_len(&self) -> usize {
        self.nonterminal_sets.len()
    }

    #[inline]
    pub fn nonterminals(&self, set: NonterminalsId) -> NonterminalsRef<'_> {
        NonterminalsRef(self.nonterminal_sets.get(set.0))
    }

    /// Two sorted lists of dotted rules, which may overlap.
    #[inline(always)]
    pub fn contents(&self, contents: Contents) -> [&[DottedRule]; 2] {
        let [arrived, corners] = self.contents[contents.0 as usize].states;
        [self.items(arrived), self.items(corners)]
    }

    /// Whether `contents` completes `nonterminal`.
    #[inline(always)]
    pub fn completes(&self, contents: Contents, nonterminal: Symbol) -> bool {
        self.nonterminals(self.contents[contents.0 as usize].completed).contains(nonterminal)
    }

    /// What becomes of `arrived`, from an origin where `predicted` was predicted, before `class`.
    #[inline(always)]
    pub fn transition(
        &mut self,
        tables: &Tables,
        arrived: State,
        predicted: NonterminalsId,
        class: Class,
    ) -> Transition {
        let known = self.transitions.get(key(arrived.0, predicted.0, class.0));
        known.unwrap_or_else(|| self.new_transition(tables, arrived, predicted, class))
    }

    /// The items of `waiting` that wait for one of `completed`, moved past it.
    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, waiting: State, completed: NonterminalsId) -> State {
        let known = self.advances.get(key(0, waiting.0, completed.0));
        known.unwrap_or_else(|| self.new_advance(tables, waiting, completed))
    }

    /// The items implied by `predicted` that scan `class`, moved past it.
    #[inline]
    pub fn scan(&mut self, tables: &Tables, predicted: NonterminalsId, class: Class) -> State {
        let known = self.scans.get(key(0, predicted.0, class.0));
        known.unwrap_or_else(|| self.new_scan(tables, predicted, class))
    }

    #[inline]
    pub fn unite_states(&mut self, a: State, b: State) -> State {
        if a == b || a.0.min(b.0) == 0 {
            return State(a.0 | b.0);
        }
        self.state_unions.get(key(0, a.0, b.0)).unwrap_or_else(|| self.new_state_union(a, b))
    }

    #[inline]
    pub fn unite_nonterminals(&mut self, a: NonterminalsId, b: NonterminalsId) -> NonterminalsId {
        if a == b || a.0.min(b.0) == 0 {
            return NonterminalsId(a.0 | b.0);
        }
        self.nonterminal_unions
            .get(key(0, a.0, b.0))
            .unwrap_or_else(|| self.new_nonterminal_union(a, b))
    }
}

/// The part of the sorted `items` that is in `range`.
#[inline]
pub(super) fn within(items: &[DottedRule], range: Range<u32>) -> &[DottedRule] {
    let rest = &items[items.partition_point(|item| item.0 < range.start)..];
    &rest[..rest.iter().take_while(|item| item.0 < range.end).count()]
}
