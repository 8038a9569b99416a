//! The *future* of a nonterminal at a position: all that its completion from there would advance, with
//! the futures of those items in turn.
//!
//! In `"[" ws ws "]"`, the second `ws` begins at every space, and each time it is the same item that
//! waits for it. So all those origins have one future, which is told by a number, its *shape*.

use super::open::Context;
use crate::base::Position;
use late_grammar::tables::{DottedRule, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// See the module.
#[derive(Clone, Copy)]
pub(super) struct Future {
    /// Items with one dotted rule and one shape take the same tokens, and accept at the same places.
    pub shape: u32,
    /// The earliest and the latest start of the parses that it is part of. Only a search has several.
    pub starts: (Position, Position),
}

/// One thing that a completion leads to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    /// The rules that begin at its origin, and have this premise.
    Implied(Symbol),
    /// An item that began earlier, and the shape of its future.
    Stored(DottedRule, u32),
    Acceptance,
}

/// The futures worked out so far.
#[derive(Clone, Default)]
pub(super) struct Futures {
    /// The start symbol, and whether it may begin anywhere.
    start: Symbol,
    is_search: bool,
    /// By position.
    known: Vec<Vec<(Symbol, Future)>>,
    shapes: FxHashMap<Box<[Part]>, u32>,
    /// The steps and bytes that the meter has not been told of.
    pub steps: usize,
    pub bytes: usize,
    /// Scratch: the futures that are needed, and the nonterminals and parts of the last of them.
    stack: Vec<(Symbol, Position)>,
    pending: Vec<Symbol>,
    seen: FxHashSet<Symbol>,
    parts: Vec<Part>,
}

impl Futures {
    /// What a look-up costs, against a step of the completer.
    const LOOKUP_STEPS: usize = 4;

    pub fn new(start: Symbol, is_search: bool) -> Self {
        Self { start, is_search, ..Self::default() }
    }

    /// Forgets the futures from `position` on.
    pub fn truncate(&mut self, position: Position) {
        self.known.truncate(position.index());
        // Their shapes stay until they far outnumber the others.
        if self.shapes.len() > 64 * self.known.len() {
            *self = Self::new(self.start, self.is_search);
        }
    }

    /// The future of `symbol` at the sealed `origin`, unless `steps` would have to pass `most`.
    pub fn find(
        &mut self,
        cx: &Context<'_>,
        symbol: Symbol,
        origin: Position,
        most: usize,
    ) -> Option<Future> {
        self.stack.clear();
        self.stack.push((symbol, origin));
        let mut future = None;
        while let Some(&(symbol, origin)) = self.stack.last() {
            if self.steps > most {
                return None;
            }
            future = self.get(symbol, origin).or_else(|| self.work_out(cx, symbol, origin));
            if future.is_some() {
                self.stack.pop();
            }
        }
        future
    }

    fn get(&mut self, symbol: Symbol, origin: Position) -> Option<Future> {
        let known = self.known.get(origin.index()).map_or(&[][..], Vec::as_slice);
        self.steps += Self::LOOKUP_STEPS + known.len() / 2;
        known.iter().find(|it| it.0 == symbol).map(|it| it.1)
    }

    /// Finds and keeps a future. If it needs earlier ones that are not known, they go on the stack instead.
    fn work_out(&mut self, cx: &Context<'_>, symbol: Symbol, origin: Position) -> Option<Future> {
        let (tables, requests, depth) = (cx.tables, cx.requests(origin), self.stack.len());
        let mut starts = (origin, Position::FIRST);
        self.parts.clear();
        self.seen.clear();
        self.seen.insert(symbol);
        self.pending.push(symbol);
        while let Some(completed) = self.pending.pop() {
            if completed == self.start && (self.is_search || origin == Position::FIRST) {
                self.parts.push(Part::Acceptance);
                starts.1 = origin;
            }
            for request in requests.get(tables, completed) {
                let (item, parent) = (request.key.item(), tables.lhs(request.key.item()));
                for earlier in request.origins().iter() {
                    let Some(future) = self.get(parent, earlier) else {
                        self.stack.push((parent, earlier));
                        continue;
                    };
                    self.parts.push(Part::Stored(item, future.shape));
                    starts = (starts.0.min(future.starts.0), starts.1.max(future.starts.1));
                }
            }
            let corners = tables.corners.get(completed.index());
            self.steps += Self::LOOKUP_STEPS + corners.len();
            for corner in
                corners.iter().filter(|it| requests.requested(tables).contains(it.premise))
            {
                let parent = tables.lhs(corner.advanced);
                self.parts.push(Part::Implied(corner.premise));
                self.pending.extend(self.seen.insert(parent).then_some(parent));
            }
        }
        self.steps += Self::LOOKUP_STEPS * self.parts.len();
        (self.stack.len() == depth).then(|| self.keep(symbol, origin, starts))
    }

    /// Keeps the future that has the `parts`.
    fn keep(&mut self, symbol: Symbol, origin: Position, starts: (Position, Position)) -> Future {
        self.parts.sort_unstable();
        self.parts.dedup();
        let shape = self.shapes.get(&self.parts[..]).copied().unwrap_or_else(|| {
            let shape = self.shapes.len() as u32;
            self.bytes += 64 + size_of_val(&self.parts[..]);
            self.shapes.insert(self.parts[..].into(), shape);
            shape
        });
        if let Some(more) = (origin.index() + 1).checked_sub(self.known.len()) {
            self.bytes += more * size_of::<Vec<()>>();
            self.known.resize_with(origin.index() + 1, Vec::new);
        }
        self.bytes += 4 * size_of::<(Symbol, Future)>();
        self.known[origin.index()].push((symbol, Future { shape, starts }));
        Future { shape, starts }
    }
}
