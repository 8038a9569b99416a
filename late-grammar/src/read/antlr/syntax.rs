//! An ANTLR file as written.

use crate::diagnostic::Span;
use crate::model::Text;
use std::fmt;

/// What a file's header calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lexer,
    Parser,
    Combined,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lexer => "lexer",
            Self::Parser => "parser",
            Self::Combined => "combined",
        })
    }
}

pub struct File {
    pub kind: Kind,
    pub name: Text,
    /// Its `tokenVocab`.
    pub vocabulary: Option<Text>,
    pub super_class: Option<Span>,
    pub ignores_case: bool,
    pub imports: Vec<Text>,
    /// The names in `tokens { … }`.
    pub tokens: Vec<Text>,
    pub rules: Vec<Rule>,
    /// What stands outside rules.
    pub code: Vec<Code>,
}

pub struct Rule {
    pub name: Text,
    pub is_fragment: bool,
    /// The last `mode` statement before it.
    pub mode: Option<Text>,
    /// Its own `caseInsensitive`.
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Branch>,
    pub commands: Vec<Command>,
    pub code: Vec<Code>,
}

/// Whether `name` is that of a token, and so of a lexer rule.
pub fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// An alternative.
pub struct Branch {
    pub items: Vec<Item>,
    /// Its `# Label`.
    pub label: Option<String>,
    /// Whether it has `<assoc=right>`.
    pub groups_right: bool,
    pub span: Span,
}

pub struct Item {
    pub atom: Atom,
    pub suffix: Option<Suffix>,
    pub span: Span,
}

pub enum Atom {
    Name(String),
    /// Its code points, which may be lone surrogates.
    Literal(Vec<u32>),
    /// `[…]` or `'a'..'z'`.
    Set(Vec<Member>),
    /// `.`
    Any,
    /// `~`, and the atoms that it rules out.
    Not(Vec<Item>),
    Block(Vec<Branch>),
}

/// A part of a set of characters.
pub enum Member {
    /// The code points from one to the other.
    Range(u32, u32),
    /// A Unicode class, as a regular expression writes it.
    Property(String),
}

#[derive(Clone, Copy)]
pub struct Suffix {
    /// `?`, `*` or `+`.
    pub sign: char,
    pub is_lazy: bool,
}

/// What follows a lexer rule's `->`.
pub struct Command {
    pub name: Text,
    pub argument: Option<Text>,
}

/// Something in the language that ANTLR generates.
pub struct Code {
    pub text: Text,
    pub role: CodeRole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeRole {
    Predicate,
    /// It runs in the lexer.
    Lexing,
    /// It runs in the parser.
    Parsing,
    /// It runs in both, as the `@members` of a combined grammar may.
    Both,
    /// It only declares or passes values, or sets an option that does not bear on the parse.
    Inert,
}

impl Item {
    /// The name that it is, if it is nothing more.
    pub fn bare_name(&self) -> Option<&str> {
        match (&self.atom, self.suffix) {
            (Atom::Name(name), None) => Some(name),
            _ => None,
        }
    }

    /// Calls `visit` on the item and on each one inside it. The reader bounds how deep they nest.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.atom {
            Atom::Not(items) => items.iter().for_each(|it| it.walk(visit)),
            Atom::Block(branches) => {
                branches.iter().flat_map(|it| &it.items).for_each(|it| it.walk(visit));
            }
            _ => {}
        }
    }
}

impl Rule {
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Item)) {
        self.alternatives.iter().flat_map(|it| &it.items).for_each(|it| it.walk(&mut visit));
    }
}
