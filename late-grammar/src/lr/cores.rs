//! The LR(0) automaton, whose states are the *cores* of the LR(1) states.
//!
//! A core has a *slot* for each set of lookaheads that such a state needs: one for each item of its
//! kernel, and then one for each nonterminal that it predicts, which all that one's rules share.

use super::edges::Edges;
use super::{Alphabet, Budget, OutOfSteps, Over};
use crate::tables::{DottedRule, Rule, Symbol, Tables};
use rustc_hash::FxHashMap;

/// The steps that one item of a core is charged, for its time and its memory.
const ITEM_STEPS: usize = 32;

pub struct Core {
    pub kernel: Kernel,
    pub slots: usize,
    pub flows: Vec<Flow>,
    /// Sorted.
    pub moves: Vec<Move>,
    /// Each finished rule, with its slot.
    pub reductions: Vec<(Rule, usize)>,
}

/// What tells one core from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Kernel {
    /// Sorted.
    pub items: Vec<DottedRule>,
    pub role: Role,
}

/// Stands for the item of the rule that a textbook adds above the start symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Before an entry point, which has slot 0.
    Start(Symbol),
    /// After one.
    Accept(Symbol),
    Inner,
}

/// An item `A → α • B β` gives `B` the letters that `β` begins with, and those of its own that `β`
/// passes.
pub struct Flow {
    pub from: usize,
    pub to: usize,
    /// `A → α B • β`.
    pub rest: DottedRule,
}

pub struct Move {
    pub over: Over,
    pub core: usize,
    /// For each item of that core's kernel, the slot here that it comes from.
    pub sources: Vec<usize>,
}

/// The cores, of which the first are those before each of `starts`.
pub fn build(
    tables: &Tables,
    alphabet: &Alphabet,
    edges: &Edges,
    starts: &[Symbol],
    budget: &mut Budget,
) -> Result<Vec<Core>, OutOfSteps> {
    let start = |&start| Kernel { items: Vec::new(), role: Role::Start(start) };
    let mut builder = Builder {
        tables,
        alphabet,
        edges,
        kernels: starts.iter().map(start).collect(),
        numbers: FxHashMap::default(),
        slot_of: vec![None; tables.nonterminals as usize],
    };
    let mut cores = Vec::new();
    while let Some(kernel) = builder.kernels.get(cores.len()) {
        cores.push(builder.core(kernel.clone(), budget)?);
    }
    Ok(cores)
}

struct Builder<'a> {
    tables: &'a Tables,
    alphabet: &'a Alphabet,
    edges: &'a Edges,
    kernels: Vec<Kernel>,
    numbers: FxHashMap<Kernel, usize>,
    /// By nonterminal: its slot in the core that is being built.
    slot_of: Vec<Option<usize>>,
}

impl Builder<'_> {
    fn core(&mut self, kernel: Kernel, budget: &mut Budget) -> Result<Core, OutOfSteps> {
        let tables = self.tables;
        let mut items: Vec<_> = kernel.items.iter().copied().zip(0..).collect();
        let (mut predicted, mut flows, mut reductions) = (Vec::new(), Vec::new(), Vec::new());
        // Each item once it has moved, with its slot before the move.
        let mut moved = Vec::new();
        if let Role::Start(start) = kernel.role {
            self.predict(start, 0, &mut predicted, &mut items);
            moved.push((Over::Nonterminal(start), DottedRule::NONE, 0));
        }
        let mut done = 0;
        while let Some(&(item, slot)) = items.get(done) {
            done += 1;
            let dotted = tables.dotted[item.index()];
            let letters = self.alphabet.matching(dotted.symbol);
            budget.spend(ITEM_STEPS * letters.len().max(1))?;
            if dotted.advanced == DottedRule::NONE {
                reductions.push((dotted.rule, slot));
            } else if tables.is_terminal(dotted.symbol) {
                moved.extend(letters.iter().map(|&it| (Over::Letter(it), dotted.advanced, slot)));
            } else {
                let to =
                    self.predict(dotted.symbol, kernel.items.len(), &mut predicted, &mut items);
                flows.push(Flow { from: slot, to, rest: dotted.advanced });
                moved.push((Over::Nonterminal(dotted.symbol), dotted.advanced, slot));
            }
        }
        predicted.iter().for_each(|symbol| self.slot_of[symbol.index()] = None);

        moved.sort_unstable_by_key(|&(over, item, _)| (over, item));
        let moves = moved.chunk_by(|a, b| a.0 == b.0).map(|group| self.move_of(group)).collect();
        Ok(Core { slots: kernel.items.len() + predicted.len(), kernel, flows, moves, reductions })
    }

    /// The slot of `symbol`. The first time, its rules are added to `items`.
    fn predict(
        &mut self,
        symbol: Symbol,
        kernel_len: usize,
        predicted: &mut Vec<Symbol>,
        items: &mut Vec<(DottedRule, usize)>,
    ) -> usize {
        *self.slot_of[symbol.index()].get_or_insert_with(|| {
            let slot = kernel_len + predicted.len();
            predicted.push(symbol);
            let rules =
                self.tables.rules_of(symbol).filter(|it| self.edges.is_productive[it.index()]);
            items.extend(rules.map(|rule| (self.tables.rules[rule.index()].first, slot)));
            slot
        })
    }

    /// The move that all the items of `group` make.
    fn move_of(&mut self, group: &[(Over, DottedRule, usize)]) -> Move {
        let (role, items) = match group {
            [items @ .., (Over::Nonterminal(start), DottedRule::NONE, _)] => {
                (Role::Accept(*start), items)
            }
            items => (Role::Inner, items),
        };
        let kernel = Kernel { items: items.iter().map(|item| item.1).collect(), role };
        let core = *self.numbers.entry(kernel).or_insert_with_key(|kernel| {
            self.kernels.push(kernel.clone());
            self.kernels.len() - 1
        });
        Move { over: group[0].0, core, sources: items.iter().map(|item| item.2).collect() }
    }
}
