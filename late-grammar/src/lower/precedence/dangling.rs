//! Finds the dangling `else`, which yacc settles with precedence, for errors to name the `!x` that
//! does so here.

use super::shape::RuleIndex;
use crate::bnf::Role;
use crate::lower::draft::{Draft, is_terminal};
use crate::tables::Symbol;
use rustc_hash::FxHashMap;

/// The rules such as `"if" s`, `"if" s "else" s` and `"if" s ("else" s)?`, each with its `"else"`.
pub struct Dangling(FxHashMap<usize, Symbol>);

impl Dangling {
    pub fn find(draft: &Draft, index: &RuleIndex) -> Self {
        let rhs = |rule: usize| &draft.rules[rule].0.rhs[..];
        let is_open = |symbols: &[Symbol]| {
            matches!(*symbols, [first, .., last]
                if is_terminal(first) && !is_terminal(last) && !draft.is_guard(last))
        };
        let optional_tail = |symbol: Symbol| {
            let &[absent, present] = &index.rules.get(symbol.index())?[..] else { return None };
            let is_helper = matches!(draft.nonterminals[symbol.index()].role, Role::Helper(_));
            rhs(present).first().filter(|_| is_helper && rhs(absent).is_empty())
        };
        let mut found = FxHashMap::default();
        for rules in &index.rules {
            // A rule then comes just before those that go on from it.
            let mut rules = rules.clone();
            rules.sort_by_key(|&rule| rhs(rule));
            for pair in rules.windows(2).filter(|pair| is_open(rhs(pair[0]))) {
                if let Some(&[tail, ..]) = rhs(pair[1]).strip_prefix(rhs(pair[0])) {
                    found.extend([(pair[0], tail), (pair[1], tail)]);
                }
            }
            for rule in rules {
                let Some((&last, head)) = rhs(rule).split_last() else { continue };
                found.extend(optional_tail(last).filter(|_| is_open(head)).map(|&it| (rule, it)));
            }
        }
        found.retain(|_, tail| is_terminal(*tail));
        Self(found)
    }

    /// The terminal that dangles in `rule`.
    pub fn in_rule(&self, rule: usize) -> Option<Symbol> {
        self.0.get(&rule).copied()
    }

    /// By symbol of these rules: the terminal that dangles in the first of them that has it.
    pub fn by_symbol(&self, draft: &Draft) -> FxHashMap<Symbol, Symbol> {
        let mut rules = Vec::from_iter(&self.0);
        rules.sort();
        let pairs = rules.into_iter().rev().flat_map(|(&rule, &tail)| {
            draft.rules[rule].0.rhs.iter().map(move |&it| (it, tail)).chain([(tail, tail)])
        });
        pairs.collect()
    }
}

pub fn help(draft: &Draft, tail: Symbol) -> String {
    let tail = draft.describe(&[tail]);
    format!(
        "precedence does not settle a dangling `{tail}`: \
         end the alternative that lacks it with `!{tail}`, as in `({tail} … | !{tail})`"
    )
}
