//! Where the automaton has read far ahead in vain, as `<[^>]*>` does when no `>` comes.
//!
//! Were it to do so again from each later `<`, that would be quadratic. But two runs that are in the
//! same state at the same byte go on alike. So such a run leaves a *trail*, with a mark every so many
//! bytes, and a later one that comes to a mark in the same state can go straight to the trail's end.

use crate::base::{Limited, Meter};
use crate::input::lexer::automaton::Automaton;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What a run of the automaton met. Places are bytes of the whole text.
pub(super) struct Trail {
    /// Each state in which something matched, after the last place where it did. The latest is first.
    matches: Vec<(usize, u32)>,
    /// Where the run stopped, and in which state.
    pub end: (usize, u32),
}

impl Trail {
    pub fn matches_after(&self, place: usize) -> impl Iterator<Item = (usize, u32)> {
        self.matches.iter().copied().take_while(move |&(last, _)| last > place)
    }
}

/// The trails in one text.
#[derive(Default)]
pub(in crate::input::lexer) struct Trails {
    /// The bytes from one mark to the next. With 0, no trails are left.
    spacing: usize,
    /// By place and state.
    marks: BTreeMap<(usize, u32), Arc<Trail>>,
    /// The bytes held, and the most that have been, which the meter has been told of.
    bytes: usize,
    metered: usize,
}

/// Trails only save time, and an incremental input copies its cursor for every chunk.
impl Clone for Trails {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Trails {
    /// A mark, with its share of the map and of a trail.
    const MARK_BYTES: usize = 96;

    pub fn with_spacing(&mut self, spacing: usize) -> &mut Self {
        self.spacing = spacing;
        self
    }

    /// The trail that goes on from `state` at `place`, if there is a mark.
    #[inline]
    pub(super) fn get(&self, place: usize, state: u32) -> Option<&Trail> {
        if self.marks.is_empty() || !place.is_multiple_of(self.spacing) {
            return None;
        }
        self.marks.get(&(place, state)).map(|trail| &**trail)
    }

    /// Whether there is one.
    #[inline]
    pub fn has(&self, place: usize, state: u32) -> bool {
        self.get(place, state).is_some()
    }

    /// The bytes from `place` to the next place that may have a mark.
    #[inline]
    pub(super) fn distance(&self, place: usize) -> usize {
        if self.marks.is_empty() { usize::MAX } else { self.spacing - place % self.spacing }
    }

    /// Notes a run over `bytes`, which begin at the place `start`. Only `used` of them make a token.
    #[inline]
    pub fn note(
        &mut self,
        automaton: Automaton<'_>,
        (start, bytes): (usize, &[u8]),
        used: usize,
        meter: &mut Meter,
    ) -> Limited<()> {
        if self.spacing == 0 || (bytes.len() - used) / 2 < self.spacing {
            return Ok(());
        }
        self.forget_before(start);
        self.lay(automaton, (start, bytes), used, meter)?;
        meter.spend(0, self.bytes.saturating_sub(self.metered))?;
        self.metered = self.metered.max(self.bytes);
        Ok(())
    }

    /// Makes the run again, so that those which leave no trail need keep no record.
    fn lay(
        &mut self,
        automaton: Automaton<'_>,
        (start, bytes): (usize, &[u8]),
        used: usize,
        meter: &mut Meter,
    ) -> Limited<()> {
        let (mut place, mut state) = (start, automaton.start());
        let (mut marks, mut matches) = (Vec::new(), FxHashMap::default());
        while let Some(&byte) = bytes.get(place - start) {
            if let Some(trail) = self.get(place, state) {
                if !marks.is_empty() {
                    matches.extend(trail.matches_after(place).map(|(last, state)| (state, last)));
                    meter.work(trail.matches.len())?;
                }
                (place, state) = trail.end;
                continue;
            }
            if place > start + used && place.is_multiple_of(self.spacing) {
                marks.push((place, state));
            }
            (place, state) = (place + 1, automaton.step(state, byte));
            if state >= automaton.first_match && !marks.is_empty() {
                matches.insert(state, place);
            }
            meter.work(1)?;
        }
        if !marks.is_empty() {
            let mut matches: Vec<_> = matches.into_iter().map(|(it, last)| (last, it)).collect();
            matches.sort_unstable_by(|a, b| b.cmp(a));
            self.bytes += marks.len() * Self::MARK_BYTES + size_of_val(&matches[..]);
            let trail = Arc::new(Trail { matches, end: (place, state) });
            self.marks.extend(marks.into_iter().map(|mark| (mark, Arc::clone(&trail))));
        }
        Ok(())
    }

    fn forget_before(&mut self, place: usize) {
        while let Some(mark) = self.marks.first_entry().filter(|mark| mark.key().0 < place) {
            let gone = Arc::into_inner(mark.remove());
            self.bytes -= Self::MARK_BYTES + gone.map_or(0, |it| size_of_val(&it.matches[..]));
        }
    }
}
