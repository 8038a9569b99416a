//! LATE's three steps, for the items that end at one position. They give the same items in any order.
//!
//! Each takes a dotted rule with a whole band of [`Origins`]. Whichever of a request and a reply
//! arrives second makes the advanced item; that meeting is in [`join`](super::join).

use super::open::{Context, Open};
use super::requests::SealedRequests;
use super::storage::{Entry, Origins};
use late_grammar::tables::{Class, Dotted, DottedRule, Symbol, Tables};

/// **Scanner.** Sets `scanned` to the items of `requests` that a token of `class` advances. They
/// belong to the next position.
#[inline(always)]
pub(super) fn scan(
    tables: &Tables,
    requests: SealedRequests<'_>,
    class: Class,
    scanned: &mut Vec<Entry>,
) {
    scanned.clear();
    for &terminal in tables.classes.get(class.index()) {
        requests.advance(tables, terminal, |items| scanned.push(items));
    }
}

impl Open {
    /// The body of the paper's main loop: gives new items to the step that they call for.
    #[inline(always)]
    pub fn handle(&mut self, cx: &Context<'_>, mut item: DottedRule, origins: Origins) {
        debug_assert!(origins.iter().all(|origin| origin < self.position), "earlier origins");
        loop {
            let Dotted { symbol, advanced, .. } = cx.dotted[item.index()];
            if advanced == DottedRule::NONE {
                return self.complete(cx, symbol, Some(item), origins);
            }
            if cx.tables.is_terminal(symbol) {
                // It waits for the scanner. Unless this is the next token, it leads to nothing.
                if cx.lookahead.can_be(symbol) && cx.tables.can_go_on(item, cx.lookahead.outlook) {
                    self.requests.insert(item, origins);
                }
                return;
            }
            if !self.predict(cx, symbol, item, origins) {
                return;
            }
            item = advanced;
            self.steps += 1;
        }
    }

    /// **Predictor.** Adds the items to `requests[N, k]`; the first there predicts N. Of the replies
    /// from k, those that end later meet them in their own columns. The one that ends at k itself is
    /// known from the grammar: returns whether there is one to advance over.
    #[inline(always)]
    fn predict(&mut self, cx: &Context<'_>, n: Symbol, item: DottedRule, origins: Origins) -> bool {
        let outlook = cx.lookahead.outlook;
        if cx.lookahead.can_begin(n) && cx.tables.can_go_on(item, outlook) {
            if !self.requests.insert(item, origins) {
                return false;
            }
            self.requests.predict(cx.tables, n, outlook);
        }
        cx.tables.can_be_empty(n, outlook)
    }

    /// **Completer.** Adds `(N, i, k)` to the completed set. What is new there goes on the agenda, to
    /// [reply](Self::reply). The finished `item` is `None` for a unit rule, which is not stored.
    #[inline(always)]
    pub fn complete(
        &mut self,
        cx: &Context<'_>,
        n: Symbol,
        item: Option<DottedRule>,
        origins: Origins,
    ) {
        if !cx.lookahead.can_follow(n) {
            return;
        }
        if let Some(item) = item.filter(|_| self.keeps_finished) {
            self.completed.insert_item(item, origins);
        }
        self.completed.insert(n, origins);
    }
}
