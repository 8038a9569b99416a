//! Derivation → tree, as a shift-reduce parser would build it.

use super::chains::{Chains, Label, LinkIndex};
use super::helpers::{HelperRules, is_helper};
use super::{Record, Tree};
use crate::base::{Limited, Meter, Position, Stored, meter, relay};
use crate::forest::{Derivation, Reduction};
use crate::input::{Span, Tokens};
use late_grammar::tables::{Class, DottedRule, Rule, RuleInfo, Symbol, Tables};
use std::ops::Range;
use std::sync::OnceLock;

/// A symbol on the stack: where its tokens begin, and its records.
#[derive(Clone, Copy)]
pub(super) struct Shifted {
    pub start: Position,
    pub record: u32,
}

/// What the unit rules of one of the derivation's chains last did to a record, to be done again at once.
#[derive(Clone)]
struct Climb {
    /// How many rules they were: a chain's first may have been taken apart.
    units: usize,
    from: Label,
    to: Label,
    links: usize,
    /// The bytes of [`HelperRules`] that they added.
    helpers: Range<usize>,
}

/// A tree while it grows.
pub(crate) struct Builder<'a> {
    tokens: &'a Tokens<'a>,
    pub(super) tables: &'a Tables,
    first_finished: u32,
    pub meter: &'a mut Meter,
    pub(super) records: Vec<Record>,
    pub(super) chains: Chains,
    pub(super) link_index: LinkIndex,
    /// By chain of the derivation.
    climbs: Vec<Option<Climb>>,
    /// How many nodes share their child's record.
    pub(super) links: usize,
    pub(super) helper_rules: HelperRules,
    log2_probability: f64,
    pub(super) stack: Vec<Shifted>,
    pub(super) position: Position,
    /// The places on the stack of the tokens that match several terminals. A parent's rule says which.
    pub(super) unsettled: Vec<u32>,
}

impl<'t> Tree<'t> {
    /// The tree of a `derivation` that begins at the position `origin`.
    pub(crate) fn new(
        tokens: &Tokens<'t>,
        origin: Position,
        Derivation { reductions, chains }: &Derivation,
        meter: &mut Meter,
    ) -> Limited<Self> {
        let about = reductions.len() + reductions[0].end.since(origin);
        let mut builder = Builder::new(tokens, origin, about, meter);
        builder.extend((reductions, chains))?;
        builder.finish(tokens, origin)
    }
}

impl<'a> Builder<'a> {
    /// For `about` so many records, from the position `origin` on.
    pub fn new(
        tokens: &'a Tokens<'a>,
        origin: Position,
        about: usize,
        meter: &'a mut Meter,
    ) -> Self {
        let (tables, mut records) = (tokens.grammar.tables(), Vec::new());
        meter::reserve(&mut records, about);
        Self {
            tokens,
            tables,
            first_finished: tables.first_finished(),
            meter,
            records,
            chains: Chains::new(tables),
            link_index: LinkIndex::for_about(tokens.len() / 2),
            climbs: Vec::new(),
            links: 0,
            helper_rules: HelperRules::default(),
            log2_probability: 0.0,
            stack: Vec::with_capacity(32),
            position: origin,
            unsettled: Vec::new(),
        }
    }

    /// Makes `reductions`, from the last to the first. All calls have the same `chains`, or more.
    pub fn extend(&mut self, (reductions, chains): (&[Reduction], &[Vec<Rule>])) -> Limited<()> {
        let about =
            reductions.len() + reductions.first().map_or(0, |it| it.end.since(self.position));
        self.meter.spend(about, about * size_of::<Record>())?;
        for &Reduction { rule, end } in reductions.iter().rev() {
            self.shift_up_to(end);
            self.take(rule, chains)?;
        }
        Ok(())
    }

    /// See [`relay::touch`].
    pub fn touch_room(&mut self, progress: (usize, usize)) {
        relay::touch(&mut self.records, progress);
    }

