//! What may be requested in a strip by items that began before it.
//!
//! Those items are not known, so they are taken to be every dotted rule that can follow the token before the
//! strip, and whatever can wait for one that is finished. They all have one origin, "before", so they are a
//! single state of the [cache](crate::engine::cache). It has every real such item that can go on.

use crate::engine::cache::{Cache, NonterminalsId, State};
use crate::engine::nonterminals::{Nonterminals, NonterminalsRef};
use late_grammar::tables::{Class, Symbol, Tables};

/// See the module.
pub(in crate::engine::late) struct Outside {
    cache: Cache,
    /// The items that have come to the position being filled.
    arrived: State,
    /// By state, for those that have waited: the nonterminals that its items wait for.
    awaited: Vec<Nonterminals>,
    /// The replies that end here, each after the items that it advances.
    heard: Vec<(State, Symbol)>,
    scratch: Nonterminals,
}

impl Outside {
    /// After a token of `class`.
    pub fn new(tables: &Tables, class: Class) -> Self {
        let mut cache = Cache::new(tables);
        let (arrived, scratch) = (cache.after_anything(tables, class), Nonterminals::new(tables));
        Self { cache, arrived, awaited: Vec::new(), heard: Vec::new(), scratch }
    }

    pub fn bytes(&self) -> usize {
        self.cache.bytes
    }

    /// Whether any of its items has taken the last token.
    pub fn has_scanned(&self) -> bool {
        self.arrived != State::EMPTY
    }

    /// What the items of `waiting`, which [`take`](Self::take) has given, wait for.
    #[inline(always)]
    pub fn awaited(&self, waiting: State) -> NonterminalsRef<'_> {
        self.awaited[waiting.number() as usize].as_ref()
    }

    /// Notes a reply of `nonterminal` to the items of `waiting`.
    #[inline]
    pub fn hear(&mut self, waiting: State, nonterminal: Symbol) {
        self.heard.push((waiting, nonterminal));
    }

    /// Ends the position, before a token of `class`. Returns the items that wait there, if any do.
    #[inline(always)]
    pub fn take(&mut self, tables: &Tables, class: Class) -> Option<State> {
        (self.has_scanned() || !self.heard.is_empty()).then(|| self.advance(tables, class))?
    }

    fn advance(&mut self, tables: &Tables, class: Class) -> Option<State> {
        self.heard.sort_unstable_by_key(|&(waiting, _)| waiting);
        for alike in self.heard.chunk_by(|a, b| a.0 == b.0) {
            self.scratch.clear();
            alike
                .iter()
                .for_each(|&(_, nonterminal)| _ = self.scratch.as_mut().insert(nonterminal));
            let completed = self.cache.adopt(self.scratch.as_ref());
            let advanced = self.cache.advance(tables, alike[0].0, completed);
            self.arrived = self.cache.unite_states(self.arrived, advanced);
        }
        self.heard.clear();
        let transition =
            self.cache.transition(tables, self.arrived, NonterminalsId::ANYTHING, class);
        self.arrived = transition.scanned;

        let waiting = Some(transition.waiting).filter(|&it| it != State::EMPTY)?;
        let index = waiting.number() as usize;
        self.awaited.resize_with(self.awaited.len().max(index + 1), Nonterminals::default);
        let awaited = &mut self.awaited[index];
        if awaited.as_ref().0.is_empty() {
            awaited.reset(tables);
            for item in self.cache.items(waiting) {
                awaited.as_mut().insert(tables.dotted[item.index()].symbol);
            }
            self.cache.bytes += size_of_val(awaited.as_ref().0);
        }
        Some(waiting)
    }
}
