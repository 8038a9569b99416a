//! The declared operators and levels, and whether each has taken effect.

use crate::diagnostic::{Diagnostic, Span};
use crate::lower::Lowering;
use crate::lower::draft::{Draft, is_terminal, shorten};
use crate::lower::names::closest;
use crate::model::{Element, ElementKind, Fixity};
use crate::tables::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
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

/// What a level lists, and what `#[prec]` can name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Member<'a> {
    Symbol(Symbol),
    /// A name that is no token or rule, and so stands for the level itself.
    Name(&'a str),
}

struct Declaration {
    level: usize,
    fixity: Fixity,
    span: Span,
    /// It has taken effect, or an error already says why not, or an unused template may need it.
    settled: bool,
}

pub struct Declarations<'a>(FxHashMap<(Member<'a>, Form), Declaration>);

impl<'a> Member<'a> {
    pub fn new(lowering: &mut Lowering<'a>, element: &'a Element) -> Self {
        match &element.kind {
            ElementKind::Name(name) => {
                lowering.defined(name).map_or(Self::Name(name), Self::Symbol)
            }
            _ => Self::Symbol(lowering.listed(element).expect("a literal is always defined")),
        }
    }

    pub fn describe(self, draft: &Draft) -> String {
        match self {
            Self::Symbol(symbol) => draft.describe(&[symbol]),
            Self::Name(name) => shorten(name),
        }
    }
}

impl<'a> Declarations<'a> {
    pub fn new(lowering: &mut Lowering<'a>) -> Self {
        let mut declared = FxHashMap::default();
        let in_unused = lowering.templates.mentioned_in_unused(lowering.model);
        for (level, written) in lowering.model.levels.iter().enumerate() {
            let fixity = written.fixity;
            let form = match fixity {
                Fixity::Prefix => Form::Prefix,
                Fixity::Postfix => Form::Postfix,
                Fixity::Left | Fixity::Right | Fixity::Nonassoc => Form::Infix,
            };
            for operator in &written.operators {
                let member = Member::new(lowering, operator);
                let (name, span) = (member.describe(&lowering.draft), operator.span);
                let error = if matches!(member, Member::Symbol(symbol) if !is_terminal(symbol)) {
                    let help = "declare the literals or tokens that it stands for; \
                                or write a new name here, and give alternatives `#[prec(NAME)]`";
                    Diagnostic::error(span, format!("`{name}` is a rule, so it has no precedence"))
                        .with_help(help)
                } else if let Entry::Vacant(entry) = declared.entry((member, form)) {
                    let settled = operator.text().is_some_and(|text| in_unused.contains(text));
                    entry.insert(Declaration { level, fixity, span, settled });
                    continue;
                } else {
                    Diagnostic::error(span, format!("the precedence of `{name}` is declared twice"))
                };
                lowering.diagnostics.push(error);
            }
        }
        Self(declared)
    }

    pub fn contains(&self, member: Member<'a>) -> bool {
        FORMS.iter().any(|&form| self.0.contains_key(&(member, form)))
    }

    /// The declaration that governs `member` in an alternative of `form`.
    fn key(&self, member: Member<'a>, form: Form) -> Option<(Member<'a>, Form)> {
        [(member, form), (member, Form::Infix)].into_iter().find(|key| self.0.contains_key(key))
    }

    /// How an alternative of `form` binds if `member` governs it.
    pub fn operator(&self, member: Member<'a>, form: Form) -> Option<Operator> {
        let Declaration { level, fixity, .. } = self.0[&self.key(member, form)?];
        Some(Operator { form, level, fixity })
    }

    /// The operator of an alternative, given the terminals that each of its symbols stands for.
    /// The error is a choice of terminals that are not all of one level.
    pub fn first_operator<'c>(
        &self,
        form: Form,
        mut choices: impl Iterator<Item = &'c [Symbol]>,
    ) -> Result<Option<Operator>, &'c [Symbol]> {
        let operator = |&terminal: &Symbol| self.operator(Member::Symbol(terminal), form);
        let found = choices.find_map(|choice| Some((choice, choice.iter().find_map(operator)?)));
        let Some((choice, first)) = found else { return Ok(None) };
        match choice.iter().all(|other| operator(other).is_some_and(|it| it.level == first.level)) {
            true => Ok(Some(first)),
            false => Err(choice),
        }
    }

    /// Notes that an alternative with `member` binds as `operator` says.
    pub fn credit(&mut self, operator: Operator, member: Member<'a>) {
        let key = self.key(member, operator.form);
        if let Some(declaration) = key.and_then(|key| self.0.get_mut(&key)) {
            declaration.settled |= declaration.level == operator.level;
        }
    }

    /// Notes that `member` needs no error of its own if it has no effect.
    pub fn excuse(&mut self, member: Member<'a>) {
        for form in FORMS {
            self.0.entry((member, form)).and_modify(|declaration| declaration.settled = true);
        }
    }

    /// The level whose name is most like `name`.
    pub fn closest(&self, name: &str) -> Option<&'a str> {
        let names = self.0.iter().filter_map(|((member, _), declaration)| match member {
            Member::Name(other) => Some((declaration.span, *other)),
            Member::Symbol(_) => None,
        });
        closest(name, names)
    }

    /// The terminals with a declaration that has had no effect.
    pub fn idle_terminals(&self) -> FxHashSet<Symbol> {
        let idle = self.0.iter().filter_map(|((member, _), declaration)| match member {
            Member::Symbol(terminal) if !declaration.settled => Some(*terminal),
            _ => None,
        });
        idle.collect()
    }

    /// Reports what has had no effect. `#[prec]` could give one to the terminals in `in_reach`, and
    /// `cures` has better help for some.
    pub fn report_idle(
        self,
        lowering: &mut Lowering,
        in_reach: &FxHashSet<Symbol>,
        cures: &FxHashMap<Symbol, String>,
    ) {
        let mut idle: Vec<_> = self.0.into_iter().filter(|(_, it)| !it.settled).collect();
        idle.sort_by_key(|(_, declaration)| declaration.span);
        for ((member, form), declaration) in idle {
            let name = member.describe(&lowering.draft);
            let help = match member {
                Member::Name(level) => match lowering.closest(level) {
                    Some(other) => format!("did you mean `{other}`?"),
                    None => format!(
                        "it is no token, so it names a level: \
                         begin an alternative with `#[prec({name})]`"
                    ),
                },
                Member::Symbol(terminal) => match cures.get(&terminal) {
                    Some(cure) => cure.clone(),
                    None => idle_help(&name, form, in_reach.contains(&terminal)),
                },
            };
            let message = format!("the precedence of `{name}` has no effect");
            lowering.diagnostics.push(Diagnostic::error(declaration.span, message).with_help(help));
        }
    }
}

fn idle_help(name: &str, form: Form, is_in_reach: bool) -> String {
    let pattern = match form {
        Form::Infix => format!("`e = e {name} e`"),
        Form::Prefix => format!("`e = {name} e`, beside an infix or postfix operator"),
        Form::Postfix => format!("`e = e {name}`, beside an infix or prefix operator"),
    };
    let help = format!("it must be the first declared operator in a rule like {pattern}");
    match is_in_reach {
        true => format!("{help}; or begin the alternative with `#[prec({name})]`"),
        false => help,
    }
}
