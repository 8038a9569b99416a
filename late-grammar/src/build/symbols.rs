//! The tables that are indexed by symbol.

use super::restrictions::Cases;
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Matcher, Role};
use crate::graph::Graph;
use crate::tables::{Flags, Lists, MAX_CLOSURES, Symbol, Turn, name_hash};
use rustc_hash::{FxHashSet, FxHasher};
use std::hash::{Hash, Hasher};

fn each_name(bnf: &Bnf) -> impl Iterator<Item = &str> {
    let nonterminals = bnf.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str());
    nonterminals.chain(bnf.terminals.iter().map(|terminal| terminal.name.as_str()))
}

pub fn names(bnf: &Bnf) -> (String, Vec<u32>) {
    let (mut names, mut starts) = (String::new(), vec![0]);
    for name in each_name(bnf) {
        names.push_str(name);
        starts.push(names.len() as u32);
    }
    (names, starts)
}

pub fn labels(bnf: &Bnf) -> Lists<u8> {
    let symbols = if bnf.labels.is_empty() { 0 } else { each_name(bnf).count() as u32 };
    (0..symbols).map(|symbol| bnf.labels.get(&Symbol(symbol)).map_or("", |it| it).bytes()).collect()
}

pub fn fingerprint(bnf: &Bnf) -> u32 {
    let mut hasher = FxHasher::default();
    each_name(bnf).for_each(|name| name.hash(&mut hasher));
    bnf.rules.iter().for_each(|rule| (rule.lhs, &rule.rhs).hash(&mut hasher));
    hasher.finish() as u32
}

pub fn name_slots(bnf: &Bnf) -> Vec<u32> {
    let is_named = |&(symbol, _): &(usize, &str)| {
        bnf.nonterminals.get(symbol).is_none_or(|nonterminal| nonterminal.role == Role::Written)
    };
    let named: Vec<_> = each_name(bnf).enumerate().filter(is_named).collect();
    let mut slots = vec![u32::MAX; (2 * named.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    for (symbol, name) in named {
        let mut slot = name_hash(name) as usize & mask;
        while slots[slot] != u32::MAX {
            slot = (slot + 1) & mask;
        }
        slots[slot] = symbol as u32;
    }
    slots
}

pub fn flags(bnf: &Bnf, analysis: &Analysis, cases: &Cases) -> Vec<Flags> {
    let preferred = bnf.rules.iter().filter(|rule| rule.is_preferred);
    let preferring: FxHashSet<_> = preferred.map(|rule| bnf.written(rule.lhs)).collect();
    let late_turns = bnf.rules.iter().zip(&bnf.turns).filter(|(_, it)| it.kind != Turn::BEGINS);
    let looping: FxHashSet<_> = late_turns.map(|(rule, _)| rule.lhs).collect();
    let bit = |flag: Flags, holds: bool| if holds { flag.0 } else { 0 };
    let nonterminals = bnf.nonterminals.iter().zip(0..).map(|(nonterminal, index)| {
        bit(Flags::NULLABLE, analysis.nullable[index as usize])
            | bit(Flags::CYCLIC, analysis.becomes.on_cycle(Symbol(index)))
            | bit(Flags::RIGHT_RECURSIVE, analysis.ends.on_cycle(Symbol(index)))
            | bit(Flags::GUARDED, cases.is_guarded(Symbol(index)))
            | bit(Flags::PREFERS, preferring.contains(&bnf.written(Symbol(index))))
            | bit(Flags::LOOPS, looping.contains(&Symbol(index)))
            | bit(Flags::HELPER, nonterminal.role != Role::Written)
    });
    let terminals = (bnf.terminals.iter())
        .map(|terminal| bit(Flags::LITERAL, matches!(terminal.matcher, Matcher::Literal { .. })));
    nonterminals.chain(terminals).map(Flags).collect()
}

pub fn shown_as(bnf: &Bnf) -> Vec<Symbol> {
    let roles = bnf.nonterminals.iter().map(|nonterminal| nonterminal.role);
    let shown = |(role, index)| if let Role::Level(owner) = role { owner } else { Symbol(index) };
    roles.zip(0..).map(shown).collect()
}

pub fn closures(begins: &Graph) -> Vec<u64> {
    let nonterminals = begins.edges.count();
    if nonterminals > MAX_CLOSURES {
        return Vec::new();
    }
    let words = nonterminals.div_ceil(64);
    let mut sets = vec![0; nonterminals * words];
    let mut set = vec![0u64; words];
    for component in 0..begins.components.count() {
        let members = begins.components.get(component);
        set.fill(0);
        for member in members {
            set[member.index() / 64] |= 1 << (member.0 % 64);
        }
        for member in members {
            for target in begins.edges.get(member.index()) {
                // A set that holds the target holds all that the target predicts, or soon will.
                if set[target.index() / 64] >> (target.0 % 64) & 1 == 0 {
                    for (word, more) in set.iter_mut().zip(&sets[target.index() * words..]) {
                        *word |= more;
                    }
                }
            }
        }
        for member in members {
            sets[member.index() * words..][..words].copy_from_slice(&set);
        }
    }
    sets
}
