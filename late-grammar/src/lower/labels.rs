//! Gives each `#[label]` to its symbols.

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::tables::Symbol;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

impl Lowering<'_> {
    /// The labels by final symbol. That of a template is each instance's.
    pub(super) fn labels(&mut self) -> BTreeMap<Symbol, String> {
        let mut by_name = FxHashMap::default();
        for (name, label) in &self.model.labels {
            if *by_name.entry(&name.text).or_insert(&label.text) != &label.text {
                let message = format!("`{}` already has another label", name.text);
                self.diagnostics.push(Diagnostic::error(label.span, message));
            }
        }
        let named = by_name.iter().filter_map(|(name, label)| Some((self.defined(name)?, label)));
        let instances = self.templates.instances.iter().filter_map(|it| {
            Some((it.symbol, by_name.get(&self.model.definitions[it.definition].name.text)?))
        });
        let numbered =
            |(symbol, label): (_, &&String)| (self.draft.numbered(symbol), (*label).clone());
        named.chain(instances).map(numbered).collect()
    }
}
