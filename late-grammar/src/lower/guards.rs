//! Gives each distinct `!x` a helper with one empty rule.

use super::draft::{TooLarge, is_terminal, shorten};
use super::elements::Site;
use super::{Lowering, Step};
use crate::bnf::{Guard, Role};
use crate::diagnostic::Diagnostic;
use crate::model::{Element, ElementKind};
use crate::tables::Symbol;

const HELP: &str = "it looks at one token: `!\"else\"`, `!NAME` or `!(\"(\" | NAME)`";

impl<'a> Lowering<'a> {
    /// The symbol for `!operand`.
    pub(super) fn guard(&mut self, operand: &'a Element, site: Site) -> Result<Symbol, TooLarge> {
        let mut terminals = Vec::new();
        self.forbidden(operand, site, &mut terminals)?;
        self.draft.spend(terminals.len(), site.span)?;
        terminals.sort_unstable();
        terminals.dedup();
        if let Some(&symbol) = self.guards.get(&terminals) {
            return Ok(symbol);
        }
        let names: Vec<_> = terminals.iter().map(|&it| self.draft.describe(&[it])).collect();
        let name = match &names[..] {
            [only] => format!("!{only}"),
            _ => format!("!({})", shorten(&names.join(" | "))),
        };
        let symbol = self.draft.nonterminal(name, site.span, Role::Helper(site.owner));
        self.draft.add_hidden(symbol, Vec::new(), Step::Guard, false)?;
        self.draft.guards.push(Guard { symbol, terminals: terminals.clone() });
        self.guards.insert(terminals, symbol);
        Ok(symbol)
    }

    /// Adds the terminals that `operand` offers a choice of.
    fn forbidden(
        &mut self,
        operand: &'a Element,
        site: Site,
        terminals: &mut Vec<Symbol>,
    ) -> Result<(), TooLarge> {
        let argument = self.argument(site.owner, operand);
        let is_choice = match (&operand.kind, argument) {
            (_, Some(argument)) => self.choice(argument, terminals, site)?,
            (ElementKind::Group(group), _) if group.iter().all(|sequence| sequence.len() == 1) => {
                return group.iter().try_for_each(|it| self.forbidden(&it[0], site, terminals));
            }
            (ElementKind::Name(_) | ElementKind::Literal { .. }, _) => {
                let symbol = self.element(operand, site)?;
                self.choice(symbol, terminals, site)?
            }
            _ => false,
        };
        let message = match operand.name().filter(|_| argument.is_none()) {
            _ if is_choice => return Ok(()),
            Some(rule) => format!("`!` cannot look at the rule `{rule}`"),
            None => "`!` takes a literal, a token, or a choice of those".to_owned(),
        };
        self.diagnostics.push(Diagnostic::error(operand.span, message).with_help(HELP));
        Ok(())
    }

    /// Adds the terminals that `symbol` is a choice of, and returns whether it is just that.
    fn choice(
        &mut self,
        symbol: Symbol,
        terminals: &mut Vec<Symbol>,
        site: Site,
    ) -> Result<bool, TooLarge> {
        let mut pending = vec![symbol];
        while let Some(symbol) = pending.pop() {
            if is_terminal(symbol) || self.is_stand_in(symbol) {
                terminals.push(symbol);
                continue;
            }
            let Some(parts) = self.helpers.choice(symbol) else { return Ok(false) };
            self.draft.spend(parts.len(), site.span)?;
            pending.extend(parts);
        }
        Ok(true)
    }

    /// Reports an option or a repetition of `item`, if that is nothing but guards.
    pub(super) fn check_repeatable(&mut self, item: &[Symbol], site: Site) {
        if item.iter().all(|&symbol| self.draft.is_guard(symbol)) {
            let error = Diagnostic::error(site.span, "a `!` cannot be repeated or optional");
            self.diagnostics.push(error.with_help("it matches nothing, so once is all it takes"));
        }
    }
}
