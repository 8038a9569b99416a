//! The tables of an ordered lexer. Its patterns become a [`program`], each [`rule`] of that becomes
//! part of the network, and each mode is one start of the automaton.

mod program;
mod rule;

pub use program::calls;
pub use rule::range;

use super::network::{Network, Owner};
use super::pattern::Fault;
use super::{explain, shortcuts, subsets, too_large};
use crate::bnf::{Bnf, OrderedLexing, OrderedRule, Spelling};
use crate::build::classes::Classes;
use crate::diagnostic::{Diagnostic, Span};
use crate::tables::{LexerState, LexerTables, Mode, Ordered, Product, Program, Winners};
use program::Assembler;
use rule::Determiniser;
use rustc_hash::FxHashSet;

pub fn build(
    bnf: &Bnf,
    lexing: &OrderedLexing,
    classes: &mut Classes,
    bytes: usize,
) -> Result<LexerTables, Vec<Diagnostic>> {
    let program = assemble(lexing, bytes)?;
    let (mut network, mut determiniser) = (Network::new(bytes), Determiniser::new(&program));
    let mut modes = vec![Mode { start: 0, fallback: Winners::NONE }; lexing.modes];
    let (mut starts, mut rules) = (vec![Vec::new(); modes.len()], vec![Vec::new(); modes.len()]);
    let mut largest = (0, bnf.starts[0].1);
    for (rule, index) in lexing.rules.iter().zip(0..) {
        let (before, span) = (network.nodes.len(), rule.spelling.text().span);
        let added = determiniser.add(&mut network, index);
        let added = added.map_err(|fault| vec![explain(&fault, "this pattern", span, bytes)])?;
        largest = largest.max((network.nodes.len() - before, span));
        for mode in rule.modes.iter().map(|&mode| mode as usize) {
            starts[mode].push(added.start);
            rules[mode].push(index);
            if added.matches_empty && !rule.switches.is_empty() {
                modes[mode].fallback = modes[mode].fallback.min(index);
            }
        }
    }
    let subsets::Built { mut tables, subsets, starts } =
        subsets::build(&mut network, starts, bytes)
            .ok_or_else(|| vec![too_large("the lexer, with this in it,", largest.1, bytes)])?;
    modes.iter_mut().zip(starts).for_each(|(mode, start)| mode.start = start);

    let ending = determiniser.ending;
    let describer = Describer { bnf, rules: &lexing.rules, network: &network, ending };
    let winners: Vec<_> = subsets.iter().map(|subset| describer.winners(subset)).collect();
    describer.fill(&subsets, &winners, classes, &mut tables);
    let is_deep = winners.iter().any(|it| it.anywhere == Winners::DEEP);
    let (rules, program) = if is_deep { (rules, program) } else { Default::default() };
    tables.ordered = Some(Ordered {
        modes: modes.into(),
        winners: winners.into(),
        yields: lexing.rules.iter().map(|rule| rule.yields).collect(),
        switches: lexing.rules.iter().map(|rule| rule.switches.iter().copied()).collect(),
        rules: rules.into_iter().collect(),
        program,
    });
    shortcuts::fill(&mut tables, classes.of(&[]));
    Ok(tables)
}

fn assemble(lexing: &OrderedLexing, bytes: usize) -> Result<Program, Vec<Diagnostic>> {
    let fragments: Vec<_> =
        lexing.fragments.iter().map(|it| Spelling::Pattern(it.pattern.clone())).collect();
    let named_rules = lexing.rules.iter().map(|rule| (rule.name.as_deref(), &rule.spelling));
    let named_fragments = lexing.fragments.iter().map(|it| Some(&*it.name.text)).zip(&fragments);
    let patterns: Vec<_> = named_rules.chain(named_fragments).collect();
    // A name means a fragment if there is one, and else the first rule that has it.
    let indexes = (0..lexing.rules.len()).rev().chain(lexing.rules.len()..patterns.len());
    let names = indexes.filter_map(|index| Some((patterns[index].0?, index as u32)));

    let (mut assembler, mut errors) = (Assembler::new(names.collect(), bytes), Vec::new());
    let explain = |fault: &Fault, index: usize| {
        let (name, span): (_, Span) = (patterns[index].0, patterns[index].1.text().span);
        let subject = name.map_or("this pattern".to_owned(), |it| format!("the pattern of `{it}`"));
        explain(fault, &subject, span, bytes)
    };
    for (index, (_, spelling)) in patterns.iter().enumerate() {
        let added = match spelling {
            Spelling::Literal { text, .. } if text.text.is_empty() => {
                errors.push(Diagnostic::error(text.span, "a literal cannot be empty"));
                assembler.literal("", false)
            }
            Spelling::Literal { text, ignore_case } => assembler.literal(&text.text, *ignore_case),
            Spelling::Pattern(pattern) => assembler.pattern(&pattern.text),
        };
        errors.extend(added.as_ref().err().map(|fault| explain(fault, index)));
        if added == Err(Fault::TooLarge) {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let program = assembler.finish();
    match program::left_recursive(&program) {
        Some(index) => Err(vec![explain(&Fault::LeftRecursive, index)]),
        None => Ok(program),
    }
}

/// Says what each state of the automaton means.
struct Describer<'a> {
    bnf: &'a Bnf,
    rules: &'a [OrderedRule],
    network: &'a Network,
    /// The nodes that match by a `\z`.
    ending: FxHashSet<u32>,
}

impl Describer<'_> {
    fn winners(&self, subset: &[u32]) -> Winners {
        let owner = |&node: &u32| self.network.nodes[node as usize].owner;
        let first = |owners: &mut dyn Iterator<Item = Owner>| {
            owners.filter_map(Owner::ordered_rule).min().unwrap_or(Winners::NONE)
        };
        let anywhere = match subset.iter().any(|node| owner(node) == Owner::Deep) {
            true => Winners::DEEP,
            false => first(&mut self.network.matching(subset)),
        };
        let at_end = first(&mut subset.iter().filter(|it| self.ending.contains(it)).map(owner));
        Winners { anywhere, at_end }
    }

    fn product(&self, rule: u32) -> Option<Product> {
        self.rules.get(rule as usize)?.yields.product()
    }

    /// Fills in the tables by state that every lexer has, for messages and for making up texts.
    fn fill(
        &self,
        subsets: &[Vec<u32>],
        winners: &[Winners],
        classes: &mut Classes,
        tables: &mut LexerTables,
    ) {
        let growing = |subset| {
            let rules = self.network.growing(subset).filter_map(Owner::ordered_rule);
            rules.filter_map(|rule| self.product(rule))
        };
        let empty = classes.of(&[]);
        let describe = |(subset, winners): (_, &Winners)| {
            let mut state = LexerState::without_match(empty);
            match self.product(winners.anywhere) {
                Some(Product::Token(terminal)) if self.bnf.terminal(terminal).is_literal() => {
                    state.literals = classes.of(&[terminal]);
                }
                Some(Product::Token(terminal)) => state.patterns = classes.of(&[terminal]),
                Some(Product::Skip(index)) => state.skip = index + 1,
                None => {}
            }
            state.may_skip = growing(subset).any(|it| matches!(it, Product::Skip(_))).into();
            state
        };
        tables.states = subsets.iter().map(Vec::as_slice).zip(winners).map(describe).collect();
        let live = |subset| {
            let mut terminals: Vec<_> = growing(subset).filter_map(Product::terminal).collect();
            terminals.sort_unstable();
            terminals.dedup();
            terminals
        };
        tables.live = subsets.iter().map(Vec::as_slice).map(live).collect();
    }
}
