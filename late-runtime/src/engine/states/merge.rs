//! One chart from those of speculative blocks.
//!
//! The set at a position is what its own block has there, and then what each earlier block had when it jumped
//! there. A block's sets may hold items that nobody requested. A forest never meets those, since it is read from
//! the root down.

use super::States;
use super::chart::Visits;
use crate::base::{Limited, Meter, Position};
use crate::engine::cache::{Adopter, NonterminalsId};
use late_grammar::tables::Tables;
use std::cmp::Reverse;
use std::ops::Range;

/// A block's part of the chart.
pub(super) struct Part {
    /// Which follower took it.
    pub engine: usize,
    /// Its own sets, by their indexes in that follower's chart.
    pub sets: Range<usize>,
    pub visits: Visits,
}

impl States {
    /// Makes the chart whole, from the leader's sets before `edge`, its `visits`, and the `parts` in order.
    pub(super) fn merge(
        &mut self,
        tables: &Tables,
        (edge, visits): (Position, Visits),
        (engines, parts): (&[Self], &[Part]),
        meter: &mut Meter,
    ) -> Limited<()> {
        self.chart.truncate(edge.index());
        let mut adopter =
            Adopter::new(&mut self.cache, engines.iter().map(|it| &it.cache).collect());
        // What a follower has from the first position stands for all that came before its block.
        let is_own = |origin: Position| origin != Position::FIRST;
        let Visits { mut items, abridged } = visits;
        for part in parts {
            let own = part.visits.items.iter().filter(|it| is_own(it.1));
            items.extend(
                own.map(|&(at, origin, it)| (at, origin, adopter.contents(part.engine, it))),
            );
        }
        items.sort_unstable_by_key(|&(at, origin, _)| (at, Reverse(origin)));

        let (mut items, mut abridged, chart) = (&items[..], &abridged[..], &mut self.chart);
        let mut commit = |chart: &mut super::EarleySets, predicted| {
            let position = Position::new(chart.sets());
            while let [(at, origin, contents), rest @ ..] = items
                && *at == position
            {
                chart.add(*origin, *contents);
                items = rest;
            }
            if abridged.first() == Some(&position) {
                chart.mark_abridged();
                abridged = &abridged[1..];
            }
            chart.commit(predicted);
        };
        for Part { engine, sets, .. } in parts {
            let theirs = &engines[*engine].chart;
            for set in sets.clone() {
                for &(origin, contents) in theirs.origins(set) {
                    if is_own(origin) {
                        chart.add(origin, adopter.contents(*engine, contents));
                    }
                }
                commit(chart, adopter.nonterminals(*engine, theirs.predicted(set)));
            }
            meter.work(sets.len() / 4)?;
        }
        // Nothing begins at the end.
        commit(chart, NonterminalsId::EMPTY);
        self.cache.index_finished(tables);
        self.settle(meter)
    }
}
