//! Leo's shortcut: what a chain of right-recursive completions comes to, worked out once.
//!
//! A completion advances some items. Where one of them is thereby finished and right-recursive, it
//! is replaced by what *its* completion advances, and so on down the chain. Leo asks for a chain
//! with no branches; here branches may meet again, as long as the outcome stays short. Leaving an
//! item unreplaced is always right, so every doubtful case does that. Completions from position 0
//! are never skipped, since the verdict is among them.
//!
//! The skipped completions are real, and a tree needs them. So a column where a shortcut was taken is
//! marked `abridged`, and `forest/replay.rs` runs the completer again there. It can, because no item
//! that could still consume a token is left out.
//!
//! A search needs the completions of its symbol. One for the longest matches needs only the earliest
//! that [can still win](super::matches), so it skips the others, and [thins](super::thinning) what the
//! chain advances on the way.

use super::open::Context;
use super::storage::Entry;
use super::thinning::Thinning;
use crate::base::{Limited, Meter, Position};
use crate::engine::Tuning;
use crate::engine::nonterminals::{Nonterminals, NonterminalsRef};
use late_grammar::tables::{DottedRule, Flags, Outlook, Symbol, Tables};
use std::ops::Range;

/// What a completion comes to.
#[derive(Clone, Copy)]
pub(super) struct Shortcut {
    symbol: Symbol,
    /// The guards that fail where it is taken, as [`Outlook::case`] numbers them.
    case: u32,
    /// One more than the index of the next shortcut from the same origin; 0 for none.
    next: usize,
    /// Where its entries lie in [`Shortcuts::items`].
    start: usize,
    len: u32,
    /// The longest chain that it skips; 0 if there is no shortcut, or none yet.
    pub depth: u32,
    /// The earliest start that can win, of the matches that it skips.
    pub best_start: Option<Position>,
}

impl Shortcut {
    pub fn items(self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }

    fn exists(self) -> bool {
        self.depth > 0
    }
}

/// The shortcuts found so far.
#[derive(Clone, Default)]
pub(super) struct Shortcuts {
    /// The symbol of a search, and whether its completions may be skipped.
    sought: Option<Symbol>,
    skips_sought: bool,
    /// The outlook at the position being filled, where a chain ends.
    outlook: Outlook,
    /// By origin: one more than the index of its first shortcut; 0 for none.
    first: Vec<usize>,
    shortcuts: Vec<Shortcut>,
    items: Vec<Entry>,
    /// The nonterminals that derive something besides the empty input.
    consuming: Nonterminals,
    /// The shortcuts that the meter has been told of.
    metered: usize,
    /// Scratch: the completions being followed, what the last of them advances, and what that comes to.
    stack: Vec<(Symbol, Position)>,
    direct: Vec<Entry>,
    outcome: Vec<Entry>,
}

impl Shortcuts {
    /// A quick test that rules out the completions of dense charts.
    #[inline]
    pub fn may_apply(requests: &[Entry]) -> bool {
        requests.len() <= Tuning::SHORTCUT_ENTRIES
            && requests.iter().all(|request| request.origins().len() <= Tuning::SHORTCUT_ORIGINS)
    }

    pub fn item(&self, index: usize) -> Entry {
        self.items[index]
    }

    /// Starts on an input, which is a search if anything is `sought`.
    pub fn reset(&mut self, sought: Option<Symbol>) {
        self.sought = sought;
        self.truncate(Position::FIRST);
    }

    /// Forgets the shortcuts from `position` on.
    pub fn truncate(&mut self, position: Position) {
        self.first.truncate(position.index());
        // The forgotten ones stay in the lists until they far outnumber the others.
        if self.shortcuts.len() > 64 * self.first.len() {
            self.first.clear();
            self.shortcuts.clear();
            self.items.clear();
            self.metered = 0;
        }
    }

    /// Tells `meter` of `steps`, and of any growth.
    #[inline]
    pub fn charge(&mut self, steps: usize, meter: &mut Meter) -> Limited<()> {
        let grown =
            self.shortcuts.len() - std::mem::replace(&mut self.metered, self.shortcuts.len());
        meter.spend(
            steps + grown * Tuning::SHORTCUT_ENTRIES,
            grown * (size_of::<Shortcut>() + 2 * size_of::<Entry>()),
        )
    }

    fn index(&self, symbol: Symbol, origin: Position) -> Option<usize> {
        let first = self.first.get(origin.index())?.checked_sub(1);
        std::iter::successors(first, |&index| self.shortcuts[index].next.checked_sub(1)).find(
            |&index| {
                (self.shortcuts[index].symbol, self.shortcuts[index].case)
                    == (symbol, self.outlook.case())
            },
        )
    }

