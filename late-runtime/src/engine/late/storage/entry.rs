//! The unit of a sealed column, and sorted lists of it.

use super::{Mask, Origins};
use crate::base::Position;
use bytemuck::{Pod, Zeroable};
use late_grammar::tables::{DottedRule, Symbol};
use std::ops::Range;

/// What origins are filed under: a dotted rule in a table of items, and a nonterminal in the table
/// of completions. No list mixes the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(in crate::engine::late) struct Key(u32);

impl Key {
    #[inline(always)]
    pub fn item(self) -> DottedRule {
        DottedRule(self.0)
    }

    #[inline(always)]
    pub fn nonterminal(self) -> Symbol {
        Symbol(self.0)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<DottedRule> for Key {
    #[inline(always)]
    fn from(item: DottedRule) -> Self {
        Self(item.0)
    }
}

impl From<Symbol> for Key {
    #[inline(always)]
    fn from(nonterminal: Symbol) -> Self {
        Self(nonterminal.0)
    }
}

/// A key and one band of its origins, as plain words that can lie in a column's allocation.
///
/// ```text
/// | key: 32 bits | band: 32 bits | mask: a machine word |
/// ```
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(in crate::engine::late) struct Entry {
    pub key: Key,
    band: u32,
    mask: usize,
}

impl Entry {
    /// Up to this many entries are searched one by one.
    pub const FEW: usize = 8;

    #[inline(always)]
    pub fn new(key: impl Into<Key>, origins: Origins) -> Self {
        Self { key: key.into(), band: origins.band, mask: origins.mask.0.data }
    }

    #[inline(always)]
    pub fn origins(self) -> Origins {
        Origins { band: self.band, mask: Mask::from_word(self.mask) }
    }

    #[inline]
    pub(super) fn order(&self) -> u64 {
        u64::from(self.key.0) << 32 | u64::from(self.band)
    }

    /// Whether the sorted `entries` give `key` the `origin`.
    #[inline]
    pub fn is_among(entries: &[Self], key: impl Into<Key>, origin: Position) -> bool {
        let wanted = Self::new(key, Origins::single(origin));
        let found = entries.binary_search_by_key(&wanted.order(), Self::order);
        found.is_ok_and(|at| entries[at].mask & wanted.mask != 0)
    }

    /// The keys to which the sorted `entries` give the `origin`.
    #[inline]
    pub fn keys_with(mut entries: &[Self], origin: Position) -> impl Iterator<Item = Key> {
        let wanted = Self::new(Key::default(), Origins::single(origin));
        std::iter::from_fn(move || {
            loop {
                let (first, rest) = entries.split_first()?;
                // A key with many bands is searched, and the others are read through.
                let is_found = if rest.get(Self::FEW).is_some_and(|later| later.key == first.key) {
                    let same;
                    (same, entries) =
                        entries.split_at(entries.partition_point(|entry| entry.key == first.key));
                    Self::is_among(same, first.key, origin)
                } else {
                    entries = rest;
                    first.band == wanted.band && first.mask & wanted.mask != 0
                };
                if is_found {
                    return Some(first.key);
                }
            }
        })
    }

    /// The part of the sorted `entries` whose keys' numbers are in `keys`.
    #[inline(always)]
    pub fn within(entries: &[Self], keys: Range<u32>) -> &[Self] {
        if entries.len() > Self::FEW {
            return search(entries, keys);
        }
        let (mut start, mut end) = (0, 0);
        for entry in entries {
            start += usize::from(entry.key.0 < keys.start);
            end += usize::from(entry.key.0 < keys.end);
        }
        &entries[start..end]
    }

    /// Sorts `entries`, and makes one of those that share a key and a band.
    pub fn merge(entries: &mut Vec<Self>) {
        entries.sort_unstable_by_key(Self::order);
        entries.dedup_by(|later, kept| {
            let same = later.order() == kept.order();
            kept.mask |= if same { later.mask } else { 0 };
            same
        });
    }
}

fn search(entries: &[Entry], keys: Range<u32>) -> &[Entry] {
    let rest = &entries[entries.partition_point(|entry| entry.key.0 < keys.start)..];
    match rest.first() {
        Some(first) if first.key.0 < keys.end => {
            &rest[..rest.partition_point(|entry| entry.key.0 < keys.end)]
        }
        _ => &[],
    }
}

/// Sorts by key and band.
#[inline(always)]
pub(super) fn sort(entries: &mut [Entry]) {
    if entries.len() > 1 {
        sort_several(entries);
    }
}

/// Many entries are sorted by their keys' digits, which takes no branches.
fn sort_several(entries: &mut [Entry]) {
    const DIGIT_BITS: u32 = 8;

    if entries.len() < 96 || entries.is_sorted_by_key(Entry::order) {
        return entries.sort_unstable_by_key(Entry::order);
    }
    let varying = entries.iter().fold(0, |bits, entry| bits | (entry.key.0 ^ entries[0].key.0));
    let mut before = entries.to_vec();
    for shift in (0..u32::BITS - varying.leading_zeros()).step_by(DIGIT_BITS as usize) {
        let digit = |entry: &Entry| usize::from((entry.key.0 >> shift) as u8);
        let mut starts = [0_u32; 1 << DIGIT_BITS];
        entries.iter().for_each(|entry| starts[digit(entry)] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
        before.copy_from_slice(entries);
        for &entry in &before {
            entries[starts[digit(&entry)] as usize] = entry;
            starts[digit(&entry)] += 1;
        }
    }
    for same_key in entries.chunk_by_mut(|a, b| a.key == b.key) {
        same_key.sort_unstable_by_key(|entry| entry.band);
    }
}
