//! A map from keys to origins that is filled for one position, and emptied in time proportional to
//! what was put in.
//!
//! A plain matrix of keys by bands would be mostly empty, and too large for the cache. So a key gets
//! a *lane*, and a band a *page*, only when it is first touched; the cell for both is
//! `cells[pages[band] + lanes[key]]`. Lane 0 and the page at 0 are never written, so a look-up of
//! anything untouched finds an empty cell without a branch.
//!
//! ```text
//! lanes:  key 17 → 1, key 4 → 2, others → 0        pages:  band 5 → 7, band 0 → 14, others → 0
//!
//!          page at 0       page at 7       page at 14                        (width 7)
//! cells:  | · · · · · · · | · a b · · · · | · · c · · · · |
//!
//! a: key 17, band 5        b: key 4, band 5        c: key 4, band 0
//! ```

use super::{Entry, Key, Mask, Origins};
use crate::base::{Limit, Limited, Meter, Position, meter};

/// One band of a key's origins.
#[derive(Clone, Copy, Default)]
struct Cell {
    origins: Mask,
    /// Those that have been passed on.
    handled: Mask,
}

/// Names a cell.
#[derive(Clone, Copy)]
pub(in crate::engine::late) struct Place {
    lane: u32,
    band: u32,
}

/// What an insertion did.
#[derive(Clone, Copy)]
pub(in crate::engine::late) enum Inserted {
    Nothing,
    /// The cell has new origins, and already had some that were not handled.
    More,
    /// The cell has new origins, and had none left to handle.
    Fresh(Place),
}

/// See the module.
#[derive(Clone, Default)]
pub(in crate::engine::late) struct Cells {
    /// By key: its lane, or 0 for none.
    lanes: Vec<u32>,
    /// By lane: its key.
    keys: Vec<Key>,
    /// By band: where its page begins, or 0 for none.
    pages: Vec<usize>,
    /// Pages, each with a cell for every lane that there is room for.
    cells: Vec<Cell>,
    /// The cells in a page.
    width: usize,
    /// Where the next page would begin.
    end: usize,
    /// The cells that are not empty.
    touched: Vec<Place>,
    /// The cells that the meter has been told of.
    metered: usize,
    /// The most bytes to take, and whether items have been dropped for want of more.
    ceiling: u64,
    is_exhausted: bool,
}

impl Cells {
    const LEAST_WIDTH: usize = 7;
    /// Up to this many cells are kept from one input to the next, and taken without asking.
    const FEW: usize = 1 << 16;

    /// Starts on an input, with at most `ceiling` bytes.
    pub fn reset(&mut self, ceiling: u64) {
        if self.cells.len() > Self::FEW || self.is_exhausted {
            *self = Self::default();
        }
        self.ceiling = ceiling;
    }

    /// Makes room for `keys` and for origins up to `position`, and forgets what a limit cut short.
    #[inline(always)]
    pub fn prepare(&mut self, keys: usize, position: Position) {
        // Clean cells have only lane 0. New ones have not even that.
        if self.keys.len() != 1 || self.is_exhausted {
            self.start_over(keys);
        }
        let band = Origins::single(position).band as usize;
        if self.pages.len() <= band {
            self.pages.resize(band + 1, 0);
        }
        debug_assert!(self.touched.is_empty() && self.end == self.width, "clean cells");
    }

    #[cold]
    fn start_over(&mut self, keys: usize) {
        let (ceiling, width) = (self.ceiling, Self::LEAST_WIDTH);
        *self = Self { ceiling, width, end: width, ..Self::default() };
        self.keys.reserve(width);
        self.keys.push(Key::default());
        self.lanes = vec![0; keys];
        self.cells.reserve(2 * width);
        self.cells.resize(width, Cell::default());
    }

    #[inline(always)]
    fn cell(&mut self, place: Place) -> &mut Cell {
        &mut self.cells[self.pages[place.band as usize] + place.lane as usize]
    }

    #[inline(always)]
    pub fn insert(&mut self, key: Key, origins: Origins) -> Inserted {
        let mut place = Place { lane: self.lanes[key.index()], band: origins.band };
        let Cell { origins: old, handled } = *self.cell(place);
        if origins.mask.without(old).is_empty() {
            return Inserted::Nothing;
        }
        if old.is_empty() {
            if self.lend(key, &mut place).is_none() {
                return Inserted::Nothing;
            }
            self.touched.push(place);
        }
        self.cell(place).origins = old.or(origins.mask);
        if old.without(handled).is_empty() { Inserted::Fresh(place) } else { Inserted::More }
    }

