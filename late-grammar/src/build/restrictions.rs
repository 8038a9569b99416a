//! The tables for `!x`, `#[tight]` and `#[prefer]`.

use super::rules::Layout;
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Production};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, group};
use crate::limits::GrammarLimits;
use crate::tables::{Gate, Lists, Outlook, Restrictions, Symbol};
use rustc_hash::FxHashMap;

/// Which tokens keep which nonterminals from being empty.
#[derive(Default)]
pub struct Cases {
    /// By class.
    case_of: Vec<u32>,
    /// By case: the nonterminals that it blocks.
    blocked: Vec<Vec<Symbol>>,
    /// By nonterminal: whether any case does.
    guarded: Vec<bool>,
}

impl Cases {
    pub fn new(
        bnf: &Bnf,
        analysis: &Analysis,
        classes: &Lists<Symbol>,
        limits: &GrammarLimits,
    ) -> Result<Self, Diagnostic> {
        let Some(first) = bnf.guards.first() else { return Ok(Self::default()) };
        let named = bnf
            .guards
            .iter()
            .flat_map(|guard| guard.terminals.iter().map(|terminal| (terminal.0, guard.symbol)));
        let guards_of = group(analysis.nullable.len(), &named.collect::<Vec<_>>());
        let empties = EmptyRules::new(bnf, analysis);
        let mut cases = Self { guarded: vec![false; bnf.nonterminals.len()], ..Self::default() };
        let mut numbers = FxHashMap::from_iter([(Vec::new(), 0)]);
        cases.blocked.push(Vec::new());
        for class in 0..classes.count() {
            let terminals = classes.get(class).iter();
            let mut failed: Vec<_> =
                terminals.flat_map(|it| guards_of.get(it.index())).copied().collect();
            failed.sort_unstable();
            failed.dedup();
            let case = *numbers.entry(failed).or_insert_with_key(|failed| {
                cases.blocked.push(empties.blocked_by(failed));
                cases.blocked.len() as u32 - 1
            });
            cases.case_of.push(case);
            if cases.blocked.len() * empties.cost() / 16 > limits.size {
                let message =
                    format!("the guards need more than the `size` limit of {}", limits.size);
                return Err(Diagnostic::limit(
                    bnf.nonterminals[first.symbol.index()].span,
                    message,
                ));
            }
        }
        cases.blocked.iter().flatten().for_each(|symbol| cases.guarded[symbol.index()] = true);
        Ok(cases)
    }

    pub fn is_guarded(&self, symbol: Symbol) -> bool {
        self.guarded.get(symbol.index()) == Some(&true)
    }
}

/// The rules that can derive the empty input.
struct EmptyRules<'a> {
    rules: Vec<&'a Production>,
    /// By nonterminal: the indexes of those rules that use it, once for each use.
    uses: Lists<u32>,
}

impl<'a> EmptyRules<'a> {
    fn new(bnf: &'a Bnf, analysis: &Analysis) -> Self {
        let is_empty = |rule: &&Production| rule.rhs.iter().all(|it| analysis.nullable[it.index()]);
        let rules: Vec<_> = bnf.rules.iter().filter(is_empty).collect();
        let uses =
            rules.iter().zip(0..).flat_map(|(rule, at)| rule.rhs.iter().map(move |it| (it.0, at)));
        Self { uses: group(bnf.nonterminals.len(), &uses.collect::<Vec<_>>()), rules }
    }

    /// The steps of [`Self::blocked_by`].
    fn cost(&self) -> usize {
        self.rules.len() + self.uses.values.len() + self.uses.count()
    }