    /// The shortcut for `symbol` completed from `origin`. A search for the longest matches gives its
    /// `thinning`.
    pub fn find(
        &mut self,
        cx: &Context<'_>,
        symbol: Symbol,
        origin: Position,
        mut thinning: Option<&mut Thinning>,
    ) -> Shortcut {
        (self.outlook, self.skips_sought) = (cx.lookahead.outlook, thinning.is_some());
        if let Some(index) = self.index(symbol, origin) {
            return self.shortcuts[index];
        }
        let tables = cx.tables;
        if self.consuming == Nonterminals::default() {
            self.consuming.reset(tables);
            let first =
                |pair: usize| NonterminalsRef::nth(tables, &tables.lookahead_sets, 2 * pair);
            (0..).map_while(first).for_each(|first| self.consuming.as_mut().unite(first));
        }
        let asked = self.enter(symbol, origin);
        while let Some(&(symbol, origin)) = self.stack.last() {
            self.direct.clear();
            cx.requests(origin).advance(tables, symbol, |items| self.direct.push(items));
            if self.direct.len() > Tuning::SHORTCUT_ENTRIES {
                self.stack.pop();
            } else if let Some((symbol, origin)) = self.unexplored(tables) {
                self.enter(symbol, origin);
            } else {
                self.stack.pop();
                self.settle(cx, symbol, origin, thinning.as_deref_mut());
            }
        }
        self.shortcuts[asked]
    }

    /// Records that there is no shortcut, which also stops cycles, and sets out to find one.
    fn enter(&mut self, symbol: Symbol, origin: Position) -> usize {
        if self.first.len() <= origin.index() {
            self.first.resize(origin.index() + 1, 0);
        }
        let next = std::mem::replace(&mut self.first[origin.index()], self.shortcuts.len() + 1);
        self.shortcuts.push(Shortcut {
            symbol,
            case: self.outlook.case(),
            next,
            start: 0,
            len: 0,
            depth: 0,
            best_start: None,
        });
        self.stack.push((symbol, origin));
        self.shortcuts.len() - 1
    }

    /// The nonterminal that `items` complete, if they do nothing else and it may be skipped.
    fn link(&self, tables: &Tables, items: Entry) -> Option<Symbol> {
        let mut dotted = tables.dotted[items.key.item().index()];
        while dotted.advanced != DottedRule::NONE {
            if !tables.can_be_empty(dotted.symbol, self.outlook)
                || self.consuming.as_ref().contains(dotted.symbol)
            {
                return None;
            }
            dotted = tables.dotted[dotted.advanced.index()];
        }
        // A search begins at every link, so there the completions beside a chain add up too.
        let may_skip = self.skips_sought
            || (tables.is(dotted.symbol, Flags::RIGHT_RECURSIVE)
                && self.sought != Some(dotted.symbol));
        (may_skip && items.origins().len() <= Tuning::SHORTCUT_ORIGINS).then_some(dotted.symbol)
    }

    /// A completion that `direct` leads to, and that has not been looked at.
    fn unexplored(&self, tables: &Tables) -> Option<(Symbol, Position)> {
        self.direct.iter().find_map(|&items| {
            let symbol = self.link(tables, items)?;
            let origin = items
                .origins()
                .iter()
                .find(|&at| at > Position::FIRST && self.index(symbol, at).is_none())?;
            Some((symbol, origin))
        })
    }

    /// Makes a shortcut of `direct` and the shortcuts that it leads to.
    fn settle(
        &mut self,
        cx: &Context<'_>,
        symbol: Symbol,
        origin: Position,
        thinning: Option<&mut Thinning>,
    ) {
        let (tables, mut depth, mut best_start) = (cx.tables, 0, None);
        let is_open =
            |&start: &Position| thinning.as_ref().is_some_and(|it| it.matches.is_open(start));
        self.outcome.clear();
        for &items in &self.direct {
            let mut kept = items.origins();
            if let Some(link) = self.link(tables, items) {
                for origin in items.origins().iter().filter(|&origin| origin > Position::FIRST) {
                    let below = self.index(link, origin).map(|index| self.shortcuts[index]);
                    if let Some(below) = below.filter(|below| below.exists()) {
                        kept = kept.without(origin);
                        self.outcome.extend_from_slice(&self.items[below.items()]);
                        depth = depth.max(below.depth);
                        let own = (self.sought == Some(link)).then_some(origin);
                        let starts = [best_start, below.best_start, own].into_iter().flatten();
                        best_start = starts.filter(is_open).min();
                    }
                }
            }
            self.outcome.extend((!kept.is_empty()).then_some(Entry::new(items.key, kept)));
        }
        Entry::merge(&mut self.outcome);
        if let Some(thinning) = thinning {
            thinning.thin(cx, &mut self.outcome, 2, Tuning::SHORTCUT_THINNING_STEPS);
            thinning.hasten();
        }
        if self.outcome.len() <= Tuning::SHORTCUT_ENTRIES
            && let Some(index) = self.index(symbol, origin)
        {
            let shortcut = &mut self.shortcuts[index];
            (shortcut.start, shortcut.len) = (self.items.len(), self.outcome.len() as u32);
            (shortcut.depth, shortcut.best_start) = (depth + 1, best_start);
            self.items.extend_from_slice(&self.outcome);
        }
    }
}
