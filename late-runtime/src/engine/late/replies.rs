//! The paper's *replies*: `replies[N, i]` is the positions k such that N derives the tokens from i
//! to k.
//!
//! The table is cut up by k, so that no two threads write to one part. A reply is kept so that a
//! request which comes after it can still meet it. None can come once the column at i is sealed, so
//! only the replies from unsealed origins are kept, and on one thread there are none.

use crate::base::Position;
use crate::engine::nonterminals::Nonterminals;
use late_grammar::tables::{Symbol, Tables};
use std::collections::VecDeque;

/// The replies that end at one open position.
#[derive(Clone, Default)]
pub(super) struct Replies {
    /// The columns from here on may still make requests.
    first_unsealed: Position,
    /// By origin, from that one: a bit for each nonterminal that has replied.
    by_origin: VecDeque<Nonterminals>,
}

impl Replies {
    /// Starts on `position`, with no replies.
    #[inline]
    pub fn begin(&mut self, first_unsealed: Position, position: Position) {
        debug_assert!(self.by_origin.is_empty() || first_unsealed < position);
        self.first_unsealed = first_unsealed;
        if first_unsealed < position {
            self.by_origin.clear();
            self.by_origin.resize_with(position.since(first_unsealed), Nonterminals::default);
        }
    }

    #[inline(always)]
    pub fn first_unsealed(&self) -> Position {
        self.first_unsealed
    }

    /// Keeps a reply from the unsealed `origin`.
    pub fn insert(&mut self, tables: &Tables, nonterminal: Symbol, origin: Position) {
        let replied = &mut self.by_origin[origin.since(self.first_unsealed)];
        if replied.as_ref().0.is_empty() {
            *replied = Nonterminals::new(tables);
        }
        let is_new = replied.as_mut().insert(nonterminal);
        debug_assert!(is_new, "one reply a completion");
    }

    /// The nonterminals that have replied from the unsealed `origin`.
    pub fn from(&mut self, origin: Position) -> &mut Nonterminals {
        &mut self.by_origin[origin.since(self.first_unsealed)]
    }

    /// Forgets the earliest unsealed origin, whose last request has come.
    pub fn drop_earliest(&mut self) {
        self.by_origin.pop_front();
        self.first_unsealed = self.first_unsealed.next();
    }
}
