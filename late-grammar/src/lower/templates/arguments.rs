//! What a parameter stands for: its argument, as if that were written in its place.

use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::lower::draft::TooLarge;
use crate::lower::elements::Site;
use crate::model::{Element, Parameter};
use crate::tables::Symbol;

impl<'a> Lowering<'a> {
    /// The parameter called `name` and its argument, if `owner` is an instance that has one.
    fn bound(&self, owner: Symbol, name: &str) -> Option<(&'a Parameter, Symbol)> {
        let templates = &self.templates;
        let found = templates.instances.binary_search_by_key(&owner, |instance| instance.symbol);
        let instance = &templates.instances[found.ok()?];
        let written = &self.model.definitions[instance.definition];
        let template = &templates.all[templates.by_name[written.name.text.as_str()]];
        let index = *template.parameters.get(name)?;
        Some((&written.parameters[index], instance.arguments[index]))
    }

    /// The argument that `element` stands for in the rules of `owner`, if it is a parameter.
    pub(in crate::lower) fn argument(&self, owner: Symbol, element: &Element) -> Option<Symbol> {
        Some(self.bound(owner, element.bare().name()?)?.1)
    }

    /// The symbol for `name` at `site`, if it is a parameter.
    pub(in crate::lower) fn parameter(
        &mut self,
        name: &str,
        site: Site,
    ) -> Result<Option<Symbol>, TooLarge> {
        let Some((parameter, argument)) = self.bound(site.owner, name) else { return Ok(None) };
        Ok(Some(if parameter.is_in_type && self.draft.is_literal(argument) {
            self.valued(argument, site)?
        } else if site.is_tight {
            self.tightened(argument, site)?
        } else {
            argument
        }))
    }

    /// The symbol that tells `argument` from others. It is not tight until a tight rule uses it.
    pub(super) fn lower_argument(
        &mut self,
        argument: &'a Element,
        site: Site,
    ) -> Result<Symbol, TooLarge> {
        if let Some(passed_on) = self.argument(site.owner, argument) {
            return Ok(passed_on);
        }
        let symbol = self.element(argument, Site { is_tight: false, ..site })?;
        let limit = self.limits.nesting;
        if self.helpers.height(symbol) <= limit {
            return Ok(symbol);
        }
        let message = format!("this argument nests deeper than the `nesting` limit of {limit}");
        self.diagnostics.push(Diagnostic::limit(argument.span, message));
        Ok(self.stand_in("…", argument.span))
    }
}
