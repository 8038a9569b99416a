//! The tables of one position, packed into one allocation for reading.

use super::Entry;
use super::entry::sort;
use crate::engine::nonterminals::{self, Nonterminals, NonterminalsRef};
use late_grammar::tables::{Symbol, Tables};
use std::sync::Arc;

const ENTRY_WORDS: usize = size_of::<Entry>() / size_of::<usize>();

/// One position's share of the requests and of the completed set.
///
/// ```text
/// | requested | [ index ] | wait for a  | wait for a terminal, | completed    |
/// |           |           | nonterminal | then finished        | nonterminals |
///   a bit for   a u32 for ↑
///   each N      each N    the word `entries_start`
///                         ├ `requests` ─┤                      │  in entries, by dotted rule
///                         ├────────────── `items` ─────────────┤  and then by nonterminal
/// ```
///
/// Dotted rules are numbered by the symbol after the dot, so one sort gives that order. The index says
/// where each nonterminal's requests begin, and is there only if they are many.
///
/// A set of requested nonterminals that would be longer than all the rest may be left out, and shared
/// with other columns. So the set is in the words exactly if they are enough to hold one.
///
/// Two kinds of item are implied rather than stored: those that begin here, by `requested`; and
/// finished unit rules, by the completed nonterminals. Where the chart will not be read, a column has
/// only what later ones need: the requests, and the items that scan the next token.
#[derive(Clone, Debug)]
pub(in crate::engine::late) struct Column {
    words: Box<[usize]>,
    /// The shared set, and whether it counts among this column's bytes.
    shared: Option<Arc<Nonterminals>>,
    pays_for_shared: bool,
    entries_start: u32,
    /// How many entries wait for a nonterminal, and how many are items of any kind.
    requests: u32,
    items: u32,
    is_indexed: bool,
    /// Whether Leo's shortcut left completions out.
    pub abridged: bool,
}

impl Column {
    #[inline(always)]
    pub fn new(
        tables: &Tables,
        requested: NonterminalsRef<'_>,
        items: &mut [Entry],
        completed: &mut [Entry],
    ) -> Self {
        sort(items);
        let requests = items.partition_point(|entry| entry.key.item().0 < tables.first_scanning());
        let (nonterminals, set_words) = (tables.nonterminals as usize, requested.0.len());
        let is_indexed = requests > Entry::FEW && requests * 8 >= nonterminals;
        let index_words = ((nonterminals + 1) * size_of::<u32>()).div_ceil(size_of::<usize>());
        let entries_start = set_words + if is_indexed { index_words } else { 0 };

        let mut words =
            Vec::with_capacity(entries_start + ENTRY_WORDS * (items.len() + completed.len()));
        words.extend_from_slice(requested.0);
        if is_indexed {
            words.resize(entries_start, 0);
            let index: &mut [u32] = bytemuck::cast_slice_mut(&mut words[set_words..]);
            let mut at = 0;
            for (start, &first) in index.iter_mut().zip(&tables.waiting_starts[..=nonterminals]) {
                while at < requests && items[at].key.item().0 < first {
                    at += 1;
                }
                *start = at as u32;
            }
        }
        words.extend_from_slice(bytemuck::must_cast_slice(items));
        if !completed.is_empty() {
            sort(completed);
            words.extend_from_slice(bytemuck::must_cast_slice(completed));
        }
        let column = Self {
            words: words.into_boxed_slice(),
            shared: None,
            pays_for_shared: false,
            entries_start: entries_start as u32,
            requests: requests as u32,
            items: items.len() as u32,
            is_indexed,
            abridged: false,
        };
        let is_sorted = |entries: &[Entry]| entries.is_sorted_by(|a, b| a.order() < b.order());
        debug_assert!(
            is_sorted(column.items()) && is_sorted(column.completed()),
            "one entry a key"
        );
        column
    }

    /// The same with a set that can be shared. The column pays for it if it `is_first` to have it.
    #[inline(never)]
    pub fn sharing(
        tables: &Tables,
        requested: Arc<Nonterminals>,
        is_first: bool,
        items: &mut [Entry],
        completed: &mut [Entry],
    ) -> Self {
        if ENTRY_WORDS * (items.len() + completed.len()) >= nonterminals::words(tables) {
            return Self::new(tables, (*requested).as_ref(), items, completed);
        }
        let bare = Self::new(tables, NonterminalsRef::default(), items, completed);
        debug_assert!(!bare.is_indexed);
        Self { shared: Some(requested), pays_for_shared: is_first, ..bare }
    }

    /// This column with fewer `items`.
    pub fn with_items(&self, tables: &Tables, items: &mut [Entry]) -> Self {
        let completed = &mut self.completed().to_vec();
        let column = match self.shared.clone() {
            Some(set) => Self::sharing(tables, set, self.pays_for_shared, items, completed),
            None => Self::new(tables, self.requested(tables), items, completed),
        };
        Self { abridged: self.abridged, ..column }
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        const ALLOCATOR_OVERHEAD: usize = 16;
        let shared = self.shared.as_deref().filter(|_| self.pays_for_shared);
        let shared = shared.map_or(0, |set| size_of_val(set.as_ref().0));
        size_of_val(&*self.words) + shared + size_of::<Self>() + ALLOCATOR_OVERHEAD
    }

    /// Whether it has no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries().is_empty()
    }

    #[inline(always)]
    fn entries(&self) -> &[Entry] {
        let words = &self.words[self.entries_start as usize..];
        bytemuck::must_cast_slice(words.as_chunks::<ENTRY_WORDS>().0)
    }

    #[inline(always)]
    pub fn requested(&self, tables: &Tables) -> NonterminalsRef<'_> {
        self.words.get(..nonterminals::words(tables)).map_or_else(|| self.shared(), NonterminalsRef)
    }

    #[cold]
    fn shared(&self) -> NonterminalsRef<'_> {
        self.shared.as_deref().map(Nonterminals::as_ref).unwrap_or_default()
    }

    /// The items that wait for `nonterminal`.
    #[inline(always)]
    pub fn requests(&self, tables: &Tables, nonterminal: Symbol) -> &[Entry] {
        let requests = &self.entries()[..self.requests as usize];
        if !self.is_indexed {
            return Entry::within(requests, tables.waiting_for(nonterminal));
        }
        let index: &[u32] = bytemuck::must_cast_slice(&self.words[nonterminals::words(tables)..]);
        &requests[index[nonterminal.index()] as usize..index[nonterminal.index() + 1] as usize]
    }

    /// Every stored item, waiting or finished.
    #[inline(always)]
    pub fn items(&self) -> &[Entry] {
        &self.entries()[..self.items as usize]
    }

    #[inline(always)]
    pub fn completed(&self) -> &[Entry] {
        &self.entries()[self.items as usize..]
    }
}
