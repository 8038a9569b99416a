//! One derivation, straight from the chart: from the root down, and from the right to the left.
//!
//! Most of a real grammar's derivation is chains of unit rules. The first derivation takes each
//! chain as one step, and works it out only once for all the stretches that have the same finished rules.

use super::choices::{Choices, Label, Node};
use super::exits::Choice;
use crate::base::{Limited, Memo, MemoKey, Position, meter};
pub(crate) use crate::engine::Reduction;
use late_grammar::tables::{DottedRule, Flags, Rule, Symbol, Tables};
use std::ops::Range;

/// A rightmost derivation.
#[derive(Debug, Default)]
pub(crate) struct Derivation {
    /// Read backwards, they are those that a shift-reduce parser would make. A rule whose number is past
    /// the grammar's stands for a chain.
    pub reductions: Vec<Reduction>,
    /// Each is some rule, and then one or more unit rules above it.
    pub chains: Vec<Vec<Rule>>,
}

impl Derivation {
    /// Which chain `rule` stands for, if any.
    #[inline(always)]
    pub fn chain(tables: &Tables, rule: Rule) -> Option<usize> {
        rule.index().checked_sub(tables.rules.len())
    }

    /// The rules that `rule` stands for among `chains`, from the bottom up.
    #[inline(always)]
    pub fn unfold<'a>(tables: &Tables, chains: &'a [Vec<Rule>], rule: &'a Rule) -> &'a [Rule] {
        Self::chain(tables, *rule).map_or(std::slice::from_ref(rule), |chain| &chains[chain])
    }

    /// Its reductions as a shift-reduce parser would make them, with the chains unfolded.
    pub fn in_order<'a>(&'a self, tables: &'a Tables) -> impl Iterator<Item = Reduction> {
        self.reductions.iter().rev().flat_map(|Reduction { rule, end }| {
            let rules = Self::unfold(tables, &self.chains, rule);
            rules.iter().map(|&rule| Reduction { rule, end: *end })
        })
    }
}

impl From<Vec<Reduction>> for Derivation {
    fn from(reductions: Vec<Reduction>) -> Self {
        Self { reductions, chains: Vec::new() }
    }
}

/// How a symbol is derived as far as its unit rules go.
#[derive(Clone, Copy)]
struct Descent {
    /// The rule or the chain for all of that.
    whole: Rule,
    /// The rule at its bottom, with the dot before the `tokens` that it ends with.
    item: DottedRule,
    tokens: u32,
}

impl Descent {
    #[inline(always)]
    fn new(tables: &Tables, whole: Rule, bottom: Rule) -> Self {
        let (mut item, mut tokens) = (tables.finished_item(bottom), 0);
        loop {
            let before = tables.dotted[item.index()].previous;
            match tables.dotted.get(before.index()) {
                Some(last) if tables.is_terminal(last.symbol) => {
                    (item, tokens) = (before, tokens + 1)
                }
                _ => return Self { whole, item, tokens },
            }
        }
    }
}

/// Decides wherever a node can be derived in several ways.
pub(crate) trait Chooser {
    /// What the chooser wants to know of the symbol nodes above a choice.
    type Context: Copy;
    /// Whether it makes the same choice everywhere, and need not be told of every node.
    const IS_CONSTANT: bool = false;

    /// The context inside the symbol `node`, whose parent's is `outer`.
    fn enter(&mut self, outer: Option<Self::Context>, node: Node) -> Self::Context;

    /// Picks one of `count` choices, of which there are at least two.
    fn choose(&mut self, context: Self::Context, count: usize) -> usize;

    /// Whether to go on without deriving the symbol `node`, after so many `reductions`.
    #[inline(always)]
    fn leaves_out(&mut self, _node: Node, _reductions: usize) -> bool {
        false
    }
}

/// Always the first choice.
#[derive(Default)]
pub(crate) struct First {
    /// Whether there was another anywhere, which is so exactly if the input is ambiguous.
    pub had_choice: bool,
}

impl Chooser for First {
    type Context = ();
    const IS_CONSTANT: bool = true;

    #[inline]
    fn enter(&mut self, _: Option<()>, _: Node) {}

    fn choose(&mut self, (): (), _: usize) -> usize {
        self.had_choice = true;
        0
    }
}

/// A derivation while it grows, with what can serve again for a further node.
pub(crate) struct Deriver<Context> {
    pub derivation: Derivation,
    descents: Memo<Option<Descent>>,
    /// The prefixes that remain to be derived. Each ends where what has been derived begins.
    stack: Vec<(DottedRule, Position, Context)>,
    rules: Vec<Rule>,
    splits: Vec<Position>,
}

impl<Context> Deriver<Context> {
    /// For about so many `tokens`.
    pub fn new(tokens: usize) -> Self {
        let (mut derivation, descents) = (Derivation::default(), Memo::for_about(tokens / 2));
        meter::reserve(&mut derivation.reductions, 2 * tokens + 16);
        Self {
            derivation,
            descents,
            stack: Vec::with_capacity(16),
            rules: Vec::new(),
            splits: Vec::new(),
        }
    }
}

