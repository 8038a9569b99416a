//! Declares the templates, and finds the mistakes in each once, whether or not it is used.

use super::{Template, endless};
use crate::diagnostic::{Diagnostic, Lint};
use crate::lower::Lowering;
use crate::lower::draft::is_terminal;
use crate::lower::names::closest;
use crate::model::{Call, Definition, Element, ElementKind, Text};
use rustc_hash::FxHashMap;

/// A name or a literal is looked up for each instance, so this many bytes count as one element.
const BYTES_PER_ELEMENT: usize = 64;

impl<'a> Lowering<'a> {
    /// Runs when the rules and tokens have their names.
    pub(in crate::lower) fn declare_templates(&mut self) {
        let definitions = self.model.definitions.iter().enumerate();
        for (index, definition) in definitions.filter(|(_, it)| it.is_template()) {
            match self.templates.by_name.get(definition.name.text.as_str()) {
                Some(&template) => self.extend_template(template, index),
                None => self.declare_template(definition, index),
            }
        }
        // After an error, the alternative that uses a parameter may be missing.
        let is_complete = !self.has_failed();
        for template in 0..self.templates.all.len() {
            self.check_template(template, is_complete);
        }
        endless::check(self);
    }

    fn declare_template(&mut self, first: &'a Definition, index: usize) {
        let Text { text: name, span } = &first.name;
        if let Some(other) = self.defined(name) {
            let kind = if is_terminal(other) { "token" } else { "rule" };
            let message = format!("`{name}` is both a template and a {kind}");
            self.diagnostics.push(Diagnostic::error(*span, message));
        }
        let mut parameters = FxHashMap::default();
        for (position, parameter) in first.parameters.iter().enumerate() {
            let Text { text, span } = &parameter.name;
            if *parameters.entry(text.as_str()).or_insert(position) != position {
                let message = format!("there is already a parameter `{text}`");
                self.diagnostics.push(Diagnostic::error(*span, message));
            }
        }
        let (definitions, size) = (vec![index], first.parameters.len());
        self.templates.by_name.insert(name, self.templates.all.len());
        let template =
            Template { first, definitions, parameters, size, is_used: false, is_faulty: false };
        self.templates.all.push(template);
    }

    fn extend_template(&mut self, template: usize, index: usize) {
        let (template, definition) =
            (&mut self.templates.all[template], &self.model.definitions[index]);
        let names =
            |definition: &'a Definition| definition.parameters.iter().map(|it| &it.name.text);
        if names(template.first).eq(names(definition)) {
            return template.definitions.push(index);
        }
        let Text { text, span } = &definition.name;
        let signature = self.templates.signature(text).unwrap_or_default();
        let error =
            Diagnostic::error(*span, format!("`{text}` is already defined as `{signature}`"));
        let help = "definitions that add alternatives to a template repeat its parameters";
        self.diagnostics.push(error.with_help(help));
    }

    fn check_template(&mut self, index: usize, is_complete: bool) {
        let (before, template) = (self.diagnostics.len(), &self.templates.all[index]);
        let (first, mut elements) = (template.first, Vec::new());
        template.elements(self.model).for_each(|it| it.walk(&mut |element| elements.push(element)));
        let definitions = template.definitions.iter().map(|&index| &self.model.definitions[index]);
        let alternatives: Vec<_> = definitions.flat_map(|it| &it.alternatives).collect();

        let mut is_used = vec![false; first.parameters.len()];
        let position = |element: &Element| template.parameters.get(element.name()?).copied();
        let levels = alternatives.iter().filter_map(|alternative| alternative.level.as_deref());
        elements
            .iter()
            .copied()
            .chain(levels)
            .filter_map(position)
            .for_each(|at| is_used[at] = true);

        let mut size = alternatives.len() + first.name.text.len() / BYTES_PER_ELEMENT;
        for element in elements {
            size += 1 + self.check_element(index, element) / BYTES_PER_ELEMENT;
        }
        let template = &mut self.templates.all[index];
        template.size += size;
        template.is_faulty = self.diagnostics.len() > before;

        if is_complete && !template.is_faulty {
            for (parameter, _) in first.parameters.iter().zip(is_used).filter(|(_, it)| !it) {
                let Text { text, span } = &parameter.name;
                let message = format!("no alternative uses the parameter `{text}`");
                self.diagnostics.push(Diagnostic::warning(Lint::Unreachable, *span, message));
            }
        }
    }

    /// Reports a name in `element` that is wrong, and returns the length of its own text.
    fn check_element(&mut self, index: usize, element: &'a Element) -> usize {
        let Template { first, ref parameters, .. } = self.templates.all[index];
        match &element.kind {
            ElementKind::Name(name) if !parameters.contains_key(name.as_str()) => {
                let before = self.diagnostics.len();
                self.name(name, element.span);
                if let Some(Diagnostic { help: help @ None, .. }) = self.diagnostics.get_mut(before)
                {
                    let signature = self.templates.signature(&first.name.text);
                    *help = signature.map(|it| format!("nor is it a parameter of `{it}`"));
                }
            }
            ElementKind::Call(call) => {
                let Text { text, span } = &call.name;
                if parameters.contains_key(text.as_str()) {
                    let message = format!("`{text}` is a parameter, so it takes no arguments");
                    self.diagnostics.push(Diagnostic::error(*span, message));
                } else {
                    self.callee(call);
                }
                return text.len();
            }
            _ => {}
        }
        element.text().map_or(0, str::len)
    }

    /// The template that `call` uses. If there is none that fits, that is reported.
    pub(super) fn callee(&mut self, call: &'a Call) -> Option<usize> {
        let Text { text: name, span } = &call.name;
        let error = match self.templates.by_name.get(name.as_str()) {
            Some(&index) => {
                let (wanted, given) =
                    (self.templates.all[index].first.parameters.len(), call.arguments.len());
                if wanted == given {
                    return Some(index);
                }
                let signature = self.templates.signature(name).unwrap_or_default();
                let plural = if wanted == 1 { "" } else { "s" };
                let message = format!("`{signature}` takes {wanted} argument{plural}, not {given}");
                Diagnostic::error(*span, message)
            }
            None if self.defined(name).is_some() => Diagnostic::error(
                *span,
                format!("`{name}` is no template, so it takes no arguments"),
            )
            .with_help("a rule or a token is used by its bare name"),
            None => {
                let names = self.may_suggest().then(|| self.templates.by_name.iter());
                let names = names.into_iter().flatten().map(|(&name, &index)| (index, name));
                let help = closest(name, names).map(|other| format!("did you mean `{other}`?"));
                let message = format!("the template `{name}` is not defined");
                Diagnostic { help, ..Diagnostic::error(*span, message) }
            }
        };
        self.diagnostics.push(error);
        None
    }
}
