//! The notation of `grammar!` and of `.late` files.
//!
//! One parser serves both. A file is scanned into [`Token`]s; the macro makes them from Rust's, and
//! finds its types, actions and bindings again by their spans.

mod attributes;
mod cursor;
mod elements;
mod habits;
mod lexical;
mod literal;
mod rules;
mod scan;
mod statements;
mod token;

pub use literal::literal;
pub use token::{Token, TokenKind};

use crate::diagnostic::{Diagnostic, Span};
use crate::limits::GrammarLimits;
use crate::model::{Model, Text};
use cursor::Cursor;

/// Everything that the notation can say.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    /// The name in the header.
    pub name: Option<Text>,
    /// The grammar, apart from an included file.
    pub model: Model,
    /// By definition of the model.
    pub code: Vec<DefinitionCode>,
    /// The path of the included file.
    pub include: Option<Text>,
    /// The included file's format, as an extension.
    pub format: Option<Text>,
    /// The included file's encoding.
    pub encoding: Option<Text>,
    /// Whether a typed parse of ambiguous input takes the first tree.
    pub first_tree: bool,
    /// The arguments that actions are given.
    pub contexts: Vec<Context>,
    /// The limits, as the grammar has changed them.
    pub limits: GrammarLimits,
}

/// An argument of the generated functions, which every action sees.
#[derive(Clone, Debug)]
pub struct Context {
    /// Its name.
    pub name: Text,
    /// Its type.
    pub value_type: Span,
}

/// The Rust code in a definition.
#[derive(Clone, Debug, Default)]
pub struct DefinitionCode {
    /// The type of its values.
    pub value_type: Option<Span>,
    /// By alternative.
    pub alternatives: Vec<AlternativeCode>,
    /// Its `#[broken]` alternative, which is not among those.
    pub placeholder: Option<AlternativeCode>,
}

/// The Rust code in an alternative.
#[derive(Clone, Debug, Default)]
pub struct AlternativeCode {
    /// The name for the bytes that the whole alternative covers.
    pub range: Option<Span>,
    /// The names for its elements.
    pub bindings: Vec<Binding>,
    /// Its action.
    pub action: Option<Span>,
}

/// The names for one element.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The element's index in its alternative.
    pub element: usize,
    /// Whether `mut` precedes the name.
    pub mutable: bool,
    /// The name for its value.
    pub value: Span,
    /// The name for the bytes that it covers.
    pub range: Option<Span>,
}

/// Where the notation is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Host {
    File,
    Macro,
}

struct Parser<'a> {
    host: Host,
    cursor: Cursor<'a>,
    notation: Notation,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// Reads a `.late` file.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>, limits: &GrammarLimits) -> Model {
    read_at(0, text, diagnostics, limits)
}

/// Reads a `.late` file whose spans begin at `offset`, which tells them from other files'.
pub fn read_at(
    offset: usize,
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Model {
    parse_in(Host::File, &scan::scan(text, offset), diagnostics, limits).model
}

/// Parses the macro's input from the word `grammar` on.
pub fn parse(tokens: &[Token], diagnostics: &mut Vec<Diagnostic>) -> Notation {
    parse_in(Host::Macro, tokens, diagnostics, &GrammarLimits::default())
}

fn parse_in(
    host: Host,
    tokens: &[Token],
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Notation {
    let mut notation = Notation { limits: *limits, ..Notation::default() };
    notation.model.dialect.is_notation = true;
    let mut parser = Parser { host, cursor: Cursor::new(tokens), notation, diagnostics };
    parser.statements();
    parser.notation
}