    /// The tree, once its root has been reduced. `tokens` and `origin` are those that it began with.
    pub fn finish<'t>(self, tokens: &Tokens<'t>, origin: Position) -> Limited<Tree<'t>> {
        let Self { records, chains, links, helper_rules, log2_probability, position, .. } = self;
        meter::index(records.len())?;
        Ok(Tree {
            grammar: tokens.grammar.clone(),
            text: Stored::Borrowed(tokens.text),
            text_start: 0,
            len: records.len() + links,
            records,
            chains,
            helper_rules,
            parents: OnceLock::new(),
            log2_probability,
            marks: tokens.marks.clone(),
            is_whole: origin == Position::FIRST && position == tokens.end(),
        })
    }

    /// Reduces by `rule`, which may be one of `chains`.
    #[inline(always)]
    pub(super) fn take(&mut self, rule: Rule, chains: &[Vec<Rule>]) -> Limited<()> {
        let Some(chain) = Derivation::chain(self.tables, rule) else { return self.reduce(rule) };
        let mut units = &chains[chain][..];
        if self.tables.rules[units[0].index()].len != 1 || self.is_top_unsettled() {
            self.reduce(units[0])?;
            units = &units[1..];
        }
        self.climb(units, chain)
    }

    #[inline(always)]
    pub(super) fn shift_up_to(&mut self, end: Position) {
        let (tables, list) = (self.tables, &*self.tokens.list);
        for start in self.position.up_to(end) {
            let terminal = match list.classes[start.index()] {
                class @ Class(alone) if class < tables.empty_class() => {
                    Symbol(tables.nonterminals + alone)
                }
                class => {
                    let terminals = tables.classes.get(class.index());
                    self.unsettled.extend((terminals.len() > 1).then_some(self.stack.len() as u32));
                    terminals[0]
                }
            };
            self.stack.push(Shifted { start, record: self.records.len() as u32 });
            let (label, bytes) = (self.chains.token(terminal), list.spans[start.index()]);
            self.records.push(Record { label, size_or_token: 0, end: start.next(), bytes });
        }
        self.position = end;
    }

    #[inline(always)]
    pub(super) fn reduce(&mut self, rule: Rule) -> Limited<()> {
        let (tables, end) = (self.tables, self.position);
        let info = tables.rules[rule.index()];
        if info.len == 0 {
            self.stack.push(Shifted { start: end, record: self.records.len() as u32 });
        } else {
            let base = self.stack.len() - info.len as usize;
            let (mut item, mut at) = (DottedRule(self.first_finished + rule.0), self.stack.len());
            while let Some(place) = self.unsettled.pop_if(|place| *place as usize >= base) {
                while at > place as usize {
                    (item, at) = (tables.dotted[item.index()].previous, at - 1);
                }
                let record = self.stack[at].record as usize;
                self.records[record].label = self.chains.token(tables.dotted[item.index()].symbol);
            }
            self.stack.truncate(base + 1);
        }
        self.log2_probability += tables.log2_weight(rule);
        if info.alternative == RuleInfo::HIDDEN {
            if is_helper(tables, info.lhs) {
                self.helper_rules.push(tables, info.lhs, rule);
            }
            return Ok(());
        }
        if let Some(child) = self.lone_label()
            && let Some(link) =
                self.chains.above(tables, &mut self.link_index, child, rule, self.meter)?
        {
            self.relabel(link, 1);
            return Ok(());
        }
        let first = self.stack[self.stack.len() - 1];
        let size = self.records.len() as u32 - first.record + 1;
        let bytes = self.tokens.span(first.start, end);
        // The empty nodes that lead it move past the skipped text before it.
        let descendants = self.records[first.record as usize..].iter_mut();
        for empty in descendants.take_while(|record| record.bytes.start < bytes.start) {
            empty.bytes = Span { start: bytes.start, end: bytes.start };
        }
        self.records.push(Record { label: Label::of_rule(rule), size_or_token: size, end, bytes });
        Ok(())
    }

    /// Reduces by `units` in turn, unless that would only repeat what was last done for this `chain`.
    #[inline(always)]
    fn climb(&mut self, units: &[Rule], chain: usize) -> Limited<()> {
        match self.climbs.get(chain) {
            Some(Some(Climb { units: len, from, to, links, helpers }))
                if self.lone_label() == Some(*from) && *len == units.len() =>
            {
                let helpers = helpers.clone();
                self.relabel(*to, *links);
                if helpers.start < helpers.end {
                    self.helper_rules.repeat(helpers.clone());
                    self.meter.spend(0, helpers.len())?;
                }
            }
            _ => {
                if let Some(climb) = self.climb_by_steps(units)? {
                    self.climbs.resize(self.climbs.len().max(chain + 1), None);
                    self.climbs[chain] = Some(climb);
                }
            }
        }
        Ok(())
    }

    /// Reduces by `units` in turn, and returns what that did, if it can be done again at once.
    #[inline(never)]
    fn climb_by_steps(&mut self, units: &[Rule]) -> Limited<Option<Climb>> {
        let (from, records) = (self.lone_label(), self.records.len());
        let (links, helpers) = (self.links, self.helper_rules.bytes());
        units.iter().try_for_each(|&rule| self.reduce(rule))?;
        self.meter.spend(units.len(), (self.records.len() - records) * size_of::<Record>())?;
        // Weights are summed one by one, so that rounding does not depend on the engine.
        let can_repeat = self.records.len() == records && self.tables.log2_weights.is_empty();
        Ok(from.filter(|_| can_repeat).map(|from| Climb {
            units: units.len(),
            from,
            to: self.records[records - 1].label,
            links: self.links - links,
            helpers: helpers..self.helper_rules.bytes(),
        }))
    }

    #[inline(always)]
    fn is_top_unsettled(&self) -> bool {
        self.unsettled.last().is_some_and(|&place| place as usize + 1 == self.stack.len())
    }

    /// The label of the last record, if that heads all of the top symbol's.
    #[inline(always)]
    fn lone_label(&self) -> Option<Label> {
        let (last, first) = (self.records.last()?, self.stack.last()?.record);
        (last.size() == self.records.len() as u32 - first).then_some(last.label)
    }

    /// Gives the last record a `label` that is so many `links` higher.
    #[inline(always)]
    fn relabel(&mut self, label: Label, links: usize) {
        let last = self.records.len() - 1;
        self.records[last].label = label;
        self.links += links;
    }
}
