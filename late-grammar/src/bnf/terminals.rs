//! The terminals of a plain grammar, and what else its lexer is built from.

use crate::diagnostic::Span;
use crate::model::{Form, Fragment, Reserved, Skip, Text};
use crate::tables::{Switch, Symbol, Yield};
use std::collections::BTreeMap;

/// What the lexer needs besides the terminals.
#[derive(Clone, Debug, Default)]
pub struct Lexing {
    /// What may stand between tokens.
    pub skips: Vec<Skip>,
    /// The words that no `token` pattern yields.
    pub reserved: Vec<Reserved>,
    /// How lines become tokens, if they do.
    pub lines: Option<Lines>,
    /// The lexer in full, if it is ordered.
    pub ordered: Option<OrderedLexing>,
}

/// A lexer that takes the longest match, and then the first rule.
#[derive(Clone, Debug)]
pub struct OrderedLexing {
    /// How many there are. The default is 0.
    pub modes: usize,
    /// The literals, and then the `token`, `skip` and `more` statements.
    pub rules: Vec<OrderedRule>,
    /// The patterns that are only for others to call.
    pub fragments: Vec<Fragment>,
}

/// One thing that an ordered lexer looks for.
#[derive(Clone, Debug)]
pub struct OrderedRule {
    /// What other patterns can call it by.
    pub name: Option<String>,
    /// What it matches.
    pub spelling: Spelling,
    /// What it makes of that.
    pub yields: Yield,
    /// The modes in which it counts.
    pub modes: Vec<u32>,
    /// What a match does to the mode.
    pub switches: Vec<Switch>,
}

/// What a rule of an ordered lexer matches.
#[derive(Clone, Debug)]
pub enum Spelling {
    /// One text.
    Literal {
        /// The text.
        text: Text,
        /// Whether either case matches.
        ignore_case: bool,
    },
    /// A regular expression, which may call others.
    Pattern(Text),
}

impl Spelling {
    /// The literal or the pattern, as written.
    pub fn text(&self) -> &Text {
        let (Self::Literal { text, .. } | Self::Pattern(text)) = self;
        text
    }
}

/// The terminals that concern lines.
#[derive(Clone, Debug)]
pub struct Lines {
    /// The end of a line that has tokens.
    pub newline: Symbol,
    /// The indent and the dedent, if indentation counts.
    pub indents: Option<[Symbol; 2]>,
    /// 1 for each opening bracket, and -1 for each closing one.
    pub brackets: BTreeMap<Symbol, i8>,
}

/// A terminal.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// What messages call it: a literal's text, a token's name, or a range such as `%x30-39`.
    pub name: String,
    /// Its declaration or first use.
    pub span: Span,
    /// What it matches.
    pub matcher: Matcher,
}

/// What a terminal matches.
#[derive(Clone, Debug)]
pub enum Matcher {
    /// Its name: a word, a literal for the lexer, or a single character.
    Literal {
        /// Whether either case matches.
        ignore_case: bool,
    },
    /// What a `token` statement describes.
    Lexed(Form),
    /// One character in this inclusive range of code points.
    Range(u32, u32),
    /// Whatever the user's own lexer says; among words, its name.
    External,
}

impl Terminal {
    /// Whether the grammar declares it by name.
    pub fn is_token(&self) -> bool {
        matches!(self.matcher, Matcher::Lexed(_) | Matcher::External)
    }

    /// Whether the grammar writes it in quotes.
    pub fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal { .. })
    }
}
