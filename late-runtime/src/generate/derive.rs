//! A random sequence of terminals that a symbol derives.

use crate::base::{Limited, Meter, Random};
use late_grammar::tables::{Rule, Symbol, Tables};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length of what derives nothing, or nothing that fits in memory.
const NEVER: usize = usize::MAX;

/// Empty rules and cycles can be chosen for ever without adding a token. Past this many choices, and
/// this many more for each token, every symbol takes its shortest way out.
const FREE_CHOICES: usize = 2_000;
const CHOICES_PER_TOKEN: usize = 200;

/// The fewest tokens that each symbol and rule derives.
#[derive(Clone)]
pub struct Shortest {
    symbols: Vec<usize>,
    rules: Vec<usize>,
    /// By nonterminal: a shortest rule. Following only these always ends.
    exits: Vec<Rule>,
    weights: Vec<f64>,
}

/// A symbol in the sentence being derived, which is a linked list.
#[derive(Clone, Copy)]
struct Link {
    /// `None` once it is replaced by the links after it.
    symbol: Option<Symbol>,
    next: Option<usize>,
    /// How many rules it is below the start symbol.
    depth: u32,
    /// The rule in which another symbol comes just before it, if there is one.
    joined_by: Option<Rule>,
}

/// A token of a sentence.
#[derive(Clone, Copy)]
pub struct Derived {
    pub terminal: Symbol,
    /// Whether the gap before it is a tight rule's.
    pub is_tight: bool,
}

impl Shortest {
    /// Knuth's generalisation of Dijkstra's algorithm, over the terminals that `can_spell`.
    pub fn new(tables: &Tables, can_spell: impl Fn(Symbol) -> bool) -> Self {
        let rules = || (0..tables.rules.len() as u32).map(Rule);
        let mut unknown: Vec<_> = tables.rules.iter().map(|rule| rule.len).collect();
        let mut sums = vec![0_usize; unknown.len()];
        let mut symbols = vec![NEVER; tables.symbols() as usize];
        let mut exits = vec![Rule(0); symbols.len()];

        let terminals = (tables.nonterminals..tables.symbols()).map(Symbol);
        let terminals = terminals.filter(|&terminal| can_spell(terminal));
        let offer = |rule: Rule, len| Reverse((len, tables.rules[rule.index()].lhs, rule));
        let mut queue: BinaryHeap<_> = terminals.map(|t| Reverse((1, t, Rule(0)))).collect();
        queue.extend(rules().filter(|rule| unknown[rule.index()] == 0).map(|rule| offer(rule, 0)));
        while let Some(Reverse((len, symbol, exit))) = queue.pop() {
            if symbols[symbol.index()] <= len {
                continue;
            }
            (symbols[symbol.index()], exits[symbol.index()]) = (len, exit);
            for dotted in tables.waiting_for(symbol) {
                let rule = tables.dotted[dotted as usize].rule;
                sums[rule.index()] = sums[rule.index()].saturating_add(len);
                unknown[rule.index()] -= 1;
                if unknown[rule.index()] == 0 {
                    queue.push(offer(rule, sums[rule.index()]));
                }
            }
        }
        let known = |(sum, unknown)| if unknown == 0 { sum } else { NEVER };
        Self {
            symbols,
            rules: sums.into_iter().zip(unknown).map(known).collect(),
            exits,
            weights: rules().map(|rule| tables.log2_weight(rule).exp2()).collect(),
        }
    }

    /// The length of the shortest sentence of `symbol`, if it has any.
    pub fn of(&self, symbol: Symbol) -> Option<usize> {
        Some(self.symbols[symbol.index()]).filter(|&len| len != NEVER)
    }

    /// A sentence of `start` that is at most `spare` tokens longer than its shortest.
    ///
    /// Symbols are replaced in a random order, so that the bound does not favour the left.
    pub fn derive(
        &self,
        tables: &Tables,
        start: Symbol,
        mut spare: usize,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Limited<Vec<Derived>> {
        let mut links = vec![Link { symbol: Some(start), next: None, depth: 0, joined_by: None }];
        let (mut pending, mut choices) = (vec![(0, start)], 0);
        let mut len = self.symbols[start.index()];
        while !pending.is_empty() {
            let (mut at, symbol) = pending.swap_remove(random.below(pending.len()));
            links[at].symbol = None;
            let least = self.symbols[symbol.index()];
            let mut rule = self.exits[symbol.index()];
            if choices < FREE_CHOICES.saturating_add(len.saturating_mul(CHOICES_PER_TOKEN)) {
                choices += 1;
                let rules =
                    tables.rule_starts[symbol.index()]..tables.rule_starts[symbol.index() + 1];
                meter.work(rules.len())?;
                let fits = |&rule: &u32| {
                    let len = self.rules[rule as usize];
                    len != NEVER && len - least <= spare
                };
                let weighted = |rule| (Rule(rule), self.weights[rule as usize]);
                rule = random.pick(rules.filter(fits).map(weighted)).unwrap_or(rule);
            } else if least == 0 {
                continue;
            }

            let added = self.rules[rule.index()] - least;
            (len, spare) = (len + added, spare - added);
            let depth = links[at].depth.saturating_add(1);
            for (index, symbol) in tables.rhs(rule).enumerate() {
                meter.spend(4, 2 * size_of::<Link>())?;
                let new = links.len();
                let next = links[at].next.replace(new);
                links.push(Link {
                    symbol: Some(symbol),
                    next,
                    depth,
                    joined_by: (index > 0).then_some(rule),
                });
                at = new;
                if !tables.is_terminal(symbol) {
                    pending.push((new, symbol));
                }
            }
        }
        Ok(tokens(tables, &links))
    }
}

/// The tokens among `links`, in order. Of the rules that join symbols between two tokens, the one
/// nearest the root spans both, and so owns the gap.
fn tokens(tables: &Tables, links: &[Link]) -> Vec<Derived> {
    let (mut tokens, mut owner) = (Vec::new(), None);
    for link in std::iter::successors(Some(links[0]), |link| Some(links[link.next?])) {
        owner = owner.into_iter().chain(link.joined_by.map(|rule| (link.depth, rule))).min();
        if let Some(terminal) = link.symbol {
            let is_tight = owner.take().is_some_and(|(_, rule)| tables.is_tight(rule));
            tokens.push(Derived { terminal, is_tight });
        }
    }
    tokens
}
