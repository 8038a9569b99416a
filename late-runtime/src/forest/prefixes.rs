//! Rules that begin with the same symbols derive the same stretches with them, in the same ways. So
//! what is learnt about one's prefix holds for the others': a treebank has hundreds that begin `DT JJ`.

use late_grammar::tables::{DottedRule, Symbol, Tables};
use rustc_hash::FxHashMap;

/// See the module.
#[derive(Default)]
pub(super) struct Prefixes {
    /// By dotted rule: the first that was met with the same prefix. Empty until one is asked for.
    shared: Vec<DottedRule>,
    /// By a shared prefix, one more symbol, and whether the rule is tight: the shared prefix that makes.
    longer: FxHashMap<(DottedRule, Symbol, bool), DottedRule>,
}

impl Prefixes {
    /// The dotted rule that stands for all with the prefix of `item`. It is a key, and the chart
    /// need not have it.
    #[inline(always)]
    pub fn shared(&mut self, tables: &Tables, item: DottedRule) -> DottedRule {
        match self.shared.get(item.index()) {
            Some(&shared) if shared != DottedRule::NONE => shared,
            _ => self.add_rule(tables, item),
        }
    }

    #[cold]
    fn add_rule(&mut self, tables: &Tables, wanted: DottedRule) -> DottedRule {
        self.shared.resize(tables.dotted.len(), DottedRule::NONE);
        let rule = tables.dotted[wanted.index()].rule;
        let (mut item, mut shared) = (tables.rules[rule.index()].first, DottedRule::NONE);
        for symbol in tables.rhs(rule) {
            item = tables.dotted[item.index()].advanced;
            shared = *self.longer.entry((shared, symbol, tables.is_tight(rule))).or_insert(item);
            self.shared[item.index()] = shared;
        }
        self.shared[wanted.index()]
    }
}
