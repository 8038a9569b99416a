//! The paper's *replies*: `replies[N, i]` is the positions k such that N derives the tokens from i
//! to k.
//!
//! The table is cut up by k, so that no two threads write to one part. A reply is kept so that a
//! request which comes after it can still meet it. None can come once the column at i is sealed, so
//! only the replies from unsealed origins are kept, and on one thread there are none.

use crate::base::Position;
use bitvec::vec::BitVec;
use late_grammar::tables::{Symbol, Tables};
use std::collections::VecDeque;

/// The replies that end at one open position.
#[derive(Clone, Default)]
pub(super) struct Replies {
    /// The columns from here on may still make requests.
    first_unsealed: Position,
    /// By origin, from that one.
    by_origin: VecDeque<Replied>,
}

/// A bit for each nonterminal that has replied from one origin, or no bits before the first has.
#[derive(Clone, Default)]
pub(super) struct Replied(BitVec);

impl Replied {
    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter_ones().map(|index| Symbol(index as u32))
    }
}

impl Replies {
    /// Starts on `position`, with no replies.
    #[inline]
    pub fn begin(&mut self, first_unsealed: Position, position: Position) {
        debug_assert!(self.by_origin.is_empty() || first_unsealed < position);
        self.first_unsealed = first_unsealed;
        if first_unsealed < position {
            self.by_origin.clear();
            self.by_origin.resize_with(position.since(first_unsealed), Replied::default);
        }
    }

    #[inline(always)]
    pub fn first_unsealed(&self) -> Position {
        self.first_unsealed
    }

    /// Keeps a reply from the unsealed `origin`.
    pub fn insert(&mut self, tables: &Tables, nonterminal: Symbol, origin: Position) {
        let replied = &mut self.by_origin[origin.since(self.first_unsealed)];
        if replied.0.is_empty() {
            replied.0 = BitVec::repeat(false, tables.nonterminals as usize);
        }
        let had_replied = replied.0.replace(nonterminal.index(), true);
        debug_assert!(!had_replied, "one reply a completion");
    }

    /// Lends out the replies from the unsealed `origin`, for as long as none is added.
    pub fn take_from(&mut self, origin: Position) -> Replied {
        std::mem::take(&mut self.by_origin[origin.since(self.first_unsealed)])
    }

    pub fn put_back(&mut self, origin: Position, replied: Replied) {
        self.by_origin[origin.since(self.first_unsealed)] = replied;
    }

    /// Forgets the earliest unsealed origin, whose last request has come.
    pub fn drop_earliest(&mut self) {
        self.by_origin.pop_front();
        self.first_unsealed = self.first_unsealed.next();
    }
}
