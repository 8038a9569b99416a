//! What is still open after the first tokens of an input, for error recovery and for messages.

use super::digest::Digester;
use super::late::Late;
use super::recognizer::{Recognizer, Stop, Stoppable};
use super::{Job, Purpose, Tuning, View};
use crate::base::{Limited, Meter, Position};
use late_grammar::tables::{Class, DottedRule, Symbol, Tables};
use rustc_hash::FxHashSet;

/// A completion that finishes more items than this is not followed further.
const MOST_FOLLOWED: usize = 8;

/// An item that has consumed tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Begun {
    pub item: DottedRule,
    pub origin: Position,
}

/// What a token or a completion leads to. Chains of completions are followed to their ends. Where they
/// fan out, as in an ambiguous input, finished items are left for the caller, who can share their work.
#[derive(Default)]
pub(crate) struct Resumed {
    /// Sorted.
    pub items: Vec<Begun>,
    /// Whether the start symbol is completed from the first position.
    pub is_whole: bool,
}

/// A chart of the beginning of an input or, if that is long, of its digest. It is always pruned LATE's,
/// with the default thresholds, so that what is read from it does not depend on a parser's options.
#[derive(Clone)]
pub(crate) struct Past {
    late: Box<Late>,
    start: Symbol,
    classes: Vec<Class>,
    digester: Digester,
    /// The most steps that one token has taken.
    pub heaviest: usize,
}

impl Past {
    pub fn new(tables: &Tables, Job { start, memory, .. }: Job) -> Self {
        let mut late = Box::<Late>::default();
        late.prunes = true;
        late.begin(tables, Job { purpose: Purpose::Incremental, start, memory, ..Job::default() });
        Self {
            late,
            start,
            classes: Vec::new(),
            digester: Digester::new(start, Tuning::DIGEST_STRIDE),
            heaviest: 0,
        }
    }

    pub fn start(&self) -> Symbol {
        self.start
    }

    pub fn bytes(&self) -> usize {
        self.late.bytes() + self.digester.bytes()
    }

    /// The number of tokens taken.
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// At most as many tokens as `classes`, which an engine has taken before, with the same future.
    pub fn digest(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Limited<Vec<Class>> {
        if classes.len() < Tuning::DIGEST_FROM {
            return Ok(classes.to_vec());
        }
        self.digester.digest(tables, classes, meter)
    }

    /// Makes it the chart of `classes`, which an engine has taken before.
    pub fn go_to(&mut self, tables: &Tables, classes: &[Class], meter: &mut Meter) -> Limited<()> {
        let classes = &self.digest(tables, classes, meter)?;
        let shared = self.classes.iter().zip(classes).take_while(|(old, new)| old == new).count();
        self.truncate(tables, shared, meter);
        for &class in &classes[shared..] {
            let is_taken = self.push(tables, class, meter)?;
            debug_assert!(is_taken);
        }
        meter.work(shared / 8)
    }

    /// Takes a token of `class`, if anything can scan it.
    pub fn push(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Limited<bool> {
        let started = meter.steps();
        let is_taken = limited(self.late.push(tables, class, meter))?;
        self.heaviest = self.heaviest.max(meter.steps() - started);
        self.classes.extend(is_taken.then_some(class));
        Ok(is_taken)
    }

    /// Forgets all but the first `len` tokens.
    pub fn truncate(&mut self, tables: &Tables, len: usize, meter: &mut Meter) {
        if len < self.classes.len() {
            let held = self.late.bytes();
            self.classes.truncate(len);
            self.late.rewind(tables, &self.classes);
            meter.release(held - self.late.bytes());
        }
    }

    /// What the last token has led to; `None` if there is no token.
    pub fn latest(&self, tables: &Tables, meter: &mut Meter) -> Limited<Option<Resumed>> {
        let Some(class) = self.classes.last() else { return Ok(None) };
        let position = Position::new(self.len() - 1);
        let scanned = tables.classes.get(class.index()).iter().map(|&it| (it, position));
        self.follow(tables, scanned.collect(), meter).map(Some)
    }

    /// What completing `symbol` from `origin` would lead to.
    pub fn resumed(
        &self,
        tables: &Tables,
        symbol: Symbol,
        origin: Position,
        meter: &mut Meter,
    ) -> Limited<Resumed> {
        self.follow(tables, vec![(symbol, origin)], meter)
    }

    fn follow(
        &self,
        tables: &Tables,
        mut pending: Vec<(Symbol, Position)>,
        meter: &mut Meter,
    ) -> Limited<Resumed> {
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let (mut resumed, mut finished) = (Resumed::default(), Vec::new());
        while let Some((symbol, position)) = pending.pop() {
            resumed.is_whole |= symbol == self.start && position == Position::FIRST;
            let mut steps = 1;
            self.late.columns().advance(tables, symbol, position, |item, origin| {
                let list =
                    if tables.is_finished(item) { &mut finished } else { &mut resumed.items };
                list.push(Begun { item, origin });
                steps += 4;
            });
            if finished.len() > MOST_FOLLOWED {
                resumed.items.append(&mut finished);
            }
            let completed =
                finished.drain(..).map(|it| (tables.dotted[it.item.index()].symbol, it.origin));
            pending.extend(completed.filter(|&it| seen.insert(it)));
            meter.work(steps)?;
        }
        resumed.items.sort_unstable();
        resumed.items.dedup();
        Ok(resumed)
    }

    /// The symbols that items wait for after `classes`, without those that they only predict.
    pub fn awaited(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Limited<Vec<Symbol>> {
        self.go_to(tables, classes, meter)?;
        let Some(Resumed { items: mut pending, .. }) = self.latest(tables, meter)? else {
            return Ok(vec![self.start]);
        };
        let (mut seen, mut symbols) = (FxHashSet::default(), Vec::new());
        while let Some(Begun { item, origin }) = pending.pop() {
            let dotted = tables.dotted[item.index()];
            if !seen.insert((item, origin)) {
                continue;
            } else if tables.is_finished(item) {
                pending.extend(self.resumed(tables, dotted.symbol, origin, meter)?.items);
                continue;
            }
            symbols.push(dotted.symbol);
            if tables.can_be_empty(dotted.symbol, Default::default()) {
                pending.push(Begun { item: dotted.advanced, origin });
            }
            meter.work(4)?;
        }
        Ok(symbols)
    }
}

fn limited<T>(result: Stoppable<T>) -> Limited<T> {
    result.map_err(|stop| match stop {
        Stop::Limit(limit) => limit,
        Stop::OverBudget(_) => unreachable!("LATE has no budget"),
    })
}
