//! Splits a nonterminal into one for each set of operators that may stand at its edges.
//!
//! An operator takes the operand on its left only if every operator open along that operand's right
//! edge binds tighter, and likewise on the other side. A prefix operator is not open on the left,
//! so a loose one may begin the right operand of a tight one: `2 ^ -3`.

use super::declarations::{Form, Operator};
use super::juxtaposition::{Narrowed, is_juxtaposition, narrow};
use super::shape::{RuleIndex, ends};
use crate::bnf::Role;
use crate::lower::Step;
use crate::lower::draft::{Draft, TooLarge};
use crate::model::Fixity;
use crate::tables::Symbol;
use rustc_hash::FxHashMap;

/// The loosest levels allowed: infix at the top, prefix along the right edge, and postfix along
/// the left.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Floor {
    infix: usize,
    prefix: usize,
    postfix: usize,
    /// Whether the left edge touches another operand, and that rules out some prefix operator.
    is_juxtaposed: bool,
}

/// A floor that no operator reaches.
const NONE: usize = usize::MAX;

/// The floor of the alternatives that are no operators.
const ATOMS: Floor = Floor { infix: NONE, prefix: NONE, postfix: NONE, is_juxtaposed: false };

/// Rules of one form with their operators, sorted by level.
struct Sorted(Vec<(usize, Operator)>);

impl Sorted {
    fn from(&self, level: usize) -> &[(usize, Operator)] {
        &self.0[self.0.partition_point(|(_, operator)| operator.level < level)..]
    }

    /// The first level in use from `level` on. Rounding to it lets equal strata share a symbol.
    fn round(&self, level: usize) -> usize {
        self.from(level).first().map_or(NONE, |(_, operator)| operator.level)
    }
}

struct Strata<'a> {
    draft: &'a mut Draft,
    written: Symbol,
    is_tight: bool,
    infix: Sorted,
    prefix: Sorted,
    postfix: Sorted,
    narrowed: Narrowed,
    symbols: FxHashMap<Floor, Symbol>,
    pending: Vec<(Floor, Symbol)>,
}

/// Adds the rules that replace those of `written`, which have these `operators`. If it `narrows`, a
/// sign after an operand is never read as a prefix in a juxtaposition.
pub fn build(
    draft: &mut Draft,
    index: &RuleIndex,
    written: Symbol,
    operators: &[Option<Operator>],
    narrows: bool,
) -> Result<(), TooLarge> {
    let rules = &index.rules[written.index()];
    let paired = || rules.iter().copied().zip(operators.iter().copied());
    let declared: Vec<_> =
        paired().filter_map(|(rule, operator)| Some((rule, operator?))).collect();
    let narrowed = if narrows { narrow(draft, index, &declared)? } else { Narrowed::default() };
    let [infix, prefix, postfix] = [Form::Infix, Form::Prefix, Form::Postfix].map(|form| {
        let mut sorted: Vec<_> =
            declared.iter().copied().filter(|(_, operator)| operator.form == form).collect();
        sorted.sort_by_key(|(_, operator)| operator.level);
        Sorted(sorted)
    });
    let top = Floor {
        infix: infix.round(0),
        prefix: prefix.round(0),
        postfix: postfix.round(0),
        ..ATOMS
    };
    let (symbols, pending) = ([(top, written)].into_iter().collect(), vec![(top, written)]);
    let is_tight = rules.iter().all(|&rule| draft.rules[rule].0.is_tight);
    let mut strata =
        Strata { draft, written, is_tight, infix, prefix, postfix, narrowed, symbols, pending };

    let atoms = strata.symbol(ATOMS);
    for (rule, _) in paired().filter(|(_, operator)| operator.is_none()) {
        let (mut production, step) = strata.draft.rules[rule].clone();
        production.lhs = atoms;
        strata.draft.add(production, step)?;
    }
    while let Some((floor, symbol)) = strata.pending.pop() {
        if symbol != atoms {
            strata.fill(floor, symbol, atoms)?;
        }
    }
    Ok(())
}

impl Strata<'_> {
    fn symbol(&mut self, floor: Floor) -> Symbol {
        let rounded = Floor {
            infix: self.infix.round(floor.infix),
            prefix: self.prefix.round(floor.prefix),
            postfix: self.postfix.round(floor.postfix),
            is_juxtaposed: false,
        };
        let is_juxtaposed = floor.is_juxtaposed && rounded != ATOMS && !self.narrowed.is_empty();
        let floor = Floor { is_juxtaposed, ..rounded };
        let number = self.symbols.len();
        *self.symbols.entry(floor).or_insert_with(|| {
            let name = format!("{}·{number}", self.draft.describe(&[self.written]));
            let span = self.draft.nonterminals[self.written.index()].span;
            let symbol = self.draft.nonterminal(name, span, Role::Level(self.written));
            self.pending.push((floor, symbol));
            symbol
        })
    }

    /// Gives a stratum its own operators and a rule to the next one down.
    fn fill(&mut self, floor: Floor, symbol: Symbol, atoms: Symbol) -> Result<(), TooLarge> {
        let (own, below) = if floor.infix == NONE {
            ([self.prefix.from(floor.prefix), self.postfix.from(floor.postfix)].concat(), atoms)
        } else {
            let tighter = self.infix.from(floor.infix).iter().copied();
            let own = tighter.take_while(|(_, operator)| operator.level == floor.infix).collect();
            (own, self.symbol(Floor { infix: floor.infix + 1, ..floor }))
        };
        for (rule, Operator { form, level, fixity }) in own {
            let (mut production, step) = self.draft.rules[rule].clone();
            production.lhs = symbol;
            match self.narrowed.get(&rule).filter(|_| floor.is_juxtaposed) {
                Some(Some(rhs)) => production.rhs.clone_from(rhs),
                Some(None) => continue,
                None => {}
            }
            let [first, last] = ends(self.draft, &production).expect("an operator has an operand");
            if form != Form::Prefix {
                let least = level + usize::from(fixity != Fixity::Left);
                production.rhs[first] = self.symbol(Floor { infix: least, prefix: least, ..floor });
            }
            if form != Form::Postfix {
                let least = level + usize::from(fixity != Fixity::Right);
                let is_juxtaposed = is_juxtaposition(self.draft, &production, form);
                production.rhs[last] =
                    self.symbol(Floor { infix: least, postfix: least, is_juxtaposed, ..floor });
            }
            self.draft.add(production, step)?;
        }
        self.draft.add_hidden(symbol, vec![below], Step::Forward, self.is_tight)
    }
}
