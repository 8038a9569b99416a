//! A verdict as diagnostics, for `grammar!`, the loader and the command alike.

use super::{Effort, Example, Verdict, decide};
use crate::base::Grammar;
use crate::base::escape::{Printable, Quoted};
use crate::parser::Shape;
use late_grammar::diagnostic::{Diagnostic, Lint, Span, printable};
use late_grammar::source::Origin;
use late_grammar::tables::{Rule, ScanFunction, Scanned, Symbol, Tables};
use std::collections::{BTreeSet, VecDeque};

/// The most rules in doubt that are named.
const SHOWN_RULES: usize = 8;

/// Adds the errors of a grammar that says `ambiguity none;` at `demand`. `places` is by rule.
pub fn enforce(
    grammar: &Grammar,
    places: &[Span],
    demand: Span,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let error = |warning| Diagnostic { lint: None, ..warning };
    match decide(grammar, &grammar.tables().starts, &Effort::FULL) {
        Verdict::Unambiguous => {}
        Verdict::Ambiguous(examples) => {
            let warnings = supersede(diagnostics, &examples, places);
            diagnostics.extend(warnings.into_iter().map(error));
        }
        Verdict::Unknown(rules) => {
            let doubt = describe(grammar, &rules, places);
            let message = "`ambiguity none` cannot be proved, though no ambiguous input was found";
            let other = rules.first().map(|_| (doubt.span, "a rule in doubt"));
            let message = message.to_owned();
            diagnostics.push(Diagnostic { span: demand, message, other, ..error(doubt) });
        }
    }
}

/// The warnings for `examples`. If one shows a cycle, the plainer warnings of cycles make way.
fn supersede(
    known: &mut Vec<Diagnostic>,
    examples: &[Example],
    places: &[Span],
) -> Vec<Diagnostic> {
    let warnings: Vec<_> = examples.iter().map(|it| it.describe(places)).collect();
    let is_cycle = |found: &Diagnostic| found.lint == Some(Lint::Cycle);
    if warnings.iter().any(is_cycle) {
        known.retain(|found| !is_cycle(found));
    }
    warnings
}

/// What `grammar!` wants to know.
pub enum Demand {
    /// The grammar says `ambiguity none;` here.
    Proof(Span),
    /// Whether a quick search finds an ambiguous input of these entry points.
    Warnings(Vec<Symbol>),
}

/// Adds the diagnostics for the macro's grammar, whose rules stand at `places`.
pub fn diagnose(
    tables: &Tables,
    places: &[Span],
    demand: &Demand,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // The user's functions are not compiled yet. This answer fails any text that would need one.
    let unknown: ScanFunction = |_| Scanned::Match(0);
    let mut tables = tables.clone();
    tables.lexer.functions = vec![unknown; tables.lexer.blocks.len()].into();
    let grammar = Grammar::from_tables(tables, Origin::default());
    match demand {
        Demand::Proof(span) => enforce(&grammar, places, *span, diagnostics),
        Demand::Warnings(starts) => {
            if let Verdict::Ambiguous(examples) = decide(&grammar, starts, &Effort::QUICK) {
                let warnings = supersede(diagnostics, &examples, places);
                diagnostics.extend(warnings);
            }
        }
    }
}

impl Example {
    /// A warning at the alternative of the first reading, which also marks that of the second.
    pub fn describe(&self, places: &[Span]) -> Diagnostic {
        let (ambiguity, grammar) = (&self.ambiguity, self.tree.grammar());
        let [first, second] = ambiguity
            .readings()
            .each_ref()
            .map(|tree| places[tree.root().rule().expect("a token has one reading").index()]);
        let start = self.tree.root();
        let entry = match start.symbol() == grammar.start() {
            true => String::new(),
            false => format!(" for `{}`", Printable(start.name())),
        };
        let name = Printable(ambiguity.name());
        let input = match self.is_named {
            true => format!("the sequence of tokens `{}`", Printable(&self.text)),
            false => format!("the input {}", Quoted(&self.text)),
        };
        let message = format!("`{name}` is ambiguous: {input}{entry} has more than one tree");
        let lint = match ambiguity.shape() {
            Shape::Cycle(_) | Shape::EmptyItem(_) => Lint::Cycle,
            _ => Lint::Ambiguous,
        };
        Diagnostic {
            other: (first != second).then_some((second, "reading 2")),
            note: Some(ambiguity.to_string()),
            ..Diagnostic::warning(lint, first, printable(&message))
        }
        .with_help(printable(&ambiguity.help()))
    }
}

/// The warning for an unknown verdict, with the `rules` in doubt.
pub fn describe(grammar: &Grammar, rules: &[Rule], places: &[Span]) -> Diagnostic {
    let message = "no ambiguous input was found, but there is no proof that none exists";
    let Some(first) = rules.first() else {
        let start = grammar.tables().rules_of(grammar.start().id).next();
        let place = start.map_or(Span::default(), |rule| places[rule.index()]);
        let note =
            Some("every rule is in doubt: the grammar's LR(1) automaton is too large".to_owned());
        return Diagnostic { note, ..Diagnostic::warning(Lint::Ambiguous, place, message) };
    };
    // Conflicts share rules, and precedence makes several rules of one alternative.
    let (mut seen_rules, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let distinct = rules.iter().filter(|&rule| seen_rules.insert(rule));
    let names = distinct.map(|&rule| name(grammar, rule));
    let mut names: Vec<_> = names.filter(|it| seen.insert(it.clone())).collect();
    if names.len() > SHOWN_RULES {
        names.splice(SHOWN_RULES.., [format!("and {} more", names.len() - SHOWN_RULES)]);
    }
    let note = Some(format!("the rules in doubt:\n  {}", names.join("\n  ")));
    let help = "the tokens that follow do not always show whether such a rule has ended; a `!x` can \
                say so, or alternatives that begin alike can share that beginning";
    Diagnostic { note, ..Diagnostic::warning(Lint::Ambiguous, places[first.index()], message) }
        .with_help(help)
}

/// `rule` as it is written. One that the compiler made is named with a written rule that it is part of.
fn name(grammar: &Grammar, rule: Rule) -> String {
    let rule = grammar.rule(rule);
    let (tables, lhs) = (grammar.tables(), rule.info().lhs);
    if rule.alternative().is_some() {
        return printable(&rule.to_string());
    }
    let name = printable(grammar.name(rule.lhs()));
    if !grammar.is_hidden(lhs) {
        return format!("the precedence levels of {name}");
    }
    let (mut queue, mut seen) = (VecDeque::from([lhs]), BTreeSet::new());
    while let Some(helper) = queue.pop_front() {
        for item in tables.waiting_for(helper) {
            let user = grammar.rule(tables.dotted[item as usize].rule);
            if user.alternative().is_some() {
                return format!("{name} in {}", printable(&user.to_string()));
            }
            queue.extend(Some(user.info().lhs).filter(|&it| seen.insert(it)));
        }
    }
    name
}
