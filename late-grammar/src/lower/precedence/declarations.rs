//! The declared operators, and whether each has taken effect.

use crate::diagnostic::{Diagnostic, Span};
use crate::lower::Lowering;
use crate::lower::draft::is_terminal;
use crate::model::Fixity;
use crate::tables::Symbol;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// Where an operator's operands stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Infix,
    Prefix,
    Postfix,
}

const FORMS: [Form; 3] = [Form::Infix, Form::Prefix, Form::Postfix];

/// How an alternative binds.
#[derive(Clone, Copy)]
pub struct Operator {
    pub form: Form,
    /// An index into the model's levels.
    pub level: usize,
    pub fixity: Fixity,
}

struct Declaration {
    level: usize,
    fixity: Fixity,
    span: Span,
    /// It has taken effect, or an error already says why not.
    settled: bool,
}

pub struct Declarations(FxHashMap<(Symbol, Form), Declaration>);

impl Declarations {
    pub fn new(lowering: &mut Lowering) -> Self {
        let mut declared = FxHashMap::default();
        for (level, written) in lowering.model.levels.iter().enumerate() {
            let fixity = written.fixity;
            let form = match fixity {
                Fixity::Prefix => Form::Prefix,
                Fixity::Postfix => Form::Postfix,
                Fixity::Left | Fixity::Right | Fixity::Nonassoc => Form::Infix,
            };
            for operator in &written.operators {
                let Some(symbol) = lowering.listed(operator) else { continue };
                let (name, span) = (lowering.draft.describe(&[symbol]), operator.span);
                let error = if !is_terminal(symbol) {
                    Diagnostic::error(span, format!("`{name}` is a rule, so it has no precedence"))
                        .with_help("declare the literals or tokens that it stands for")
                } else if let Entry::Vacant(entry) = declared.entry((symbol, form)) {
                    entry.insert(Declaration { level, fixity, span, settled: false });
                    continue;
                } else {
                    Diagnostic::error(span, format!("the precedence of `{name}` is declared twice"))
                };
                lowering.diagnostics.push(error);
            }
        }
        Self(declared)
    }

    pub fn contains(&self, terminal: Symbol) -> bool {
        FORMS.iter().any(|&form| self.0.contains_key(&(terminal, form)))
    }

    /// The declaration that governs `terminal` in an alternative of `form`.
    fn key(&self, terminal: Symbol, form: Form) -> Option<(Symbol, Form)> {
        [(terminal, form), (terminal, Form::Infix)].into_iter().find(|key| self.0.contains_key(key))
    }

    /// The operator of an alternative, given the terminals that each of its symbols stands for.
    /// The error is a choice of terminals that are not all of one level.
    pub fn operator<'a>(
        &self,
        form: Form,
        mut choices: impl Iterator<Item = &'a [Symbol]>,
    ) -> Result<Option<Operator>, &'a [Symbol]> {
        let declaration = |&terminal: &Symbol| self.key(terminal, form).map(|key| &self.0[&key]);
        let found = choices.find_map(|choice| Some((choice, choice.iter().find_map(declaration)?)));
        let Some((choice, &Declaration { level, fixity, .. })) = found else { return Ok(None) };
        match choice.iter().all(|other| declaration(other).is_some_and(|it| it.level == level)) {
            true => Ok(Some(Operator { form, level, fixity })),
            false => Err(choice),
        }
    }

    /// Notes that an alternative with `terminals` binds as `operator` says.
    pub fn credit<'a>(&mut self, operator: Operator, terminals: impl Iterator<Item = &'a Symbol>) {
        for &terminal in terminals {
            let key = self.key(terminal, operator.form);
            if let Some(declaration) = key.and_then(|key| self.0.get_mut(&key)) {
                declaration.settled |= declaration.level == operator.level;
            }
        }
    }

    /// Notes that an error has been reported about `terminals`.
    pub fn excuse(&mut self, terminals: &[Symbol]) {
        for key in terminals.iter().flat_map(|&terminal| FORMS.map(|form| (terminal, form))) {
            self.0.entry(key).and_modify(|declaration| declaration.settled = true);
        }
    }

    pub fn report_idle(self, lowering: &mut Lowering) {
        let mut idle: Vec<_> = self.0.into_iter().filter(|(_, it)| !it.settled).collect();
        idle.sort_by_key(|(_, declaration)| declaration.span);
        for ((terminal, form), declaration) in idle {
            let name = lowering.draft.describe(&[terminal]);
            let pattern = match form {
                Form::Infix => format!("`e = e {name} e`"),
                Form::Prefix => format!("`e = {name} e`, beside an infix or postfix operator"),
                Form::Postfix => format!("`e = e {name}`, beside an infix or prefix operator"),
            };
            let message = format!("the precedence of `{name}` has no effect");
            let help = format!("it must be the first declared operator in a rule like {pattern}");
            lowering.diagnostics.push(Diagnostic::error(declaration.span, message).with_help(help));
        }
    }
}
