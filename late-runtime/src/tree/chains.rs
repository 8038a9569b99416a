//! Nodes that share a record.
//!
//! Most nodes of a real grammar's tree have one child, as in `(sum (product (atom x)))`, and the same few
//! chains of them come again and again. So a chain is listed once, and a record names its top.

use crate::base::{Limited, Memo, MemoKey, Meter, meter};
use late_grammar::tables::{Rule, Symbol, Tables};
use std::ops::Range;

/// What a node is.
///
/// ```text
/// | the rules | the symbols, for tokens | the links |
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Label(u32);

/// A node whose one child is in the same record.
#[derive(Clone, PartialEq, Eq)]
struct Link {
    rule: Rule,
    /// The rule's left side as users know it, which a pass over the nodes would otherwise look up.
    symbol: Symbol,
    /// Where [`Chains::labels`] has the chain that ends with it.
    chain: Range<u32>,
}

/// The links of one tree, in the order of their first use.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Chains {
    first_token: u32,
    first_link: u32,
    links: Vec<Link>,
    /// Each chain from the bottom up, where the label is a rule's or a token's.
    labels: Vec<Label>,
}

/// Finds a link by its child and its rule, while a tree is built.
pub(super) type LinkIndex = Memo<Label>;

impl Label {
    pub fn of_rule(rule: Rule) -> Self {
        Self(rule.0)
    }
}

impl Chains {
    /// Each link has a copy of the chain below it, so a longer one is cut.
    const LONGEST: usize = 32;

    pub fn new(tables: &Tables) -> Self {
        let first_token = tables.rules.len() as u32;
        let first_link = first_token + tables.symbols();
        Self { first_token, first_link, links: Vec::new(), labels: Vec::new() }
    }

    #[inline]
    pub fn token(&self, terminal: Symbol) -> Label {
        Label(self.first_token + terminal.0)
    }

    #[inline]
    pub fn is_token(&self, label: Label) -> bool {
        (self.first_token..self.first_link).contains(&label.0)
    }

    /// The rule of `label`, unless it is a token's.
    #[inline]
    pub fn rule(&self, label: Label) -> Option<Rule> {
        match self.link(label) {
            Some(link) => Some(link.rule),
            None => (label.0 < self.first_token).then_some(Rule(label.0)),
        }
    }

    /// Its nonterminal as users know it, or its terminal.
    #[inline]
    pub fn symbol(&self, tables: &Tables, label: Label) -> Symbol {
        match self.link(label) {
            Some(link) => link.symbol,
            None if label.0 < self.first_token => {
                tables.shown_as[tables.rules[label.0 as usize].lhs.index()]
            }
            None => Symbol(label.0 - self.first_token),
        }
    }

    /// The labels in a record from the bottom up to `top`.
    #[inline]
    pub fn up_to<'a>(&'a self, top: &'a Label) -> &'a [Label] {
        match self.link(*top) {
            Some(Link { chain, .. }) => &self.labels[chain.start as usize..chain.end as usize],
            None => std::slice::from_ref(top),
        }
    }

    /// The child of `label`, if that is a link.
    #[inline]
    pub fn below(&self, label: Label) -> Option<Label> {
        self.link(label).map(|link| self.labels[link.chain.end as usize - 2])
    }

    /// The link for `rule` above `child`, unless that chain is full.
    #[inline(always)]
    pub fn above(
        &mut self,
        tables: &Tables,
        index: &mut LinkIndex,
        child: Label,
        rule: Rule,
        meter: &mut Meter,
    ) -> Limited<Option<Label>> {
        let key = MemoKey::pair(rule.0, child.0);
        if let Some(link) = index.get(key) {
            return Ok(Some(link));
        }
        Ok(self.add_link(tables, child, rule, meter)?.map(|link| index.insert(key, link)))
    }

    #[inline(never)]
    fn add_link(
        &mut self,
        tables: &Tables,
        child: Label,
        rule: Rule,
        meter: &mut Meter,
    ) -> Limited<Option<Label>> {
        let below = self.up_to(&child).len();
        if below == Self::LONGEST {
            return Ok(None);
        }
        let (link, start) = (Label(self.first_link + self.links.len() as u32), self.labels.len());
        match self.link(child).map(|link| link.chain.start as usize) {
            Some(first) => self.labels.extend_from_within(first..first + below),
            None => self.labels.push(child),
        }
        self.labels.push(link);
        let end = meter::index(self.labels.len())?;
        let symbol = self.symbol(tables, Label::of_rule(rule));
        self.links.push(Link { rule, symbol, chain: start as u32..end });
        meter.spend(below, size_of_val(&self.labels[start..]) + 4 * size_of::<Link>())?;
        Ok(Some(link))
    }

    /// How many links there are.
    pub fn links(&self) -> usize {
        self.links.len()
    }

    /// Which of them `label` is, if any.
    #[inline(always)]
    pub fn link_index(&self, label: Label) -> Option<usize> {
        label.0.checked_sub(self.first_link).map(|index| index as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.links[..]) + size_of_val(&self.labels[..])
    }

    #[inline]
    fn link(&self, label: Label) -> Option<&Link> {
        self.links.get(self.link_index(label)?)
    }
}