impl Choices<'_> {
    /// The derivation of the symbol node `root` that `chooser` picks.
    pub fn derive<C: Chooser>(&mut self, root: Node, chooser: &mut C) -> Limited<Derivation> {
        let mut deriver = Deriver::new(root.len());
        self.derive_onto(root, chooser, &mut deriver).map(|()| deriver.derivation)
    }

    /// Adds that derivation to the one in `deriver`.
    pub(super) fn derive_onto<C: Chooser>(
        &mut self,
        root: Node,
        chooser: &mut C,
        Deriver { derivation, descents, stack, rules, splits }: &mut Deriver<C::Context>,
    ) -> Limited<()> {
        let Label::Symbol(mut symbol) = root.label else { unreachable!("a root is a symbol node") };
        let (tables, dotted) = (self.tables, &self.tables.dotted[..]);
        let is_greedy = !tables.turns.is_empty();
        let (mut origin, mut end, mut outer) = (root.origin, root.end, None);
        loop {
            let mut context = chooser.enter(outer, Node::symbol(symbol, origin, end));
            let signature = if C::IS_CONSTANT { self.signature(origin, end) } else { None };
            let descent = match signature
                .map(|it| MemoKey::pair(symbol.0, it))
                .map(|key| (key, descents.get(key)))
            {
                Some((_, Some(known))) => known,
                Some((key, None)) => {
                    let pick = |rules: &[Rule]| pick(chooser, context, rules);
                    let (stretch, chains) = (origin..end, &mut derivation.chains);
                    descents.insert(key, self.descend(symbol, stretch, pick, rules, chains)?)
                }
                None => None,
            };
            let Descent { whole, mut item, tokens } = match descent {
                Some(descent) => descent,
                None => {
                    self.rules(symbol, origin, end, rules)?;
                    if rules.len() > 1 && is_greedy {
                        self.greedy_rule_first(Node::symbol(symbol, origin, end), rules)?;
                    }
                    let rule = pick(chooser, context, rules);
                    Descent::new(tables, rule, rule)
                }
            };
            derivation.reductions.push(Reduction { rule: whole, end });
            self.meter.spend(4, 2 * size_of::<Reduction>())?;

            end = Position::new(end.index() - tokens as usize);
            loop {
                let before = dotted[item.index()].previous;
                let Some(previous) = dotted.get(before.index()) else {
                    let Some(top) = stack.pop() else { return Ok(()) };
                    (item, origin, context) = top;
                    continue;
                };
                symbol = previous.symbol;
                if tables.is_terminal(symbol) {
                    (item, end) = (before, end.previous());
                    continue;
                }
                if previous.previous != DottedRule::NONE {
                    stack.push((before, origin, context));
                    self.splits(item, origin, end, splits)?;
                    if splits.len() > 1 && is_greedy {
                        let node = Node { label: Label::Prefix(item), origin, end };
                        self.greedy_first(node, self.tables.lhs(item), splits, Choice::Split)?;
                    }
                    origin = pick(chooser, context, splits);
                }
                outer = Some(context);
                if !chooser
                    .leaves_out(Node::symbol(symbol, origin, end), derivation.reductions.len())
                {
                    break;
                }
                // With the dot at the start of any rule, what comes next is on the stack.
                (item, end) = (tables.rules[0].first, origin);
            }
        }
    }

    /// Follows the unit rules from `symbol` down, and adds them to `chains`. It stops short of a choice
    /// that depends on more than the stretch's signature, and gives `None` if that is the first.
    #[inline(never)]
    fn descend(
        &mut self,
        mut symbol: Symbol,
        Range { start: origin, end }: Range<Position>,
        mut pick: impl FnMut(&[Rule]) -> Rule,
        rules: &mut Vec<Rule>,
        chains: &mut Vec<Vec<Rule>>,
    ) -> Limited<Option<Descent>> {
        let tables = self.tables;
        let mut chain = Vec::with_capacity(16);
        let bottom = loop {
            self.all_rules(symbol, origin, end, rules)?;
            if rules.len() > 1 {
                let flags = [Flags::CYCLIC, Flags::PREFERS, Flags::LOOPS];
                if flags.into_iter().any(|flag| tables.is(symbol, flag)) {
                    break chain.last().copied();
                } else if !tables.turns.is_empty() {
                    self.greedy_rule_first(Node::symbol(symbol, origin, end), rules)?;
                }
            }
            let rule = pick(rules);
            chain.push(rule);
            let info = tables.rules[rule.index()];
            symbol = tables.dotted[info.first.index()].symbol;
            if info.len != 1 || tables.is_terminal(symbol) {
                break Some(rule);
            }
        };
        self.meter.spend(4 * chain.len(), size_of_val(&chain[..]) + 64)?;
        Ok(bottom.map(|bottom| {
            if chain.len() == 1 {
                return Descent::new(tables, bottom, bottom);
            }
            chain.reverse();
            chains.push(chain);
            Descent::new(tables, Rule((tables.rules.len() + chains.len() - 1) as u32), bottom)
        }))
    }
}

#[inline]
fn pick<C: Chooser, T: Copy>(chooser: &mut C, context: C::Context, choices: &[T]) -> T {
    match choices {
        [only] => *only,
        _ => choices[chooser.choose(context, choices.len())],
    }
}
