//! A verdict as diagnostics, for `grammar!`, the loader and the command alike.

use super::{Effort, Example, Verdict, decide};
use crate::base::Grammar;
use crate::base::escape::{Printable, Quoted};
use late_grammar::diagnostic::{Diagnostic, Lint, Span, printable};
use late_grammar::source::Origin;
use late_grammar::tables::{Rule, ScanFunction, Scanned, Symbol, Tables};
use std::collections::BTreeSet;

/// The most rules in doubt that are named.
const SHOWN_RULES: usize = 8;

/// The errors of a grammar that says `ambiguity none;` at `demand`. `places` is by rule.
pub fn enforce(grammar: &Grammar, places: &[Span], demand: Span) -> Vec<Diagnostic> {
    let error = |warning| Diagnostic { lint: None, ..warning };
    match decide(grammar, &grammar.tables().starts, &Effort::FULL) {
        Verdict::Unambiguous => Vec::new(),
        Verdict::Ambiguous(examples) => {
            examples.iter().map(|it| error(it.describe(places))).collect()
        }
        Verdict::Unknown(rules) => {
            let doubt = describe(grammar, &rules, places);
            let message = "`ambiguity none` cannot be proved, though no ambiguous input was found";
            let other = rules.first().map(|_| (doubt.span, "a rule in doubt"));
            vec![Diagnostic { span: demand, message: message.to_owned(), other, ..error(doubt) }]
        }
    }
}

/// What `grammar!` wants to know.
pub enum Demand {
    /// The grammar says `ambiguity none;` here.
    Proof(Span),
    /// Whether a quick search finds an ambiguous input of these entry points.
    Warnings(Vec<Symbol>),
}

/// The diagnostics for the macro's grammar, whose rules stand at `places`.
pub fn diagnose(tables: &Tables, places: &[Span], demand: &Demand) -> Vec<Diagnostic> {
    // The user's functions are not compiled yet. This answer fails any text that would need one.
    let unknown: ScanFunction = |_| Scanned::Match(0);
    let mut tables = tables.clone();
    tables.lexer.functions = vec![unknown; tables.lexer.blocks.len()].into();
    let grammar = Grammar::from_tables(tables, Origin::default());
    match demand {
        Demand::Proof(span) => enforce(&grammar, places, *span),
        Demand::Warnings(starts) => match decide(&grammar, starts, &Effort::QUICK) {
            Verdict::Ambiguous(examples) => examples.iter().map(|it| it.describe(places)).collect(),
            Verdict::Unambiguous | Verdict::Unknown(_) => Vec::new(),
        },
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
        let (name, text) = (Printable(ambiguity.name()), Quoted(&self.text));
        let message =
            format!("`{name}` is ambiguous: the input {text}{entry} has more than one tree");
        Diagnostic {
            other: (first != second).then_some((second, "reading 2")),
            note: Some(ambiguity.to_string()),
            ..Diagnostic::warning(Lint::Ambiguous, first, printable(&message))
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
    let name = |&rule: &Rule| match grammar.rule(rule) {
        // A group or a repetition is named as it is written.
        rule if rule.alternative().is_none() => printable(grammar.name(rule.lhs())),
        rule => printable(&rule.to_string()),
    };
    // Conflicts share rules, and precedence makes several rules of one alternative.
    let (mut seen_rules, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let distinct = rules.iter().filter(|&rule| seen_rules.insert(rule));
    let mut names: Vec<_> = distinct.map(name).filter(|it| seen.insert(it.clone())).collect();
    if names.len() > SHOWN_RULES {
        names.splice(SHOWN_RULES.., [format!("and {} more", names.len() - SHOWN_RULES)]);
    }
    let note = Some(format!("the rules in doubt:\n  {}", names.join("\n  ")));
    let help = "the tokens that follow do not always show whether such a rule has ended; a `!x` can \
                say so, or alternatives that begin alike can share that beginning";
    Diagnostic { note, ..Diagnostic::warning(Lint::Ambiguous, places[first.index()], message) }
        .with_help(help)
}
