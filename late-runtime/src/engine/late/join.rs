//! Where requests meet replies.
//!
//! A reply `(N, i, k)` is handled at k. If the column at i is sealed, all its requests are known, and
//! the reply advances them and is done. If i is still open, the reply advances the batches of requests
//! heard from there so far, and stays in [`Replies`](super::replies::Replies) for those to come.

use super::open::{Context, Open};
use super::requests::SealedRequests;
use super::steps;
use super::storage::{Column, Entry, Origins};
use crate::base::Position;
use late_grammar::tables::{Class, Corner, Flags, Symbol};
use std::sync::Arc;

impl Open {
    /// Advances the requests that have been waiting for the `completed` nonterminal.
    #[inline(always)]
    pub fn reply(&mut self, cx: &Context<'_>, completed: Entry) {
        let (nonterminal, origins) = (completed.key.nonterminal(), completed.origins());
        // The origins whose implied requests are left for the end, to be advanced together.
        let mut left = origins;
        let (first_unsealed, is_single) = (self.replies.first_unsealed(), origins.is_single());
        let may_shortcut = self.prunes && cx.tables.is(nonterminal, Flags::RIGHT_RECURSIVE);
        for origin in origins.iter() {
            if origin >= first_unsealed {
                self.reply_to_unsealed(cx, nonterminal, origin);
                left = left.without(origin);
                continue;
            }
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

    /// A reply arrives second: it meets the requests heard so far, and stays for those to come.
    #[inline(never)]
    fn reply_to_unsealed(&mut self, cx: &Context<'_>, nonterminal: Symbol, origin: Position) {
        self.replies.insert(cx.tables, nonterminal, origin);
        let batches = std::mem::take(self.batches_from(origin));
        for batch in &batches {
            self.join(cx, SealedRequests { column: batch, position: origin }, nonterminal);
        }
        *self.batches_from(origin) = batches;
    }

    /// Requests arrive second, from `origin`: they meet the replies made so far, and stay for those
    /// to come. `class` is the token before this position.
    pub fn receive(
        &mut self,
        cx: &Context<'_>,
        batch: Arc<Column>,
        origin: Position,
        class: Class,
    ) {
        let requests = SealedRequests { column: &batch, position: origin };
        if origin.next() == self.position {
            self.scan_from(cx, requests, class);
        }
        let replied = self.replies.take_from(origin);
        replied.nonterminals().for_each(|nonterminal| self.join(cx, requests, nonterminal));
        self.replies.put_back(origin, replied);
        self.batches_from(origin).push(batch);
    }

    /// Handles the items of `previous` that scan a token of `class`.
    pub fn scan_from(&mut self, cx: &Context<'_>, previous: SealedRequests<'_>, class: Class) {
        let mut scanned = std::mem::take(&mut self.entries);
        steps::scan(cx.tables, previous, class, &mut scanned);
        self.handle_all(cx, &scanned);
        self.entries = scanned;
    }

    /// Advances one batch of requests over a reply that ends here.
    #[inline(never)]
    fn join(&mut self, cx: &Context<'_>, batch: SealedRequests<'_>, nonterminal: Symbol) {
        self.advance_stored(cx, batch.get(cx.tables, nonterminal));
        if batch.column.predicts {
            self.advance_implied(cx, batch, nonterminal);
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
