//! A grammar as written, whatever its format. Names are not resolved yet.

mod lexicon;

pub use lexicon::*;

use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::tables::{Dialect, Reading};

/// What every reader produces.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// How the grammar's input becomes tokens.
    pub reading: Reading,
    /// Whether names ignore ASCII case. The reader has already given each name one spelling.
    pub names_ignore_case: bool,
    /// What its format can say.
    pub dialect: Dialect,
    /// Whether a name without rules is a nonterminal that derives nothing, rather than an error.
    pub undefined_is_empty: bool,
    /// The entry points; if there are none, the first rule.
    pub starts: Vec<Text>,
    /// The rules and templates. Several definitions of one name add up.
    pub definitions: Vec<Definition>,
    /// The tokens, and what stands between them.
    pub lexicon: Lexicon,
    /// Precedence levels, loosest first.
    pub levels: Vec<Level>,
    /// Each `#[label]`, after the name of its rule, template or token.
    pub labels: Vec<(Text, Text)>,
    /// Silenced warnings.
    pub allowed: Vec<Lint>,
    /// Where the grammar says `ambiguity none`, if it does.
    pub unambiguous: Option<Span>,
    /// Whether the first tree is the greedy one.
    pub is_greedy: bool,
    /// The files that are still to be merged in.
    pub imports: Vec<Import>,
    /// What is an error only if the start symbol leads to it.
    pub holes: Vec<Hole>,
}

/// A use of prose or of an undefined name, in ABNF. A terminal that nothing matches stands in its place.
#[derive(Clone, Debug)]
pub struct Hole {
    /// The name of the rule that it is in.
    pub rule: String,
    /// What to say if an entry point leads to it.
    pub error: Diagnostic,
    /// What and where it is, for a parser that is given such a start later.
    pub description: String,
    /// Whether it is prose, and so no slip to warn of.
    pub is_meant: bool,
}

/// An `import` statement.
#[derive(Clone, Debug)]
pub struct Import {
    /// The file, relative to the one that imports it.
    pub path: Text,
    /// How many precedence levels are declared before it.
    pub levels_before: usize,
}

impl Model {
    /// The definitions that are no templates.
    pub fn rules(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| !definition.is_template())
    }

    /// The name of the rule that a user calls `name`, where it is first defined.
    pub fn rule_called(&self, name: &str) -> Option<&Text> {
        let names = || self.rules().map(|definition| &definition.name);
        let alike = |it: &&Text| self.names_ignore_case && it.text.eq_ignore_ascii_case(name);
        names().find(|it| it.text == name).or_else(|| names().find(alike))
    }
}

/// A name or a pattern, and where it stands.
#[derive(Clone, Debug)]
pub struct Text {
    /// The text, with escapes resolved.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// A nonterminal or a template, and alternatives for it.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The left side.
    pub name: Text,
    /// Only a template has any.
    pub parameters: Vec<Parameter>,
    /// The right sides.
    pub alternatives: Vec<Alternative>,
    /// Whether nothing is skipped in its gaps.
    pub is_tight: bool,
}

impl Definition {
    /// A definition without attributes.
    pub fn new(name: Text, alternatives: Vec<Alternative>) -> Self {
        Self { name, parameters: Vec::new(), alternatives, is_tight: false }
    }

    /// Whether it has parameters.
    pub fn is_template(&self) -> bool {
        !self.parameters.is_empty()
    }
}

/// A parameter of a template.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: Text,
    /// Whether the template's type mentions it, so that even a literal has a value in its place.
    pub is_in_type: bool,
}

/// One right side.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches, in order.
    pub elements: Vec<Element>,
    /// Its weight as written: finite and not negative.
    pub weight: Option<f64>,
    /// Where it stands.
    pub span: Span,
    /// Whether it wins over its rule's other alternatives.
    pub is_preferred: bool,
    /// What its `#[prec]` names: a level, or an operator of one.
    pub level: Option<Box<Element>>,
    /// How it groups, if it is an operator whose place in its definition is its level, as in ANTLR.
    pub fixity: Option<Fixity>,
    /// Its ANTLR `# Label`.
    pub label: Option<String>,
}

impl Alternative {
    /// An alternative without attributes.
    pub fn new(elements: Vec<Element>, weight: Option<f64>, span: Span) -> Self {
        Self { elements, weight, span, is_preferred: false, level: None, fixity: None, label: None }
    }
}

/// One part of a right side. Readers bound how deep elements nest, so passes may recurse on them.
#[derive(Clone, Debug)]
pub struct Element {
    /// What it matches.
    pub kind: ElementKind,
    /// Where it stands.
    pub span: Span,
}

/// What an element matches.
#[derive(Clone, Debug)]
pub enum ElementKind {
    /// A nonterminal, a named token or a parameter.
    Name(String),
    /// One terminal that is this text.
    Literal {
        /// The text.
        text: String,
        /// Whether either case matches.
        ignore_case: bool,
    },
    /// One character in this inclusive range of code points.
    Range(u32, u32),
    /// One of these sequences.
    Group(Vec<Vec<Element>>),
    /// The element or nothing.
    Optional(Box<Element>),
    /// The element several times.
    Repeat(Box<Repeat>),
    /// Nothing, unless the element is the next token.
    Guard(Box<Element>),
    /// A template with arguments.
    Call(Box<Call>),
}

/// A use of a template.
#[derive(Clone, Debug)]
pub struct Call {
    /// The template.
    pub name: Text,
    /// One for each parameter.
    pub arguments: Vec<Element>,
}

impl Element {
    /// The element without brackets that hold only it.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            ElementKind::Group(group) if group.len() == 1 && group[0].len() == 1 => {
                group[0][0].bare()
            }
            _ => self,
        }
    }

    /// Its name, if it is one.
    pub fn name(&self) -> Option<&str> {
        self.text().filter(|_| matches!(self.kind, ElementKind::Name(_)))
    }

    /// Its text, if it is a name or a literal.
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            ElementKind::Name(text) | ElementKind::Literal { text, .. } => Some(text),
            _ => None,
        }
    }

    /// Calls `visit` on the element and on each one inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ElementKind::Name(_) | ElementKind::Literal { .. } | ElementKind::Range(..) => {}
            ElementKind::Group(group) => group.iter().flatten().for_each(|it| it.walk(visit)),
            ElementKind::Optional(inner) | ElementKind::Guard(inner) => inner.walk(visit),
            ElementKind::Call(call) => call.arguments.iter().for_each(|it| it.walk(visit)),
            ElementKind::Repeat(repeat) => {
                repeat.element.walk(visit);
                repeat.separator.iter().for_each(|it| it.walk(visit));
            }
        }
    }
}

/// A repetition.
#[derive(Clone, Debug)]
pub struct Repeat {
    /// What is repeated.
    pub element: Element,
    /// The fewest times.
    pub min: u32,
    /// The most times, if there is a bound.
    pub max: Option<u32>,
    /// What stands between two elements.
    pub separator: Option<Element>,
    /// Whether a separator may also follow the last element.
    pub trailing: bool,
    /// Whether the greedy tree ends it as soon as it can.
    pub is_lazy: bool,
}

/// Operators that bind equally tightly.
#[derive(Clone, Debug)]
pub struct Level {
    /// How they group.
    pub fixity: Fixity,
    /// Literals, token names, or names for the level itself.
    pub operators: Vec<Element>,
}

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// Before one operand.
    Prefix,
    /// After one operand.
    Postfix,
}
