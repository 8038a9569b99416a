//! Makes one model of the files' rules: each gets a name of its own, and each use that name.

use super::prose::Prose;
use super::scopes::{GRAMMAR, Id, Scopes};
use super::{Part, lists};
use crate::diagnostic::{Diagnostic, Lint, Span, printable};
use crate::lower::closest;
use crate::model::{Definition, Element, ElementKind, Hole, Model, Text};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// Each suggestion looks at every rule.
const MOST_SUGGESTIONS: usize = 20;

pub struct Linker<'a> {
    scopes: Scopes<'a>,
    parts: &'a [Part<'a>],
    /// By part: where each of its lines ends.
    line_ends: Vec<Vec<usize>>,
    /// The core rules that are used, and those of them that are not yet in the model, with their first use.
    used_core: FxHashSet<Id>,
    pending_core: VecDeque<(Id, Span)>,
    /// By a name that is not defined: the one that may be meant.
    suggestions: FxHashMap<String, Option<String>>,
    model: Model,
}

impl<'a> Linker<'a> {
    pub fn new(scopes: Scopes<'a>, parts: &'a [Part<'a>], model: Model) -> Self {
        let ends = |part: &Part| part.text.match_indices('\n').map(|(at, _)| at).collect();
        Self {
            scopes,
            parts,
            line_ends: parts.iter().map(ends).collect(),
            used_core: FxHashSet::default(),
            pending_core: VecDeque::new(),
            suggestions: FxHashMap::default(),
            model,
        }
    }

    /// The model with every file's rules, and the core rules that those or the `starts` use.
    pub fn link(mut self, starts: &[&str], diagnostics: &mut Vec<Diagnostic>) -> Model {
        let mut written = Vec::new();
        for file in 0..self.parts.len() {
            for index in 0..self.scopes.files[file].rules.len() {
                let id = Id { file, index };
                let owner = self.owner(id, diagnostics);
                let span = self.scopes.rule(id).definition.name.span;
                let name = Text { text: self.use_rule(owner, span), span };
                if file == GRAMMAR && index == 0 {
                    self.model.starts.push(name.clone());
                }
                if owner == id || self.scopes.rule(id).extends {
                    written.push((id, name));
                }
            }
        }
        for (id, name) in written {
            let alternatives = self.scopes.rule(id).definition.alternatives.clone();
            self.add(id, Definition::new(name, alternatives));
        }
        for start in starts {
            self.scopes.resolve(GRAMMAR, start).map(|id| self.use_rule(id, Span::default()));
        }
        while let Some((id, span)) = self.pending_core.pop_front() {
            let mut definition = self.scopes.rule(id).definition.clone();
            definition.name = Text { text: self.shown(id), span };
            definition.alternatives.iter_mut().for_each(|alternative| alternative.span = span);
            each_element(&mut definition, &mut |element| element.span = span);
            self.add(id, definition);
        }
        self.model
    }

    /// The rule that defines the name on the left of `id`.
    fn owner(&mut self, id: Id, diagnostics: &mut Vec<Diagnostic>) -> Id {
        if let Some(owner) = self.scopes.resolve(id.file, self.scopes.name(id)) {
            return owner;
        }
        let Definition { name, alternatives, .. } = &self.scopes.rule(id).definition;
        if let Some(first) = alternatives.first() {
            let (name, part) = (name.clone(), &self.parts[id.file]);
            let Span { start, end } = first.span.relative_to(part.offset as u32);
            let (added, new) = (&part.text[start as usize..end as usize], &name.text);
            let message =
                format!("`=/` adds to `{new}`, which has no `=`, so {added} goes to a new rule");
            let help = (self.suggestion(new)).unwrap_or_else(|| {
                "write `=` to define it, or import the rule that it extends".into()
            });
            diagnostics
                .push(Diagnostic::warning(Lint::Undefined, name.span, message).with_help(help));
        }
        self.scopes.adopt(id);
        id
    }

    /// The name of `id` in the model. Where the grammar means another rule by its own, that of its file
    /// comes first, as in `rfc3986.host`.
    fn shown(&self, id: Id) -> String {
        let (name, files) = (self.scopes.name(id), &self.scopes.files);
        let stem = files[id.file].stem;
        if self.scopes.resolve(GRAMMAR, name) == Some(id) {
            name.to_owned()
        } else if files[..id.file].iter().any(|earlier| earlier.stem == stem) {
            format!("{stem}.{}.{name}", id.file)
        } else {
            format!("{stem}.{name}")
        }
    }

    /// The name for a use of `id` at `span`. The first use of a core rule brings it in.
    fn use_rule(&mut self, id: Id, span: Span) -> String {
        if id.file == self.scopes.core() && self.used_core.insert(id) {
            self.pending_core.push_back((id, span));
        }
        self.shown(id)
    }

    /// Adds `definition`, which is the rule `id` with the names on its right still as written.
    fn add(&mut self, id: Id, mut definition: Definition) {
        let rule = definition.name.text.clone();
        each_element(&mut definition, &mut |element| {
            let ElementKind::Name(name) = &element.kind else { return };
            let target = match Prose::of(name) {
                Some(prose) => self.scopes.referred(id, prose),
                None if name == lists::SPACE => (self.scopes.resolve(id.file, "OWS"))
                    .filter(|&space| !self.scopes.rule(space).has_prose()),
                None => self.scopes.resolve(id.file, name),
            };
            element.kind = match target {
                Some(target) => ElementKind::Name(self.use_rule(target, element.span)),
                None if name == lists::SPACE => lists::plain_space(element.span),
                None => self.hole(id, &rule, name, element.span),
            };
        });
        self.model.definitions.push(definition);
    }

    /// Notes that `rule`, which is `id`, uses prose or an undefined `name` at `span`, and gives a terminal
    /// that no character matches.
    fn hole(&mut self, id: Id, rule: &str, name: &str, span: Span) -> ElementKind {
        let (error, what, text) = match Prose::of(name) {
            Some(prose) => {
                let wanted = prose.rule().unwrap_or(self.scopes.name(id));
                let help = format!("write rules for it, or import a file that defines `{wanted}`");
                let message = "prose describes text to people, and cannot be parsed with";
                let error = Diagnostic::error(span, message).with_help(help);
                (error, format!("the prose `{}`", printable(name)), name.to_owned())
            }
            None => {
                let help = (self.suggestion(name))
                    .unwrap_or_else(|| "define it, or import a file that does".into());
                let error = Diagnostic::error(span, format!("`{name}` is not defined"));
                (error.with_help(help), format!("the undefined `{name}`"), format!("<{name}>"))
            }
        };
        // A core rule uses only core rules, so this is a part.
        let Part { name: file, offset, .. } = self.parts[id.file];
        let at = span.start as usize - offset;
        let line = 1 + self.line_ends[id.file].partition_point(|&end| end < at);
        let description = format!("{what} at {file}:{line}");
        let is_meant = Prose::of(name).is_some();
        self.model.holes.push(Hole { rule: rule.to_owned(), error, description, is_meant });
        ElementKind::Literal { text, ignore_case: false }
    }

    fn suggestion(&mut self, name: &str) -> Option<String> {
        if self.suggestions.len() < MOST_SUGGESTIONS && !self.suggestions.contains_key(name) {
            let rules = self.scopes.files.iter().flat_map(|file| &file.rules);
            let names = rules.filter(|it| !it.extends).map(|it| ((), &*it.definition.name.text));
            let help = closest(name, names).map(|other| format!("did you mean `{other}`?"));
            self.suggestions.insert(name.to_owned(), help);
        }
        self.suggestions.get(name)?.clone()
    }
}

fn each_element(definition: &mut Definition, visit: &mut impl FnMut(&mut Element)) {
    fn walk(element: &mut Element, visit: &mut impl FnMut(&mut Element)) {
        visit(element);
        match &mut element.kind {
            ElementKind::Group(group) => group.iter_mut().flatten().for_each(|it| walk(it, visit)),
            ElementKind::Optional(inner) => walk(inner, visit),
            ElementKind::Repeat(repeat) => {
                walk(&mut repeat.element, visit);
                repeat.separator.iter_mut().for_each(|it| walk(it, visit));
            }
            _ => {}
        }
    }
    for alternative in &mut definition.alternatives {
        alternative.elements.iter_mut().for_each(|element| walk(element, visit));
    }
}
