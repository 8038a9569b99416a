//! The splits at a position where many stretches end, as an intersection of bit sets.
//!
//! A whole forest asks the same of such a position many times: where a symbol that ends there can
//! begin, and whether a prefix reaches that far. Each answer is taken from the chart once.

use super::choices::Choices;
use crate::base::{Limited, Position};
use crate::engine::View;
use late_grammar::tables::{DottedRule, Symbol};
use rustc_hash::FxHashMap;
use std::ops::Range;

const BAND_LEN: usize = u64::BITS as usize;

/// Some of the positions of one band, a bit each.
#[derive(Clone, Copy)]
struct Positions {
    band: usize,
    mask: u64,
}

impl Positions {
    fn single(position: Position) -> Self {
        Self { band: position.index() / BAND_LEN, mask: 1 << (position.index() % BAND_LEN) }
    }

    #[inline(always)]
    fn descending(mut self) -> impl Iterator<Item = Position> {
        (0..self.mask.count_ones()).map(move |_| {
            let bit = (u64::BITS - 1 - self.mask.leading_zeros()) as usize;
            self.mask ^= 1 << bit;
            Position::new(self.band * BAND_LEN + bit)
        })
    }
}

/// The positions of one band where a prefix has been tested, and those where it waits.
#[derive(Clone, Copy, Default)]
struct Ends {
    tested: u64,
    passed: u64,
}

/// See the module.
#[derive(Default)]
pub(super) struct Crowded {
    /// By position.
    is_crowded: Vec<bool>,
    /// By symbol and end: its origins, as a descending part of `bands`.
    origins: FxHashMap<(Symbol, Position), Range<usize>>,
    bands: Vec<Positions>,
    /// By shared prefix, origin and band.
    ends: FxHashMap<(DottedRule, Position, u32), Ends>,
}

impl Crowded {
    #[inline(always)]
    pub fn has(&self, end: Position) -> bool {
        self.is_crowded.get(end.index()) == Some(&true)
    }

    pub fn add(&mut self, end: Position) {
        self.is_crowded.resize(self.is_crowded.len().max(end.index() + 1), false);
        self.is_crowded[end.index()] = true;
    }
}

impl Choices<'_> {
    /// Fills the empty `out` with the positions, descending, where `item` waits from `origin` and its
    /// next symbol is completed to the crowded `end`. Returns how many completions it tried.
    #[inline(never)]
    pub(super) fn crowded_splits(
        &mut self,
        item: DottedRule,
        origin: Position,
        end: Position,
        out: &mut Vec<Position>,
    ) -> Limited<usize> {
        let bands = self.origin_bands(self.tables.dotted[item.index()].symbol, end, out)?;
        let shared = self.notes.prefixes.shared(self.tables, item);
        let (floor, mut tried) = (Positions::single(origin), 0);
        for index in bands {
            let Positions { band, mut mask } = self.notes.crowded.bands[index];
            if band < floor.band {
                break;
            } else if band == floor.band {
                mask &= !(floor.mask - 1);
            }
            tried += mask.count_ones() as usize;
            let key = (shared, origin, band as u32);
            let known = self.notes.crowded.ends.get(&key);
            let Ends { tested, mut passed } = known.copied().unwrap_or_default();
            if mask & !tested != 0 {
                let bytes = if tested == 0 { 2 * size_of_val(&(key, tested, passed)) } else { 0 };
                for split in (Positions { band, mask: mask & !tested }).descending() {
                    if self.waits(item, origin, split) {
                        passed |= Positions::single(split).mask;
                    }
                }
                self.notes.crowded.ends.insert(key, Ends { tested: tested | mask, passed });
                self.meter.spend(1, bytes)?;
            }
            out.extend(Positions { band, mask: mask & passed }.descending());
        }
        Ok(tried)
    }

    /// Where the origins of `symbol` at `end` are in [`Crowded::bands`]. Leaves `scratch` empty.
    #[inline(always)]
    fn origin_bands(
        &mut self,
        symbol: Symbol,
        end: Position,
        scratch: &mut Vec<Position>,
    ) -> Limited<Range<usize>> {
        let Crowded { origins, bands, .. } = &mut self.notes.crowded;
        if let Some(known) = origins.get(&(symbol, end)) {
            return Ok(known.clone());
        }
        let searched = self.view.origins(self.tables, symbol, Position::FIRST, end, scratch);
        let first = bands.len();
        for origin in scratch.drain(..).map(Positions::single) {
            match bands[first..].last_mut() {
                Some(last) if last.band == origin.band => last.mask |= origin.mask,
                _ => bands.push(origin),
            }
        }
        origins.insert((symbol, end), first..bands.len());
        let entry = 2 * size_of::<((Symbol, Position), Range<usize>)>();
        self.meter.spend(searched, entry + size_of_val(&bands[first..]))?;
        Ok(first..bands.len())
    }
}
