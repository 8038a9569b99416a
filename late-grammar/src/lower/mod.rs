//! From a [`Model`] to plain [`Bnf`]: afterwards names, templates, groups, repetitions, precedence and
//! repeated rules are gone.

mod draft;
mod elements;
mod guards;
mod helpers;
mod labels;
mod layout;
mod names;
mod ordered;
mod precedence;
mod templates;
mod terminals;
#[cfg(test)]
mod tests;
mod turns;
mod weights;

pub(crate) use names::closest;

use crate::bnf::{Bnf, Production};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits::GrammarLimits;
use crate::model::{Alternative, Model};
use crate::tables::{Reading, Symbol};
use draft::{Draft, TooLarge};
use elements::Site;
use helpers::Helpers;
use names::Names;
use rustc_hash::FxHashMap;
use templates::Templates;
use terminals::Terminals;

/// A grammar in plain rules, and what each rule stood for.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The rules.
    pub bnf: Bnf,
    /// By rule.
    pub steps: Vec<Step>,
    /// Sorted by symbol.
    pub instances: Vec<Instance>,
}

/// A template with arguments.
#[derive(Clone, Debug)]
pub struct Instance {
    /// A written nonterminal. The nonterminals among its arguments have lower numbers.
    pub symbol: Symbol,
    /// The template's first definition, as an index into [`Model::definitions`].
    pub definition: usize,
    /// One for each parameter.
    pub arguments: Vec<Symbol>,
}

impl Lowered {
    /// The instance that `symbol` is, or is a precedence level of.
    pub fn instance(&self, symbol: Symbol) -> Option<&Instance> {
        let written = self.bnf.written(symbol);
        let index = self.instances.binary_search_by_key(&written, |it| it.symbol).ok()?;
        Some(&self.instances[index])
    }
}

/// How a rule makes its left side's value from its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// As an alternative of the model says, with one symbol for each element. Precedence makes
    /// several rules of one alternative.
    Written {
        /// An index into [`Model::definitions`].
        definition: usize,
        /// An index into that definition's alternatives.
        alternative: usize,
    },
    /// The first symbol's value is passed on.
    Forward,
    /// The right side is one alternative of a group.
    Group,
    /// A guard held.
    Guard,
    /// An option matched nothing.
    Absent,
    /// The right side is what an option holds.
    Present,
    /// A repetition matched nothing.
    NoItems,
    /// The right side is a repetition's first item.
    FirstItem,
    /// The first symbol is the items so far.
    NextItem {
        /// Where the new item begins in the right side; it goes on to the end.
        start: usize,
    },
}

/// Lowers `model`. Returns `None` if `diagnostics` then holds an error, be it the reader's.
pub fn lower(
    model: &Model,
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Option<Lowered> {
    let mut lowering = Lowering {
        model,
        limits,
        diagnostics,
        draft: Draft::new(limits.size),
        names: Names::default(),
        terminals: Terminals::default(),
        helpers: Helpers::default(),
        guards: FxHashMap::default(),
        templates: Templates::default(),
    };
    lowering.declare_names();
    let starts = lowering.starts();
    if let Err(TooLarge(span)) = lowering.rules() {
        let message = format!("the grammar is larger than the `size` limit of {}", limits.size);
        lowering.diagnostics.push(Diagnostic::limit(span, message));
    }
    let (lexing, labels) = (lowering.lexing(), lowering.labels());
    (!lowering.has_failed())
        .then(|| lowering.draft.finish(model, starts, lexing, labels, lowering.templates.instances))
}

/// The state that the passes share.
struct Lowering<'a> {
    model: &'a Model,
    limits: &'a GrammarLimits,
    diagnostics: &'a mut Vec<Diagnostic>,
    draft: Draft,
    names: Names<'a>,
    terminals: Terminals<'a>,
    templates: Templates<'a>,
    helpers: Helpers,
    /// By the terminals that they forbid.
    guards: FxHashMap<Vec<Symbol>, Symbol>,
}

impl Lowering<'_> {
    fn has_failed(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    fn rules(&mut self) -> Result<(), TooLarge> {
        let defined = std::mem::take(&mut self.names.defined);
        self.written_rules(defined.into_iter())?;
        self.instance_rules()?;
        weights::normalise(self.model, &mut self.draft);
        precedence::apply(self)
    }

    /// Lowers `definitions`, each an index with its left side. They hold all of those sides' rules.
    fn written_rules(
        &mut self,
        definitions: impl Iterator<Item = (usize, Symbol)>,
    ) -> Result<(), TooLarge> {
        // By rule: its place in the draft.
        let (mut seen, mut counts) = (FxHashMap::default(), FxHashMap::default());
        for (definition, lhs) in definitions {
            let written = &self.model.definitions[definition];
            let is_tight = written.is_tight;
            if is_tight && self.model.reading == Reading::Words {
                let message = "a rule cannot be `#[tight]` in a grammar with `words;`";
                let help = "words always have white space between them; use `token` and `skip`";
                self.diagnostics
                    .push(Diagnostic::error(written.name.span, message).with_help(help));
            }
            for (alternative, right) in written.alternatives.iter().enumerate() {
                let site = Site { owner: lhs, is_tight, span: right.span };
                let rhs = self.sequence(&right.elements, site)?;
                let number = *counts.entry(lhs).and_modify(|count| *count += 1).or_insert(0);
                let first = *seen.entry((lhs, rhs.clone())).or_insert(self.draft.rules.len());
                if let Some((first, _)) = self.draft.rules.get_mut(first) {
                    let adds_up = weights::add(&mut first.weight, right.weight);
                    let place = format!("`{}`", self.draft.describe(&[lhs]));
                    self.warn_repeated(&place, &rhs, right.span, adds_up);
                    continue;
                }
                let Alternative { weight, span, is_preferred, .. } = *right;
                let production = Production {
                    lhs,
                    rhs,
                    weight,
                    alternative: Some(number),
                    is_tight,
                    is_preferred,
                    span,
                };
                self.draft.add(production, Step::Written { definition, alternative })?;
            }
        }
        Ok(())
    }

    fn warn_repeated(&mut self, place: &str, rhs: &[Symbol], span: Span, adds_up: bool) {
        let message = match rhs {
            [] => format!("{place} already has an empty alternative"),
            _ => format!("{place} already has the alternative `{}`", self.draft.describe(rhs)),
        };
        let warning = Diagnostic::warning(Lint::Repeated, span, message);
        let help = if adds_up { "their weights add up" } else { "only the first one counts" };
        self.diagnostics.push(warning.with_help(help));
    }
}