    /// The nullable nonterminals that are no longer so without the sorted guards `failed`.
    fn blocked_by(&self, failed: &[Symbol]) -> Vec<Symbol> {
        let mut missing: Vec<_> = self.rules.iter().map(|rule| rule.rhs.len()).collect();
        let mut is_nullable = vec![false; self.uses.count()];
        let holds =
            |rule: &&&Production| rule.rhs.is_empty() && failed.binary_search(&rule.lhs).is_err();
        let mut ready: Vec<_> = self.rules.iter().filter(holds).map(|rule| rule.lhs).collect();
        while let Some(symbol) = ready.pop() {
            if std::mem::replace(&mut is_nullable[symbol.index()], true) {
                continue;
            }
            for &rule in self.uses.get(symbol.index()) {
                missing[rule as usize] -= 1;
                ready.extend((missing[rule as usize] == 0).then(|| self.rules[rule as usize].lhs));
            }
        }
        self.rules.iter().map(|rule| rule.lhs).filter(|lhs| !is_nullable[lhs.index()]).collect()
    }
}

/// The gates, and what they change in prediction.
pub struct Gates {
    gates: Vec<Gate>,
    /// What each nonterminal and gate predicts directly; `None` if there are no gates.
    pub predicts: Option<Graph>,
    /// By the dotted rule after it: the premise of each corner that lies past a gate.
    premises: FxHashMap<u32, Symbol>,
}

impl Gates {
    pub fn new(bnf: &Bnf, analysis: &Analysis, layout: &Layout, cases: &Cases) -> Self {
        let nonterminals = bnf.nonterminals.len();
        let (mut gates, mut edges, mut premises) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (rule, info) in bnf.rules.iter().zip(&layout.rules).filter(|_| !bnf.guards.is_empty()) {
            let (mut premise, mut item) = (rule.lhs, info.first);
            for &symbol in &rule.rhs {
                item = layout.dotted[item.index()].advanced;
                edges.extend((symbol.index() < nonterminals).then_some((premise.0, symbol)));
                premises.extend((premise != rule.lhs).then_some((item.0, premise)));
                if !analysis.nullable[symbol.index()] {
                    break;
                }
                if cases.is_guarded(symbol) {
                    let bit = Symbol((nonterminals + gates.len()) as u32);
                    gates.push(Gate { premise, over: symbol, item, bit });
                    premise = bit;
                }
            }
        }
        let predicts = (!gates.is_empty()).then(|| Graph::new(nonterminals + gates.len(), &edges));
        gates.sort_unstable_by_key(|gate| gate.item);
        Self { gates, predicts, premises }
    }

    pub fn len(&self) -> usize {
        self.gates.len()
    }

    /// Makes each corner past a gate depend on that gate.
    pub fn restrict(&self, layout: &mut Layout) {
        for corner in layout.corners.values.to_mut() {
            corner.premise =
                self.premises.get(&corner.advanced.0).copied().unwrap_or(corner.premise);
        }
    }
}

/// The restrictions of a grammar with this many `classes` before gaps double them, and with sets of
/// this many `words`.
pub fn tables(bnf: &Bnf, cases: Cases, gates: Gates, classes: usize, words: usize) -> Restrictions {
    let marks = |is_marked: fn(&Production) -> bool| -> Vec<u8> {
        let has_any = bnf.rules.iter().any(is_marked);
        bnf.rules.iter().filter(|_| has_any).map(|rule| is_marked(rule).into()).collect()
    };
    let (tight, preferred) = (marks(|rule| rule.is_tight), marks(|rule| rule.is_preferred));
    let gaps: &[bool] = match (tight.is_empty(), bnf.guards.is_empty()) {
        (false, _) => &[false, true],
        (true, false) => &[false],
        (true, true) => &[],
    };
    let outlook =
        |class: usize, gap| Outlook::new(cases.case_of.get(class).map_or(0, |&case| case), gap);
    let outlooks = gaps.iter().flat_map(|&gap| (0..classes).map(move |class| outlook(class, gap)));
    let mut blocked = vec![0_u64; cases.blocked.len() * words];
    for (set, symbols) in blocked.chunks_mut(words).zip(&cases.blocked) {
        symbols.iter().for_each(|symbol| set[symbol.index() / 64] |= 1 << (symbol.0 % 64));
    }
    Restrictions {
        outlooks: outlooks.collect(),
        blocked: blocked.into(),
        gates: gates.gates.into(),
        tight: tight.into(),
        preferred: preferred.into(),
    }
}
