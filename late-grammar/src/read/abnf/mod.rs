//! ABNF: RFC 5234, with the case-sensitive strings of RFC 7405.

mod syntax;
mod tokens;
mod values;

use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits::GrammarLimits;
use crate::lower::closest;
use crate::model::{Definition, Element, ElementKind, Model};
use crate::tables::Reading;
use rustc_hash::{FxHashMap, FxHashSet};

/// The core rules, from appendix B of RFC 5234.
const CORE: &str = include_str!("core.abnf");

/// Reads an ABNF grammar.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>, limits: &GrammarLimits) -> Model {
    let rules = syntax::rules(text, diagnostics, limits);
    let core = syntax::rules(CORE, diagnostics, &GrammarLimits::default()).into_iter();
    let mut names = Names {
        spellings: FxHashMap::default(),
        core: core.map(|rule| (key(&rule.definition.name.text), rule.definition)).collect(),
        used_core: Vec::new(),
    };
    let mut defined = FxHashSet::default();
    for rule in rules.iter().filter(|rule| !rule.extends) {
        let name = &rule.definition.name;
        if !defined.insert(key(&name.text)) {
            let error = Diagnostic::error(name.span, format!("`{}` is defined twice", name.text));
            diagnostics.push(error.with_help("to add alternatives, write `=/`"));
        }
        names.core.remove(&key(&name.text));
    }
    defined.extend(names.core.keys().cloned());
    check_extensions(text, &rules, defined, diagnostics);
    let mut definitions: Vec<_> = rules.into_iter().map(|rule| rule.definition).collect();
    for Definition { name, .. } in &mut definitions {
        names.resolve(&mut name.text, name.span);
    }
    let mut next = 0;
    while let Some(definition) = definitions.get_mut(next) {
        each_element(definition, &mut |element| {
            if let ElementKind::Name(name) = &mut element.kind {
                names.resolve(name, element.span);
            }
        });
        definitions.append(&mut names.used_core);
        next += 1;
    }
    Model {
        reading: Reading::Characters,
        names_ignore_case: true,
        definitions,
        // Any rule of a specification is an entry point.
        allowed: vec![Lint::Unreachable],
        ..Model::default()
    }
}

/// Warns once of each name that has `=/` and is not among the `defined` keys.
fn check_extensions(
    text: &str,
    rules: &[syntax::Rule],
    mut defined: FxHashSet<String>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    /// Each suggestion looks at every rule.
    const MOST_SUGGESTIONS: usize = 20;
    let strays = rules.iter().filter(|rule| defined.insert(key(&rule.definition.name.text)));
    for (count, Definition { name, alternatives, .. }) in
        strays.map(|it| &it.definition).enumerate()
    {
        let Some(Span { start, end }) = alternatives.first().map(|first| first.span) else {
            continue;
        };
        let (added, new) = (&text[start as usize..end as usize], &name.text);
        let message =
            format!("`=/` adds to `{new}`, which has no `=`, so {added} goes to a new rule");
        let others =
            rules.iter().filter(|rule| !rule.extends).map(|it| ((), &*it.definition.name.text));
        let help = match (count < MOST_SUGGESTIONS).then(|| closest(new, others)).flatten() {
            Some(other) => format!("did you mean `{other}`?"),
            None => "write `=` to define it, or add the rule that it extends".to_owned(),
        };
        diagnostics.push(Diagnostic::warning(Lint::Undefined, name.span, message).with_help(help));
    }
}

fn key(name: &str) -> String {
    name.to_ascii_lowercase()
}

struct Names {
    spellings: FxHashMap<String, String>,
    /// The core rules that are neither overridden nor used so far.
    core: FxHashMap<String, Definition>,
    used_core: Vec<Definition>,
}

impl Names {
    /// Gives `name` its one spelling. The first use of a core rule brings it in, placed at `span`.
    fn resolve(&mut self, name: &mut String, span: Span) {
        let key = key(name);
        if let Some(mut core) = self.core.remove(&key) {
            name.clone_from(&core.name.text);
            core.name.span = span;
            core.alternatives.iter_mut().for_each(|alternative| alternative.span = span);
            each_element(&mut core, &mut |element| element.span = span);
            self.used_core.push(core);
        }
        let spelling = self.spellings.entry(key).or_insert_with(|| name.clone());
        name.clone_from(spelling);
    }
}

fn each_element(definition: &mut Definition, visit: &mut impl FnMut(&mut Element)) {
    fn walk(element: &mut Element, visit: &mut impl FnMut(&mut Element)) {
        visit(element);
        match &mut element.kind {
            ElementKind::Group(group) => group.iter_mut().flatten().for_each(|it| walk(it, visit)),
            ElementKind::Optional(inner) => walk(inner, visit),
            ElementKind::Repeat(repeat) => walk(&mut repeat.element, visit),
            _ => {}
        }
    }
    for alternative in &mut definition.alternatives {
        alternative.elements.iter_mut().for_each(|element| walk(element, visit));
    }
}
