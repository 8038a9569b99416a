//! Gives a template a nonterminal for each distinct list of arguments: an *instance*.
//!
//! Arguments are lowered first, so equal ones are equal symbols. An instance's rules are made
//! later, from a queue, so a recursive template finds its own instance and nothing recurses.

mod arguments;
mod check;
mod endless;

use super::draft::{TooLarge, shorten};
use super::elements::Site;
use super::{Instance, Lowering};
use crate::bnf::Role;
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Call, Definition, Element, Model, Text};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// What an instance costs against the size limit before it has any rules.
const INSTANCE_SIZE: usize = 16;

#[derive(Default)]
pub struct Templates<'a> {
    all: Vec<Template<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    /// Sorted by symbol.
    pub instances: Vec<Instance>,
    by_arguments: FxHashMap<(usize, Vec<Symbol>), Symbol>,
    /// The instances' names, with how many have been cut short to each.
    names: FxHashMap<String, usize>,
}

struct Template<'a> {
    first: &'a Definition,
    /// Indexes into the model's definitions.
    definitions: Vec<usize>,
    /// The index of each parameter.
    parameters: FxHashMap<&'a str, usize>,
    /// What lowering it once costs against the size limit.
    size: usize,
    is_used: bool,
    /// Whether an error in it has been reported. Its instances then get no rules.
    is_faulty: bool,
}

impl<'a> Template<'a> {
    /// The outermost elements of its alternatives.
    fn elements(&self, model: &'a Model) -> impl Iterator<Item = &'a Element> {
        let definitions = self.definitions.iter().map(|&index| &model.definitions[index]);
        definitions.flat_map(|it| &it.alternatives).flat_map(|it| &it.elements)
    }
}

impl<'a> Templates<'a> {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// `name` with its parameters, as in `pair<A, B>`, if it is a template.
    pub fn signature(&self, name: &str) -> Option<String> {
        let parameters = &self.all[*self.by_name.get(name)?].first.parameters;
        let names: Vec<_> = parameters.iter().take(40).map(|it| shorten(&it.name.text)).collect();
        Some(format!("{}<{}>", shorten(name), shorten(&names.join(", "))))
    }

    /// The names and literals in the templates that have no instance.
    pub fn mentioned_in_unused(&self, model: &'a Model) -> FxHashSet<&'a str> {
        let mut mentioned = FxHashSet::default();
        for template in self.all.iter().filter(|template| !template.is_used) {
            let definitions = template.definitions.iter().map(|&index| &model.definitions[index]);
            let levels =
                definitions.flat_map(|it| &it.alternatives).flat_map(|it| it.level.as_deref());
            for element in template.elements(model).chain(levels) {
                element.walk(&mut |element| mentioned.extend(element.text()));
            }
        }
        mentioned
    }
}

impl<'a> Lowering<'a> {
    /// The instance that `call` asks for.
    pub(super) fn call(&mut self, call: &'a Call, site: Site) -> Result<Symbol, TooLarge> {
        let Some(template) = self.callee(call) else {
            return Ok(self.stand_in(&call.name.text, site.span));
        };
        let arguments = call.arguments.iter().map(|argument| self.lower_argument(argument, site));
        let key = (template, arguments.collect::<Result<Vec<_>, _>>()?);
        if let Some(&symbol) = self.templates.by_arguments.get(&key) {
            return Ok(symbol);
        }
        let template = &mut self.templates.all[template];
        template.is_used = true;
        self.draft.spend(INSTANCE_SIZE + template.size, site.span)?;
        let (definition, arguments) = (template.definitions[0], key.1.clone());
        let name = self.instance_name(&call.name, &arguments);
        let symbol = self.draft.nonterminal(name, site.span, Role::Written);
        self.templates.instances.push(Instance { symbol, definition, arguments });
        self.templates.by_arguments.insert(key, symbol);
        Ok(symbol)
    }

    /// The template with its arguments. Names that are equal when cut short get a number.
    fn instance_name(&mut self, template: &Text, arguments: &[Symbol]) -> String {
        let arguments: Vec<_> = arguments.iter().map(|&it| self.draft.describe(&[it])).collect();
        let name = format!("{}<{}>", shorten(&template.text), shorten(&arguments.join(", ")));
        match *self.templates.names.entry(name.clone()).and_modify(|it| *it += 1).or_insert(1) {
            1 => name,
            number => format!("{name}·{number}"),
        }
    }

    /// Makes the rules of each instance, and of those that they ask for in turn.
    pub(super) fn instance_rules(&mut self) -> Result<(), TooLarge> {
        let mut next = 0;
        while let Some(&Instance { symbol, definition, .. }) = self.templates.instances.get(next) {
            next += 1;
            let index =
                self.templates.by_name[self.model.definitions[definition].name.text.as_str()];
            if self.templates.all[index].is_faulty {
                continue;
            }
            let before = self.diagnostics.len();
            let definitions = self.templates.all[index].definitions.clone();
            self.written_rules(definitions.into_iter().map(|definition| (definition, symbol)))?;
            for error in self.diagnostics[before..].iter_mut().filter(|it| it.is_error()) {
                error.message += &format!(", in `{}`", self.draft.describe(&[symbol]));
                self.templates.all[index].is_faulty = true;
            }
        }
        // After an error, the rule that uses a template may be missing.
        if !self.has_failed() {
            for template in self.templates.all.iter().filter(|template| !template.is_used) {
                let Text { text, span } = &template.first.name;
                let message = format!("the template `{text}` is unreachable: no rule uses it");
                self.diagnostics.push(Diagnostic::warning(Lint::Unreachable, *span, message));
            }
        }
        Ok(())
    }
}
