//! Gives each element one symbol, with a helper for each distinct group, option and repetition.

use super::draft::TooLarge;
use super::helpers::{Helper, Items};
use super::{Lowering, Step};
use crate::bnf::Role;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Element, ElementKind, Repeat};
use crate::tables::Symbol;
use rustc_hash::FxHashSet;

/// Where an element stands.
#[derive(Clone, Copy)]
pub struct Site {
    /// The written nonterminal.
    pub owner: Symbol,
    pub is_tight: bool,
    pub span: Span,
}

/// A helper's rules.
type Rules = Vec<(Vec<Symbol>, Step)>;

impl Items {
    /// The rule that adds an item to `list`. Left recursion keeps the chart linear.
    fn after(&self, list: Symbol) -> (Vec<Symbol>, Step) {
        let mut rhs: Vec<_> = [list].into_iter().chain(self.separator).collect();
        let start = rhs.len();
        rhs.extend(&self.item);
        (rhs, Step::NextItem { start })
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn sequence(
        &mut self,
        elements: &'a [Element],
        site: Site,
    ) -> Result<Vec<Symbol>, TooLarge> {
        let mut symbols = Vec::with_capacity(elements.len());
        for element in elements {
            symbols.push(self.element(element, site)?);
        }
        Ok(symbols)
    }

    pub(super) fn element(&mut self, element: &'a Element, site: Site) -> Result<Symbol, TooLarge> {
        let span = element.span;
        let site = Site { span, ..site };
        let helper = match &element.kind {
            ElementKind::Name(name) => {
                return Ok(self.parameter(name, site)?.unwrap_or_else(|| self.name(name, span)));
            }
            ElementKind::Call(call) => return self.call(call, site),
            ElementKind::Literal { text, ignore_case } => {
                return Ok(self.literal(text, *ignore_case, span));
            }
            ElementKind::Range(first, last) => return Ok(self.range(*first, *last, span)),
            ElementKind::Group(alternatives) => self.group(alternatives, site)?,
            ElementKind::Optional(inner) => {
                let item = self.unwrapped(inner, site)?;
                self.check_repeatable(&item, site);
                Helper::Optional(item)
            }
            ElementKind::Guard(operand) => return self.guard(operand, site),
            ElementKind::Repeat(repeat) => self.repeat(repeat, site)?,
        };
        self.remembered(helper, site)
    }

    /// The symbol for `helper`, which templates can then look into.
    fn remembered(&mut self, helper: Helper, site: Site) -> Result<Symbol, TooLarge> {
        let meaning = (!site.is_tight && !self.templates.is_empty()).then(|| helper.clone());
        let symbol = self.helper(helper, site)?;
        meaning.into_iter().for_each(|helper| self.helpers.remember(symbol, helper));
        Ok(symbol)
    }

    /// A helper for `literal`, which is then not left out of values.
    pub(super) fn valued(&mut self, literal: Symbol, site: Site) -> Result<Symbol, TooLarge> {
        self.remembered(Helper::Valued(literal), site)
    }

    /// What `argument` would be if it were written at the tight `site`.
    pub(super) fn tightened(&mut self, argument: Symbol, site: Site) -> Result<Symbol, TooLarge> {
        if let Some(&twin) = self.helpers.tightened.get(&argument) {
            return Ok(twin);
        }
        let Some(mut helper) = self.helpers.meaning(argument).cloned() else { return Ok(argument) };
        for part in helper.parts_mut() {
            *part = self.tightened(*part, site)?;
        }
        let twin = self.helper(helper, site)?;
        self.helpers.tightened.insert(argument, twin);
        Ok(twin)
    }

    /// The symbols of a group that is one sequence, which spares it a helper; else its one symbol.
    fn unwrapped(&mut self, element: &'a Element, site: Site) -> Result<Vec<Symbol>, TooLarge> {
        match &element.kind {
            ElementKind::Group(group) if group.len() == 1 && !group[0].is_empty() => {
                self.sequence(&group[0], site)
            }
            _ => Ok(vec![self.element(element, site)?]),
        }
    }

    fn group(&mut self, alternatives: &'a [Vec<Element>], site: Site) -> Result<Helper, TooLarge> {
        let (mut distinct, mut seen) = (Vec::new(), FxHashSet::default());
        for elements in alternatives {
            let rhs = self.sequence(elements, site)?;
            if seen.insert(rhs.clone()) {
                distinct.push(rhs);
            } else {
                let span = match (elements.first(), elements.last()) {
                    (Some(first), Some(last)) => Span { end: last.span.end, ..first.span },
                    _ => site.span,
                };
                self.warn_repeated("this group", &rhs, span, false);
            }
        }
        Ok(Helper::Group(distinct))
    }

    fn repeat(&mut self, repeat: &'a Repeat, site: Site) -> Result<Helper, TooLarge> {
        let (mut min, mut max) = (repeat.min, repeat.max);
        let (largest, limit) = (max.unwrap_or(min), self.limits.repeat);
        if largest < min || largest > limit {
            self.diagnostics.push(if largest < min {
                let message = format!("this repeats at least {min} times, but at most {largest}");
                Diagnostic::error(site.span, message)
            } else {
                let message = format!("the count {largest} is over the `repeat` limit of {limit}");
                Diagnostic::limit(site.span, message)
            });
            (min, max) = (1, None);
        }
        // Each link of a chain spells out the item, so a long chain gets it as one symbol.
        let item = match largest {
            0 | 1 => self.unwrapped(&repeat.element, site)?,
            _ => vec![self.element(&repeat.element, site)?],
        };
        self.check_repeatable(&item, site);
        let separator = repeat.separator.as_ref().map(|between| self.element(between, site));
        let items = Items { item, separator: separator.transpose()?, is_lazy: repeat.is_lazy };
        let trailing = repeat.trailing && items.separator.is_some();
        Ok(Helper::Repeat { items, min, max, trailing })
    }

    /// The symbol for `helper`. Those that it uses are made first, and so have lower numbers.
    fn helper(&mut self, helper: Helper, site: Site) -> Result<Symbol, TooLarge> {
        let key = (helper, site.is_tight);
        if let Some(&symbol) = self.helpers.symbols.get(&key) {
            return Ok(symbol);
        }
        let helper = &key.0;
        let mut rules = match helper {
            Helper::Group(group) if group.len() == 1 && group[0].len() == 1 => {
                return Ok(group[0][0]);
            }
            Helper::Group(group) => group.iter().map(|rhs| (rhs.clone(), Step::Group)).collect(),
            Helper::Valued(literal) => vec![(vec![*literal], Step::Group)],
            Helper::Optional(rhs) => vec![(Vec::new(), Step::Absent), (rhs.clone(), Step::Present)],
            Helper::Repeat { items, min, max, trailing: false }
                if *min > 0 && *max == Some(*min) =>
            {
                return self.exactly(items, *min, site);
            }
            Helper::Repeat { items, min, max, trailing } => {
                self.repetition(items, *min, *max, *trailing, site)?
            }
        };
        let symbol = self.new_helper(helper, site);
        if let Helper::Repeat { items, min, max: None, trailing: false } = helper
            && (*min > 0 || items.separator.is_none())
        {
            rules.push(items.after(symbol));
            self.draft.lazy.extend(items.is_lazy.then_some(symbol));
        }
        for (rhs, step) in rules {
            self.draft.add_hidden(symbol, rhs, step, site.is_tight)?;
        }
        self.helpers.symbols.insert(key, symbol);
        Ok(symbol)
    }

    /// The rules of a repetition, but for the one by which it extends itself.
    fn repetition(
        &mut self,
        items: &Items,
        min: u32,
        max: Option<u32>,
        trailing: bool,
        site: Site,
    ) -> Result<Rules, TooLarge> {
        let mut rules = if min == 0 { vec![(Vec::new(), Step::NoItems)] } else { Rules::new() };
        let least = min.max(1);
        match (max, items.separator) {
            (Some(0), _) => {}
            // No separator may stand before the first item, or in an empty list.
            (_, Some(separator)) if min == 0 || trailing => {
                let filled =
                    Helper::Repeat { items: items.clone(), min: least, max, trailing: false };
                let filled = self.helper(filled, site)?;
                rules.push((vec![filled], Step::Forward));
                rules.extend(trailing.then(|| (vec![filled, separator], Step::Forward)));
            }
            (Some(max), _) => {
                for count in least..=max {
                    rules.push((vec![self.exactly(items, count, site)?], Step::Forward));
                }
            }
            (None, _) if min == 0 => {}
            (None, _) if min == 1 => rules.push((items.item.clone(), Step::FirstItem)),
            (None, _) => rules.push((vec![self.exactly(items, min, site)?], Step::Forward)),
        }
        Ok(rules)
    }

    /// The helper for exactly `count` items, where `count` is not 0.
    fn exactly(&mut self, items: &Items, count: u32, site: Site) -> Result<Symbol, TooLarge> {
        let key = (items.clone(), site.is_tight);
        let mut chain = self.helpers.chains.remove(&key).unwrap_or_default();
        for min in chain.len() as u32 + 1..=count {
            let link =
                Helper::Repeat { items: items.clone(), min, max: Some(min), trailing: false };
            let symbol = self.new_helper(&link, site);
            let (rhs, step) = match chain.last() {
                Some(&shorter) => items.after(shorter),
                None => (items.item.clone(), Step::FirstItem),
            };
            self.draft.add_hidden(symbol, rhs, step, site.is_tight)?;
            chain.push(symbol);
        }
        let symbol = chain[count as usize - 1];
        self.helpers.chains.insert(key, chain);
        Ok(symbol)
    }

    fn new_helper(&mut self, helper: &Helper, site: Site) -> Symbol {
        let name = helper.name(&self.draft);
        self.draft.nonterminal(name, site.span, Role::Helper(site.owner))
    }
}
