//! The attributes of rules, alternatives and tokens.

use super::Parser;
use super::cursor::Parsed;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Element, ElementKind, Modal, ModeChange, Text};

/// What a run of attributes stands before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Rule,
    Alternative,
    GroupAlternative,
    Token,
    /// A `skip` or a `more`.
    Skip,
    Declaration,
}

/// What a run of attributes says.
#[derive(Default)]
pub struct Attributes {
    pub is_tight: bool,
    pub is_preferred: bool,
    pub level: Option<Box<Element>>,
    pub label: Option<Text>,
    /// Where `#[broken]` stands.
    pub broken: Option<Span>,
    pub modal: Modal,
}

/// One attribute as written: `#[name]` or `#[name(argument)]`.
pub struct Attribute {
    name: String,
    argument: Option<Element>,
    span: Span,
}

const KNOWN: &str = "a rule can have `#[tight]` and `#[label(\"…\")]`, an alternative `#[prefer]`, \
                     `#[prec(LEVEL)]` and `#[broken]`, and a token `#[mode(NAME)]`, `#[push(NAME)]`, \
                     `#[pop]` and `#[switch(NAME)]`";

impl Parser<'_> {
    /// Reads the attributes that stand here. A malformed one is reported and passed over, so that
    /// its rule is still defined.
    pub(super) fn attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.cursor.at_attribute() {
            let first = self.cursor.advance();
            self.cursor.advance();
            match self.attribute(first) {
                Ok(read) => attributes.extend(read),
                Err(error) => {
                    self.diagnostics.push(error.with_help(KNOWN));
                    self.cursor.skip_brackets();
                }
            }
        }
        attributes
    }

    /// `#[mode(a, b)]` is two.
    fn attribute(&mut self, first: Span) -> Parsed<Vec<Attribute>> {
        let Text { text: name, span } = self.cursor.name("an attribute")?;
        if place_of(&name).is_none() {
            return Err(Diagnostic::error(span, format!("there is no attribute `{name}`")));
        }
        let mut arguments = vec![None];
        if self.cursor.eat('(') {
            let what = match (name.as_str(), place_of(&name)) {
                ("label", _) => "a label",
                (_, Some(Place::Skip)) => "a mode's name",
                _ => "a precedence level",
            };
            arguments[0] = Some(self.symbol(what)?);
            while name == "mode" && self.cursor.eat(',') {
                arguments.push(Some(self.symbol(what)?));
            }
            self.cursor.expect(')')?;
        }
        self.cursor.expect(']')?;
        let span = self.cursor.since(first);
        Ok(arguments
            .into_iter()
            .map(|argument| Attribute { name: name.clone(), argument, span })
            .collect())
    }

    /// What `attributes` say of what follows them. Those that do not belong there are reported.
    pub(super) fn interpret(&mut self, attributes: Vec<Attribute>, place: Place) -> Attributes {
        let mut said = Attributes::default();
        for attribute in attributes {
            let result = attribute.check_place(place).and_then(|()| attribute.add_to(&mut said));
            self.diagnostics.extend(result.err());
        }
        said
    }
}

/// Where the attribute called `name` belongs.
fn place_of(name: &str) -> Option<Place> {
    match name {
        "tight" | "label" => Some(Place::Rule),
        "prefer" | "prec" | "broken" => Some(Place::Alternative),
        "mode" | "push" | "pop" | "switch" => Some(Place::Skip),
        _ => None,
    }
}

impl Attribute {
    fn check_place(&self, place: Place) -> Parsed<()> {
        let name = &self.name;
        let (message, help) = match (place_of(name), place) {
            (Some(own), _) if own == place => return Ok(()),
            (_, Place::Token) if name == "label" => return Ok(()),
            (Some(Place::Skip), Place::Token) => return Ok(()),
            (Some(Place::Skip), _) => (
                format!("`#[{name}]` belongs before a `token`, a `skip` or a `more`"),
                "modes are the lexer's, so rules have none",
            ),
            (_, Place::Alternative | Place::Skip | Place::Declaration) if name == "label" => (
                "`#[label]` belongs before a rule or a token".to_owned(),
                "a rule is `name = …;`, and a token `token NAME = …;`",
            ),
            (_, Place::GroupAlternative) => {
                (format!("a group cannot hold `#[{name}]`"), "make the group a rule of its own")
            }
            (Some(Place::Rule), Place::Alternative) => (
                format!("`#[{name}]` belongs before a rule"),
                "give this alternative a definition of its own; those of one name add up",
            ),
            (Some(Place::Rule), _) => {
                (format!("`#[{name}]` belongs before a rule"), "a rule is `name = …;`")
            }
            _ => (
                format!("`#[{name}]` belongs before an alternative"),
                "write it after the `=` or the `|`",
            ),
        };
        Err(Diagnostic::error(self.span, message).with_help(help))
    }

    fn add_to(self, said: &mut Attributes) -> Parsed<()> {
        let Self { name, argument, span } = self;
        let is_repeated = match (name.as_str(), argument) {
            ("prec", Some(level)) => said.level.replace(Box::new(level)).is_some(),
            ("prec", None) => {
                return Err(Diagnostic::error(span, "`prec` needs a level")
                    .with_help("write `#[prec(NAME)]`, and declare the level as in `left NAME;`"));
            }
            ("label", Some(Element { kind: ElementKind::Literal { text, .. }, .. }))
                if !text.trim().is_empty() =>
            {
                said.label.replace(Text { text, span }).is_some()
            }
            ("label", _) => {
                return Err(Diagnostic::error(span, "`label` needs some words in quotes")
                    .with_help("write it as in `#[label(\"an expression\")]`"));
            }
            ("mode" | "push" | "switch", Some(Element { kind: ElementKind::Name(text), span })) => {
                let (mode, Modal { modes, changes }) = (Text { text, span }, &mut said.modal);
                match name.as_str() {
                    "mode" => modes.push(mode),
                    "push" => changes.push(ModeChange::Push(mode)),
                    _ => changes.push(ModeChange::Switch(mode)),
                }
                false
            }
            ("mode" | "push" | "switch", _) => {
                return Err(Diagnostic::error(span, format!("`{name}` needs the name of a mode"))
                    .with_help(format!("write it as in `#[{name}(string)]`")));
            }
            ("pop", None) => {
                said.modal.changes.push(ModeChange::Pop);
                false
            }
            (_, Some(argument)) => {
                return Err(Diagnostic::error(argument.span, format!("`{name}` has no argument"))
                    .with_help(format!("write `#[{name}]`")));
            }
            ("tight", None) => std::mem::replace(&mut said.is_tight, true),
            ("broken", None) => said.broken.replace(span).is_some(),
            (_, None) => std::mem::replace(&mut said.is_preferred, true),
        };
        match is_repeated {
            true => Err(Diagnostic::error(span, format!("`#[{name}]` is written twice"))),
            false => Ok(()),
        }
    }
}
