//! What is known never to close.
//!
//! A search goes on after an opener without a closer. Were each later one to read to the end of the text
//! again, that would be quadratic.

use super::body::Body;
use crate::base::{Limited, Meter};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::ops::Range;

/// This many closers are looked for in vain before the text is indexed.
const FEW_CLOSERS: usize = 16;
const PIECE_LEN: usize = size_of::<u64>();

/// See the module. Blocks are given by their index, and places by their byte.
#[derive(Clone, Default)]
pub(super) struct Unclosed {
    /// By block and closer: a place after which that closer never comes.
    closers: FxHashMap<(u32, Vec<u8>), usize>,
    /// The openers of nesting blocks that nothing balances.
    openers: FxHashSet<(u32, usize)>,
    /// By length: a place, and where each piece of that length last stands after it. The input can
    /// choose a new closer for every opener, and one with a piece that never comes cannot come either.
    pieces: FxHashMap<usize, (usize, FxHashMap<u64, usize>)>,
}

impl Unclosed {
    /// Whether the `body` of `block`, is known to have no end. `rest` is the text from its `opener` on.
    pub fn has(
        &mut self,
        block: u32,
        rest: &str,
        opener: Range<usize>,
        body: &Body,
        meter: &mut Meter,
    ) -> Limited<bool> {
        let Some(closer) = body.closer() else {
            return Ok(self.openers.contains(&(block, opener.start)));
        };
        if self.closers.is_empty() {
            return Ok(false);
        }
        let is_known =
            self.closers.get(&(block, closer.to_vec())).is_some_and(|&from| from <= opener.end);
        if is_known || self.closers.len() < FEW_CLOSERS || closer.is_empty() {
            return Ok(is_known);
        }
        let len = closer.len().min(PIECE_LEN);
        let (start, last_seen) = match self.pieces.entry(len) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                place.insert((opener.start, index(rest, opener.start, len, meter)?))
            }
        };
        let comes_later = |piece| last_seen.get(&pack(piece)).is_some_and(|&at| at >= opener.end);
        Ok(*start <= opener.end && !closer.windows(len).all(comes_later))
    }

    /// Notes that such a `body` has read the whole text in vain. Its opener has `len` bytes.
    pub fn add(
        &mut self,
        block: u32,
        at: usize,
        len: usize,
        body: &Body,
        meter: &mut Meter,
    ) -> Limited<()> {
        let closer = body.closer().map(|closer| ((block, closer.to_vec()), at + len));
        self.closers.extend(closer);
        self.openers.extend(body.open_levels().map(|level| (block, at + level)));
        meter.spend(0, 2 * len + 32 * (1 + body.open_levels().count()))
    }
}

/// Where each piece of `len` bytes last stands in `rest`, which begins at the byte `start`.
fn index(
    rest: &str,
    start: usize,
    len: usize,
    meter: &mut Meter,
) -> Limited<FxHashMap<u64, usize>> {
    let mut last_seen = FxHashMap::default();
    for (piece, at) in rest.as_bytes().windows(len).zip(start..) {
        let is_new = last_seen.insert(pack(piece), at).is_none();
        meter.spend(4, usize::from(is_new) * 2 * size_of::<(u64, usize)>())?;
    }
    Ok(last_seen)
}

fn pack(piece: &[u8]) -> u64 {
    piece.iter().fold(0, |packed, &byte| packed << 8 | u64::from(byte))
}
