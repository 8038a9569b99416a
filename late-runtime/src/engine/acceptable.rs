//! Expected sets that are not spelled out.
//!
//! One predicted nonterminal can stand for a whole dictionary. The lexer asks only about the few
//! terminals that match its text, so they are listed only for an error or for the user.

use super::nonterminals::NonterminalsRef;
use super::predict;
use crate::base::{Expected, Limited, Meter};
use late_grammar::tables::{DottedRule, Symbol, Tables};
use std::cell::Cell;

/// What the items of one position wait for, if every token had the same outlook.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Awaited {
    /// What those that began earlier wait for.
    stored: Expected,
    /// The words of the set of predicted nonterminals, or none if `stored` has everything.
    predicted: Vec<usize>,
}

impl From<Expected> for Awaited {
    fn from(stored: Expected) -> Self {
        Self { stored, predicted: Vec::new() }
    }
}

impl Awaited {
    /// For the stored `items`, and those that `predicted` implies. The input may `end` there, or not.
    pub fn new(
        tables: &Tables,
        items: impl Iterator<Item = DottedRule>,
        predicted: NonterminalsRef<'_>,
        end: bool,
        meter: &mut Meter,
    ) -> Limited<Self> {
        let mut steps = 1 + predicted.0.len();
        let terminals = predict::terminals(tables, items.inspect(|_| steps += 1)).collect();
        meter.work(steps)?;
        Ok(Self { stored: Expected::new(terminals, end), predicted: predicted.0.to_vec() })
    }

    fn has(&self, tables: &Tables, terminal: Symbol, steps: &Cell<usize>) -> bool {
        let corners =
            if self.predicted.is_empty() { &[] } else { tables.corners.get(terminal.index()) };
        steps.update(|steps| steps + 1 + corners.len());
        self.stored.has(terminal)
            || corners.iter().any(|it| NonterminalsRef(&self.predicted).contains(it.premise))
    }

    /// In no order, and with repeats.
    fn terminals(&self, tables: &Tables, steps: &Cell<usize>) -> impl Iterator<Item = Symbol> {
        let implied = predict::predicted_items(tables, NonterminalsRef(&self.predicted));
        let implied = implied.inspect(|_| steps.update(|steps| steps + 1));
        self.stored.terminals.iter().copied().chain(predict::terminals(tables, implied))
    }
}

/// What may come at one position.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Acceptable {
    /// Where every guard holds, the most can come.
    most: Awaited,
    /// By ascending case: what can come if its guards fail. A terminal is judged by its own case.
    cases: Vec<(u32, Awaited)>,
}

impl Acceptable {
    /// Puts together what `in_case` says is awaited in each case that matters.
    pub(super) fn new(
        tables: &Tables,
        guarded: &mut Guarded,
        meter: &mut Meter,
        mut in_case: impl FnMut(u32, &mut Meter) -> Limited<Awaited>,
    ) -> Limited<Self> {
        let (most, mut cases, steps) = (in_case(0, meter)?, Vec::new(), Cell::new(0));
        for alike in guarded.get(tables, &steps).chunk_by(|a, b| a.0 == b.0) {
            if alike.iter().any(|&(_, terminal)| most.has(tables, terminal, &steps)) {
                cases.push((alike[0].0, in_case(alike[0].0, meter)?));
            }
        }
        meter.work(steps.get())?;
        Ok(Self { most, cases })
    }

    /// Whether `terminal` may come. Adds to `steps`, which the caller owes to the meter.
    pub fn has(&self, tables: &Tables, terminal: Symbol, steps: &Cell<usize>) -> bool {
        self.most.has(tables, terminal, steps) && self.passes_guards(tables, terminal, steps)
    }

    fn passes_guards(&self, tables: &Tables, terminal: Symbol, steps: &Cell<usize>) -> bool {
        let found = self.cases.binary_search_by_key(&case_of(tables, terminal), |it| it.0);
        found.ok().is_none_or(|index| self.cases[index].1.has(tables, terminal, steps))
    }

    fn terminals(&self, tables: &Tables, steps: &Cell<usize>) -> impl Iterator<Item = Symbol> {
        self.most.terminals(tables, steps).filter(|&it| self.passes_guards(tables, it, steps))
    }

    /// Whether nothing may come, not even the end of the input.
    pub fn is_empty(&self, tables: &Tables, meter: &mut Meter) -> Limited<bool> {
        let steps = Cell::new(0);
        let is_empty = !self.most.stored.end && self.terminals(tables, &steps).next().is_none();
        meter.work(steps.get()).map(|()| is_empty)
    }

    pub fn spell_out(&self, tables: &Tables, meter: &mut Meter) -> Limited<Expected> {
        let steps = Cell::new(0);
        let terminals: Vec<_> = self.terminals(tables, &steps).collect();
        meter.work(steps.get() + terminals.len())?;
        Ok(Expected::new(terminals, self.most.stored.end))
    }
}

/// The terminals that fail some guard, sorted by their cases. They are found when first needed.
#[derive(Clone, Default)]
pub(super) struct Guarded(Option<Vec<(u32, Symbol)>>);

impl Guarded {
    fn get(&mut self, tables: &Tables, steps: &Cell<usize>) -> &[(u32, Symbol)] {
        if !tables.has_guards() {
            return &[];
        }
        self.0.get_or_insert_with(|| {
            let terminals = tables.nonterminals..tables.symbols();
            steps.update(|steps| steps + terminals.len());
            let cases = terminals.map(Symbol).map(|it| (case_of(tables, it), it));
            let mut guarded: Vec<_> = cases.filter(|&(case, _)| case != 0).collect();
            guarded.sort_unstable();
            guarded
        })
    }
}

fn case_of(tables: &Tables, terminal: Symbol) -> u32 {
    tables.outlook(tables.class_of(terminal)).case()
}
