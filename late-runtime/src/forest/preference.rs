//! `#[prefer]`: where a nonterminal derives one stretch both by preferred alternatives and by others,
//! only the preferred ones count.
//!
//! That always leaves a way to derive the stretch, so it changes no verdict, and engines need not know.

use super::choices::Choices;
use crate::base::{Limited, Position};
use late_grammar::tables::{Rule, RuleInfo, Symbol};

impl Choices<'_> {
    /// Keeps the preferred ones among `rules`, which derive `origin..end`, if there are any.
    #[cold]
    pub(super) fn keep_preferred(
        &mut self,
        origin: Position,
        end: Position,
        rules: &mut Vec<Rule>,
    ) -> Limited<()> {
        let mut kept = Vec::new();
        for &rule in rules.iter() {
            if self.tables.is_preferred(rule) || self.leads_to_preferred(rule, origin, end)? {
                kept.push(rule);
            }
        }
        if !kept.is_empty() {
            *rules = kept;
        }
        Ok(())
    }

    /// Precedence spreads a nonterminal's alternatives over levels. Says whether `rule` leads down to
    /// one where a preferred alternative derives the stretch.
    fn leads_to_preferred(&mut self, rule: Rule, origin: Position, end: Position) -> Limited<bool> {
        let (mut below, mut rules) = (self.level_below(rule), Vec::new());
        while let Some(level) = below {
            self.all_rules(level, origin, end, &mut rules)?;
            self.meter.work(rules.len())?;
            if rules.iter().any(|&rule| self.tables.is_preferred(rule)) {
                return Ok(true);
            }
            below = rules.iter().find_map(|&rule| self.level_below(rule));
        }
        Ok(false)
    }

    /// The next precedence level, if `rule` only passes on to it.
    fn level_below(&self, rule: Rule) -> Option<Symbol> {
        let RuleInfo { lhs, len, alternative, .. } = self.tables.rules[rule.index()];
        let only =
            self.tables.rhs(rule).next().filter(|_| len == 1 && alternative == RuleInfo::HIDDEN)?;
        (only != lhs && self.grammar.shown(only) == self.grammar.shown(lhs)).then_some(only)
    }
}