    /// Gives `key` a lane and the band a page, if they have none.
    #[inline(always)]
    fn lend(&mut self, key: Key, place: &mut Place) -> Option<()> {
        if place.lane == 0 {
            if self.keys.len() == self.width {
                self.widen()?;
            }
            place.lane = self.keys.len() as u32;
            self.keys.push(key);
            self.lanes[key.index()] = place.lane;
        }
        if self.pages[place.band as usize] == 0 {
            if self.cells.len() < self.end + self.width {
                self.grow(self.end + self.width)?;
            }
            self.pages[place.band as usize] = self.end;
            self.end += self.width;
        }
        Some(())
    }

    /// One step can ask for much, so this cannot wait for the meter.
    #[cold]
    fn grow(&mut self, len: usize) -> Option<()> {
        let bytes = len as u64 * size_of::<Cell>() as u64;
        let moves = len > self.cells.capacity().max(Self::FEW);
        self.is_exhausted |= moves && (bytes > self.ceiling || !meter::has_room(bytes));
        (!self.is_exhausted).then(|| self.cells.resize(len.max(self.cells.len()), Cell::default()))
    }

    #[cold]
    fn widen(&mut self) -> Option<()> {
        // Odd, so that a lane's cells do not fall on the same cache sets.
        let (old, new) = (self.width, 2 * self.width + 1);
        self.grow(self.end / old * new)?;
        let touched = std::mem::take(&mut self.touched);
        let lift = |&place: &Place| {
            (self.pages[place.band as usize] / old, std::mem::take(self.cell(place)))
        };
        for (&place, (page, cell)) in
            touched.iter().zip(touched.iter().map(lift).collect::<Vec<_>>())
        {
            self.pages[place.band as usize] = page * new;
            *self.cell(place) = cell;
        }
        (self.touched, self.width, self.end) = (touched, new, self.end / old * new);
        Some(())
    }

    /// How many of `entries`, from the first, have its key and only origins that `key` has too.
    #[inline(always)]
    pub fn count_known(&self, key: Key, entries: &[Entry]) -> usize {
        let (cells, run) = (&self.cells[self.lanes[key.index()] as usize..], entries[0].key);
        let is_known = |entry: &&Entry| {
            let Origins { band, mask } = entry.origins();
            entry.key == run && mask.without(cells[self.pages[band as usize]].origins).is_empty()
        };
        entries.iter().take_while(is_known).count()
    }

    /// Marks as handled the origins at `place` that are in `mask`. Returns those that were not
    /// handled before, and whether others remain.
    #[inline(always)]
    pub fn take(&mut self, place: Place, mask: Mask) -> (Entry, bool) {
        let key = self.keys[place.lane as usize];
        let cell = self.cell(place);
        let mask = cell.origins.without(cell.handled).and(mask);
        cell.handled = cell.handled.or(mask);
        let has_more = !cell.origins.without(cell.handled).is_empty();
        (Entry::new(key, Origins { band: place.band, mask }), has_more)
    }

    #[inline]
    pub fn contains(&self, key: Key, origin: Position) -> bool {
        let Origins { band, mask } = Origins::single(origin);
        let cell = self.cells[self.pages[band as usize] + self.lanes[key.index()] as usize];
        !cell.origins.and(mask).is_empty()
    }

    /// Every entry so far.
    #[inline(always)]
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.touched.iter().map(|&Place { lane, band }| {
            let mask = self.cells[self.pages[band as usize] + lane as usize].origins;
            Entry::new(self.keys[lane as usize], Origins { band, mask })
        })
    }

    /// Empties every cell, passing each entry to `emit`.
    #[inline(always)]
    pub fn drain(&mut self, mut emit: impl FnMut(Entry)) {
        for &Place { lane, band } in &self.touched {
            let key = self.keys[lane as usize];
            let cell = std::mem::take(&mut self.cells[self.pages[band as usize] + lane as usize]);
            self.lanes[key.index()] = 0;
            emit(Entry::new(key, Origins { band, mask: cell.origins }));
        }
        self.touched.drain(..).for_each(|place| self.pages[place.band as usize] = 0);
        // One wide column must not make every later page wide.
        if self.width > 255 && self.keys.len() < self.width / 32 {
            self.width /= 2;
        }
        self.end = self.width;
        self.keys.truncate(1);
    }

    /// Tells `meter` of any growth.
    #[inline(always)]
    pub fn charge(&mut self, meter: &mut Meter) -> Limited<()> {
        if self.is_exhausted {
            return Err(Limit::Memory);
        }
        if self.cells.len() == self.metered {
            return Ok(());
        }
        let grown = self.cells.len() - std::mem::replace(&mut self.metered, self.cells.len());
        meter.spend(0, grown * size_of::<Cell>())
    }
}
