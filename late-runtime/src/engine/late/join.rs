//! Where requests meet replies.
//!
//! A reply `(N, i, k)` is handled at k. The column at i is sealed by then, so the reply advances all the
//! requests there at once. On threads, that column is in parts, and each strip joins the reply with its own.

use super::open::{Context, Open};
use super::requests::SealedRequests;
use super::storage::{Entry, Mask, Origins, SparseColumns};
use super::unions::Unions;
use late_grammar::tables::{Corner, Flags, Symbol};

impl Open {
    /// Advances the requests that have been waiting for the `completed` nonterminal.
    #[inline(always)]
    pub fn reply(&mut self, cx: &Context<'_>, completed: Entry) {
        let (nonterminal, origins) = (completed.key.nonterminal(), completed.origins());
        // The origins whose implied requests are left for the end, to be advanced together.
        let mut left = origins;
        let is_single = origins.is_single();
        let may_shortcut = self.prunes && cx.tables.is(nonterminal, Flags::RIGHT_RECURSIVE);
        if !is_single && self.is_wide(origins) && self.reply_to_band(cx, completed, may_shortcut) {
            return;
        }
        for origin in origins.iter() {
            let requests = cx.requests(origin);
            debug_assert!(requests.requested(cx.tables).contains(nonterminal), "asked first");
            let stored = requests.get(cx.tables, nonterminal);
            if may_shortcut && self.take_shortcut(cx, nonterminal, origin, stored) {
                left = left.without(origin);
                continue;
            }
            self.advance_stored(cx, stored);
            // One origin is the common case, and its column is at hand.
            if is_single {
                return self.advance_implied(cx, requests, nonterminal);
            }
        }
        if !left.is_empty() {
            self.advance_implied_band(cx, nonterminal, left);
        }
    }

    /// Whether a reply from `origins` is likely to be served by a [union](super::unions).
    #[inline(always)]
    fn is_wide(&self, origins: Origins) -> bool {
        origins.len() >= self.job.tuning.wide_reply
    }

    /// Does what [`Self::reply`] does by a union, and says whether there was one to serve.
    #[inline(never)]
    fn reply_to_band(&mut self, cx: &Context<'_>, completed: Entry, may_shortcut: bool) -> bool {
        let (origins, mut unions) = (completed.origins(), std::mem::take(&mut self.unions));
        let is_sealed = origins.band < Origins::single(self.position).band;
        let union =
            is_sealed.then(|| unions.get(cx.tables, completed, cx.sealed.band(origins))).flatten();
        let union = union.filter(|union| !(may_shortcut && union.has_shortcut));
        let is_served = union.inspect(|union| self.advance_stored(cx, &union.requests)).is_some();
        self.unions = unions;
        if is_served {
            self.steps += origins.len();
            self.advance_implied_band(cx, completed.key.nonterminal(), origins);
        }
        is_served
    }

    /// Advances the requests that a strip has made `beyond` its stretch, for what a later one has `completed`.
    #[inline(never)]
    pub fn reply_from_later(
        &mut self,
        cx: &Context<'_>,
        (beyond, unions): (&SparseColumns, &mut Unions),
        completed: Entry,
    ) {
        let (nonterminal, origins) = (completed.key.nonterminal(), completed.origins());
        if self.is_wide(origins) && beyond.is_past(origins) {
            let band = beyond.at(Origins { mask: Mask::ALL, ..origins });
            if let Some(union) = unions.get(cx.tables, completed, band) {
                return self.advance_stored(cx, &union.requests);
            }
        }
        for (_, column) in beyond.at(origins) {
            self.advance_stored(cx, column.requests(cx.tables, nonterminal));
        }
    }

    #[inline(always)]
    fn advance_stored(&mut self, cx: &Context<'_>, mut requests: &[Entry]) {
        self.steps += 1 + requests.len();
        while let [request, rest @ ..] = requests {
            let item = cx.dotted[request.key.item().index()].advanced;
            self.handle(cx, item, request.origins());
            requests = rest;
            // In a dense chart one dotted rule has many bands of origins, and few are new. So pass
            // over those that the table where `handle` would put them already has.
            if rest.first().is_some_and(|next| next.key == request.key) {
                let (cells, key) = match cx.tables.is_finished(item) {
                    false => (&self.requests.items, item.into()),
                    true if self.keeps_finished => (&self.completed.items, item.into()),
                    true => (&self.completed.nonterminals, cx.dotted[item.index()].symbol.into()),
                };
                requests = &rest[cells.count_known(key, rest)..];
            }
        }
    }

    /// Advances the items that begin where `requests` are, and wait for `nonterminal`.
    #[inline(always)]
    fn advance_implied(
        &mut self,
        cx: &Context<'_>,
        requests: SealedRequests<'_>,
        nonterminal: Symbol,
    ) {
        let corners = cx.tables.corners.get(nonterminal.index());
        self.steps += corners.len();
        let (requested, origin) =
            (requests.requested(cx.tables), Origins::single(requests.position));
        for corner in corners {
            if requested.contains(corner.premise) {
                self.handle_corner(cx, corner, origin);
            }
        }
    }

    /// The same for a band of sealed columns at once.
    #[inline(never)]
    fn advance_implied_band(&mut self, cx: &Context<'_>, nonterminal: Symbol, origins: Origins) {
        let corners = cx.tables.corners.get(nonterminal.index());
        self.steps += corners.len();
        for group in corners.chunk_by(|a, b| a.premise == b.premise) {
            let origins = cx.sealed.requesting(cx.tables, group[0].premise, origins);
            if !origins.is_empty() {
                group.iter().for_each(|corner| self.handle_corner(cx, corner, origins));
            }
        }
    }

    #[inline(always)]
    fn handle_corner(&mut self, cx: &Context<'_>, corner: &Corner, origins: Origins) {
        if corner.is_whole() {
            self.complete(cx, corner.premise, None, origins);
        } else {
            self.handle(cx, corner.advanced, origins);
        }
    }
}
