//! What each state of the automaton means: keywords, reserved words and guards are settled here.

use super::network::{Network, Owner};
use crate::bnf::Bnf;
use crate::build::classes::Classes;
use crate::tables::{LexerState, LexerTables, Product, Symbol};
use rustc_hash::FxHashSet;

pub struct Describer<'a> {
    bnf: &'a Bnf,
    network: &'a Network,
    classes: &'a mut Classes,
    /// The patterns of which some match has a space in it. They are free text, and not names.
    spaced: FxHashSet<Symbol>,
    /// The terminals that guards name.
    guarded: FxHashSet<Symbol>,
}

impl<'a> Describer<'a> {
    pub fn new(bnf: &'a Bnf, network: &'a Network, classes: &'a mut Classes) -> Self {
        let spaced = network.nodes.iter().filter_map(|node| match node.owner {
            Owner::Pattern(symbol) => node.step(b' ').map(|_| symbol),
            _ => None,
        });
        let guarded = bnf.guards.iter().flat_map(|guard| &guard.terminals).copied();
        Self { bnf, network, classes, spaced: spaced.collect(), guarded: guarded.collect() }
    }

    /// Fills in the tables that are indexed by state, given each state's nodes.
    pub fn fill(&mut self, subsets: &[Vec<u32>], tables: &mut LexerTables) {
        tables.states = subsets.iter().map(|subset| self.state(subset)).collect();
        tables.live = subsets.iter().map(|subset| self.live(subset)).collect();
        let opened = |owner| match owner {
            Owner::Opener { block, .. } => Some(block),
            _ => None,
        };
        let network = self.network;
        tables.openers =
            subsets.iter().map(|subset| network.matching(subset).filter_map(opened)).collect();
    }

    fn state(&mut self, subset: &[u32]) -> LexerState {
        let [mut literals, mut patterns, mut barred] = [const { Vec::new() }; 3];
        let (mut skip, mut is_reserved, mut has_opener) = (None, false, false);
        for owner in self.network.matching(subset) {
            match owner {
                Owner::Literal(symbol) => literals.push(symbol),
                Owner::Pattern(symbol) => patterns.push(symbol),
                Owner::Barred(symbol) => barred.push(symbol),
                Owner::Reserved => is_reserved = true,
                Owner::Skip(index) => skip = skip.or(Some(index)),
                Owner::Opener { .. } => has_opener = true,
                Owner::PastOpener | Owner::Ordered(_) | Owner::Deep => {}
            }
        }
        has_opener |=
            subset.iter().any(|&it| self.network.nodes[it as usize].owner == Owner::PastOpener);

        let is_word = literals.iter().any(|&literal| self.has_letter(literal));
        let rivals = patterns.iter().copied().filter(|it| is_word && !self.spaced.contains(it));
        let rivals = rivals.collect();
        // Whatever a shorter match was followed by, this one stands.
        barred.retain(|symbol| !patterns.contains(symbol));
        if is_reserved {
            barred.append(&mut patterns);
        }
        if !patterns.is_empty() {
            patterns.extend(
                literals.iter().filter(|it| self.guarded.contains(it) && self.is_literal(**it)),
            );
        }

        let (mut may_skip, mut may_open) = (false, false);
        for owner in self.network.growing(subset) {
            may_skip |=
                matches!(owner, Owner::Skip(_) | Owner::Opener { product: Product::Skip(_), .. });
            may_open |= matches!(owner, Owner::Opener { .. });
        }
        let [literals, patterns, rivals, barred] =
            [literals, patterns, rivals, barred].map(|symbols| self.classes.of(&sorted(symbols)));
        LexerState {
            literals,
            patterns,
            rivals,
            barred,
            skip: skip.map_or(0, |index| index + 1),
            may_skip: may_skip.into(),
            may_open: may_open.into(),
            has_opener: has_opener.into(),
            is_reserved: is_reserved.into(),
        }
    }

    /// The terminals that can match after more text.
    fn live(&self, subset: &[u32]) -> Vec<Symbol> {
        let terminal = |owner| match owner {
            Owner::Literal(symbol)
            | Owner::Pattern(symbol)
            | Owner::Barred(symbol)
            | Owner::Opener { product: Product::Token(symbol), .. } => Some(symbol),
            _ => None,
        };
        sorted(self.network.growing(subset).filter_map(terminal).collect())
    }

    fn is_literal(&self, terminal: Symbol) -> bool {
        self.bnf.terminal(terminal).is_literal()
    }

    fn has_letter(&self, terminal: Symbol) -> bool {
        let terminal = self.bnf.terminal(terminal);
        terminal.is_literal() && terminal.name.contains(char::is_alphabetic)
    }
}

fn sorted(mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}
