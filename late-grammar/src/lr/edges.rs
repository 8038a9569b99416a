//! The letters that can stand at the edges of each symbol, and of the rest of each rule.
//!
//! A textbook asks whether a symbol can be empty. With guards the answer depends on the next letter,
//! so here it is a set: the letters that the symbol *passes*.

use super::{Alphabet, Budget, LetterSet, OutOfSteps};
use crate::tables::{DottedRule, Flags, Rule, Symbol, Tables};
use std::collections::VecDeque;

pub struct Edges {
    /// By rule: whether it derives any input.
    pub is_productive: Vec<bool>,
    /// By symbol: the letters before which it can be empty.
    pub passes: Vec<LetterSet>,
    /// By symbol: the letters that its own guards allow after it. Empty if there are no guards.
    pub allows: Vec<LetterSet>,
    /// By dotted rule, for those that come just after a nonterminal.
    pub rests: Vec<Rest>,
}

/// The symbols after a dot.
#[derive(Clone, Default)]
pub struct Rest {
    /// The letters that they can begin with.
    pub first: LetterSet,
    /// The letters before which they can all be empty.
    pub passes: LetterSet,
}

impl Edges {
    pub fn new(
        tables: &Tables,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        let sets = 3 * tables.symbols() as usize + 2 * tables.dotted.len();
        budget.spend(sets.saturating_mul(4 * alphabet.set_steps()))?;
        let symbols = || (0..tables.symbols()).map(Symbol);
        let (none, all) = (alphabet.set([]), alphabet.set(alphabet.letters()));

        let mut passes = Vec::new();
        for symbol in symbols() {
            passes.push(if tables.is(symbol, Flags::GUARDED) {
                budget.spend(alphabet.letters().len())?;
                let is_passed = |&it: &_| tables.can_be_empty(symbol, alphabet.outlook(tables, it));
                alphabet.set(alphabet.letters().filter(is_passed))
            } else {
                if tables.is(symbol, Flags::NULLABLE) { &all } else { &none }.clone()
            });
        }
        let is_productive = productive_rules(tables);
        let mut edges = Self { is_productive, passes, allows: Vec::new(), rests: Vec::new() };

        let own = |symbol| alphabet.set(alphabet.matching(symbol).iter().copied());
        let mut first: Vec<_> = symbols().map(own).collect();
        edges.spread(tables, alphabet, &mut first, Side::Left, budget)?;
        edges.rests =
            edges.rests(tables, &first, Rest { first: none.clone(), passes: all.clone() });
        if tables.has_guards() {
            let own = |symbol| if tables.is_terminal(symbol) { &all } else { &none }.clone();
            let mut allows: Vec<_> = symbols().map(own).collect();
            edges.spread(tables, alphabet, &mut allows, Side::Right, budget)?;
            for (allowed, passed) in allows.iter_mut().zip(&edges.passes) {
                allowed.add(passed);
            }
            edges.allows = allows;
        }
        Ok(edges)
    }

    /// Gives each nonterminal the `sets` of the symbols that can stand at one `side` of it, less
    /// what the empty symbols beyond them do not pass.
    fn spread(
        &self,
        tables: &Tables,
        alphabet: &Alphabet,
        sets: &mut [LetterSet],
        side: Side,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let mut is_queued = self.is_productive.clone();
        // Grammars are mostly written from the top down, and sets travel up.
        let rules = (0..tables.rules.len() as u32).rev().map(Rule);
        let mut queue: VecDeque<_> = rules.filter(|rule| is_queued[rule.index()]).collect();
        let (mut set, mut rhs) = (alphabet.set([]), Vec::new());
        while let Some(rule) = queue.pop_front() {
            is_queued[rule.index()] = false;
            rhs.clear();
            rhs.extend(tables.rhs(rule));
            budget.spend((2 * rhs.len() + 2) * alphabet.set_steps())?;
            if side == Side::Left {
                rhs.reverse();
            }
            set.clear();
            for symbol in &rhs {
                set.keep(&self.passes[symbol.index()]);
                set.add(&sets[symbol.index()]);
            }
            let lhs = tables.rules[rule.index()].lhs;
            if !sets[lhs.index()].add(&set) {
                continue;
            }
            budget.spend(tables.waiting_for(lhs).len())?;
            for dotted in tables.waiting_for(lhs) {
                let user = tables.dotted[dotted as usize].rule;
                if self.is_productive[user.index()]
                    && !std::mem::replace(&mut is_queued[user.index()], true)
                {
                    queue.push_back(user);
                }
            }
        }
        Ok(())
    }

    fn rests(&self, tables: &Tables, first: &[LetterSet], nothing: Rest) -> Vec<Rest> {
        let mut rests = vec![Rest::default(); tables.dotted.len()];
        for finished in tables.first_finished()..tables.dotted.len() as u32 {
            let (mut item, mut rest) = (DottedRule(finished), nothing.clone());
            loop {
                let previous = tables.dotted[item.index()].previous;
                let Some(before) = tables.dotted.get(previous.index()) else { break };
                if !tables.is_terminal(before.symbol) {
                    rests[item.index()] = rest.clone();
                }
                rest.first.keep(&self.passes[before.symbol.index()]);
                rest.first.add(&first[before.symbol.index()]);
                rest.passes.keep(&self.passes[before.symbol.index()]);
                item = previous;
            }
        }
        rests
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// By rule: whether it derives any input.
pub fn productive_rules(tables: &Tables) -> Vec<bool> {
    let mut missing: Vec<_> = tables.rules.iter().map(|rule| rule.len).collect();
    let mut is_known = vec![false; tables.symbols() as usize];
    let empty = tables.rules.iter().filter(|rule| rule.len == 0).map(|rule| rule.lhs);
    let mut ready: Vec<_> =
        (tables.nonterminals..tables.symbols()).map(Symbol).chain(empty).collect();
    while let Some(symbol) = ready.pop() {
        if std::mem::replace(&mut is_known[symbol.index()], true) {
            continue;
        }
        for dotted in tables.waiting_for(symbol) {
            let rule = tables.dotted[dotted as usize].rule.index();
            missing[rule] -= 1;
            ready.extend((missing[rule] == 0).then(|| tables.rules[rule].lhs));
        }
    }
    missing.into_iter().map(|count| count == 0).collect()
}
