//! The cheapest way through a [`Lattice`] that the grammar allows.
//!
//! This is LATE again, with a cost on each item. Requests and replies meet in any order, so items can
//! be taken cheapest first, as in Dijkstra's algorithm: all that need no edit, then all that need one,
//! and so on. An item's cost is that of the cheapest input that leads to it, from the first place.
//!
//! Guards, tight rules and lookahead depend on the next token, so an item that has arrived at a place
//! moves to one [`Node`] for each thing that may happen next. Only there does it predict and complete.
//!
//! ```text
//!                  ┌─ Read(edge) ── scans it ─────────────────────────→ Place after the edge
//! Place ───────────┼─ Invent, + 1 edit ── scans any terminal ── insert → the same Place
//!   │              └─ End                                   └─ replace → Place after an edge
//!   └─ + 1 edit: delete ───────────────────────────────────────────────→ Place after an edge
//! ```

mod chart;
mod path;
mod steps;

pub(super) use path::{Extent, Path, Step};

use super::costs::{Cost, Penalties};
use super::lattice::{Lattice, PlaceId};
use crate::base::{Limited, Meter};
use crate::engine::Past;
use chart::{Chart, ItemId, Node, Task};
use late_grammar::tables::Tables;

/// When a search stops.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The most edits to try.
    pub edits: u32,
    /// The most items to try.
    pub steps: usize,
    /// The first path to go so many tokens further than any with fewer edits is taken.
    pub horizon: u32,
    /// Whether the input may be accepted as it stands.
    pub may_be_whole: bool,
}

/// One more edit is enough if the parse then goes on for this many more tokens.
const ENOUGH: u32 = 24;

/// Of the repairs that are enough, those that go furthest win, up to this many tokens.
pub(super) const HORIZON: u32 = 48;

/// The item that has read furthest, and the first to do so.
#[derive(Clone, Copy)]
struct Reach {
    item: ItemId,
    place: PlaceId,
}

struct Search<'s, 'a, 'r> {
    tables: &'r Tables,
    past: &'s Past,
    lattice: &'s mut Lattice<'a, 'r>,
    penalties: &'s Penalties<'r>,
    meter: &'s mut Meter,
    bounds: Bounds,
    chart: Chart,
    /// The items that have been tried.
    steps: usize,
    reach: Option<Reach>,
    accepted: Option<ItemId>,
}

/// The best path from the tokens of `past` through `lattice`, if any with an edit was found in time,
/// and the steps that it took.
pub(super) fn search<'r>(
    past: &Past,
    lattice: &mut Lattice<'_, 'r>,
    penalties: &Penalties<'r>,
    bounds: Bounds,
    meter: &mut Meter,
) -> Limited<(Option<Path>, usize)> {
    let (tables, chart) = (lattice.reader.tables, Chart::default());
    let (steps, reach, accepted) = (0, None, None);
    let mut search =
        Search { tables, past, lattice, penalties, meter, bounds, chart, steps, reach, accepted };
    let path = search.run()?;
    search.meter.release(search.chart.charged);
    Ok((path, search.steps))
}

impl Search<'_, '_, '_> {
    fn run(&mut self) -> Limited<Option<Path>> {
        self.begin()?;
        // The edits of the items that are being taken, and what fewer have come to.
        let (mut edits, mut best, mut reached) = (0, None, 0);
        let mut settled = 0;
        loop {
            let task = self.chart.next_task();
            let ordinal = self.reach.map_or(0, |it| self.lattice.place(it.place).ordinal);
            let gain = ordinal.saturating_sub(reached);
            let is_level_done = task.is_none_or(|(cost, _)| cost.edits() > edits);
            if let Some(reach) = self.reach.filter(|_| edits > 0 && gain > 0) {
                // At the end of the input, only accepting will do.
                let is_far = |this: &mut Self| Ok(!this.lattice.onward(reach.place, this.meter)?.1);
                let is_at_horizon = gain >= self.bounds.horizon;
                if (is_at_horizon || is_level_done && gain >= ENOUGH) && is_far(self)? {
                    let extent = if is_at_horizon { Extent::Horizon } else { Extent::Enough };
                    return self.path(reach.item, extent).map(Some);
                } else if is_level_done {
                    best = Some(reach.item);
                }
            }
            let Some((cost, task)) = task.filter(|_| self.steps <= self.bounds.steps) else {
                return best.map(|item| self.path(item, Extent::Short)).transpose();
            };
            if is_level_done {
                (edits, reached) = (cost.edits(), reached.max(ordinal));
            }
            match task {
                Task::Take(item) => self.take(item, cost)?,
                Task::Edit(item) => self.edit(item, cost)?,
            }
            if let Some(item) = self.accepted {
                return self.path(item, Extent::Whole).map(Some);
            }
            if self.steps - settled >= 1 << 10 {
                // A step here is a look-up in a hash table.
                self.meter.spend(4 * (self.steps - settled), self.chart.newly_held())?;
                settled = self.steps;
            }
        }
    }

    /// Notes that `item`, which has just read a token, is at `place`.
    fn note_reach(&mut self, item: ItemId, place: PlaceId) {
        let extent = |id| (self.lattice.place(id).spot.offset, self.lattice.place(id).ordinal);
        if self.reach.is_none_or(|old| extent(place) > extent(old.place)) {
            self.reach = Some(Reach { item, place });
        }
    }

    fn place_of(&self, item: ItemId) -> Option<PlaceId> {
        match self.chart.node(self.chart.item(item).node) {
            Node::Place(place) => Some(place),
            _ => None,
        }
    }

    fn allows(&self, cost: Cost) -> bool {
        cost.edits() <= self.bounds.edits
    }
}
