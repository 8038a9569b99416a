//! Gives what other caches have numbered a number in one.

use super::{Cache, Contents, NonterminalsId, Parts, State};
use rustc_hash::FxHashMap;

/// See the module.
pub(in crate::engine) struct Adopter<'a> {
    cache: &'a mut Cache,
    known: FxHashMap<Parts, Contents>,
    sources: Vec<Source<'a>>,
}

/// Another cache, and what has been adopted from it, by its own numbers.
struct Source<'a> {
    cache: &'a Cache,
    contents: Vec<Option<Contents>>,
    states: Vec<Option<State>>,
    nonterminals: Vec<Option<NonterminalsId>>,
}

impl<'a> Adopter<'a> {
    pub fn new(cache: &'a mut Cache, sources: Vec<&'a Cache>) -> Self {
        let source = |cache: &'a Cache| Source {
            cache,
            contents: vec![None; cache.contents.len()],
            states: vec![None; cache.states.len()],
            nonterminals: vec![None; cache.nonterminal_sets.len()],
        };
        let known = cache.contents.iter().copied().zip((0..).map(Contents)).collect();
        Self { cache, known, sources: sources.into_iter().map(source).collect() }
    }

    /// Our number for `contents` of the `source`-th cache.
    #[inline(always)]
    pub fn contents(&mut self, source: usize, contents: Contents) -> Contents {
        self.sources[source].contents[contents.0 as usize]
            .unwrap_or_else(|| self.new_contents(source, contents))
    }

    #[inline(always)]
    pub fn nonterminals(&mut self, source: usize, set: NonterminalsId) -> NonterminalsId {
        let Source { cache, nonterminals, .. } = &mut self.sources[source];
        *nonterminals[set.index()].get_or_insert_with(|| self.cache.adopt(cache.nonterminals(set)))
    }

    fn state(&mut self, source: usize, state: State) -> State {
        let Source { cache, states, .. } = &mut self.sources[source];
        *states[state.0 as usize].get_or_insert_with(|| {
            let (known, items) = (self.cache.states.len(), cache.items(state));
            let adopted = State(self.cache.states.intern(items));
            self.cache.bytes += (self.cache.states.len() - known) * (32 + size_of_val(items));
            adopted
        })
    }

    #[cold]
    fn new_contents(&mut self, source: usize, contents: Contents) -> Contents {
        let Parts { states, predicted, completed } =
            self.sources[source].cache.contents[contents.0 as usize];
        let parts = Parts {
            states: states.map(|state| self.state(source, state)),
            predicted: self.nonterminals(source, predicted),
            completed: self.nonterminals(source, completed),
        };
        let adopted = *self.known.entry(parts).or_insert_with(|| {
            self.cache.contents.push(parts);
            self.cache.bytes += size_of::<Parts>();
            Contents(self.cache.contents.len() as u32 - 1)
        });
        *self.sources[source].contents[contents.0 as usize].insert(adopted)
    }
}
