//! What a grammar declares about its tokens, as written.

use super::{Element, Text};
use crate::diagnostic::Span;
use crate::tables::CloserPlace;

/// The lexical declarations of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// The named tokens. In an ordered lexer, several may have one name.
    pub tokens: Vec<Token>,
    /// What may stand between tokens.
    pub skips: Vec<Skip>,
    /// The words that no `token` pattern yields.
    pub reserved: Vec<Reserved>,
    /// The opening and closing terminals between which lines do not count.
    pub brackets: Vec<[Element; 2]>,
    /// Where the grammar says `lexer ordered`, if it does.
    pub ordered: Option<Span>,
    /// The patterns that are only for others to call.
    pub fragments: Vec<Fragment>,
    /// The `more` statements.
    pub beginnings: Vec<Beginning>,
}

/// A pattern that others call as `(?&NAME)`.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// Its name.
    pub name: Text,
    /// The expression.
    pub pattern: Text,
}

/// Text that is kept as the beginning of whatever matches next.
#[derive(Clone, Debug)]
pub struct Beginning {
    /// What it matches.
    pub form: Form,
    /// Its modes.
    pub modal: Modal,
}

/// What a statement of an ordered lexer has to do with modes.
#[derive(Clone, Debug, Default)]
pub struct Modal {
    /// The modes in which it counts; if there are none, the default one.
    pub modes: Vec<Text>,
    /// What a match does to the mode, in order.
    pub changes: Vec<ModeChange>,
}

impl Modal {
    /// The name of the mode in which a text begins.
    pub const DEFAULT: &str = "default";
}

/// A change of the lexer's mode.
#[derive(Clone, Debug)]
pub enum ModeChange {
    /// To this one, until a `Pop`.
    Push(Text),
    /// Back to the one before the last `Push`.
    Pop,
    /// To this one, in place of the current.
    Switch(Text),
}

/// A named token.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name.
    pub name: Text,
    /// What it matches; none if the user's own lexer supplies it.
    pub form: Option<Form>,
    /// Its modes.
    pub modal: Modal,
}

/// A `skip` statement.
#[derive(Clone, Debug)]
pub struct Skip {
    /// What a formatter knows its pieces by.
    pub name: Option<Text>,
    /// A bare pattern, or a block.
    pub form: Form,
    /// Its modes.
    pub modal: Modal,
}

/// A reserved word.
#[derive(Clone, Debug)]
pub struct Reserved {
    /// The word.
    pub word: Text,
    /// Whether it is reserved in either case.
    pub ignore_case: bool,
}

/// How the lexer finds a token or a skip.
#[derive(Clone, Debug)]
pub enum Form {
    /// By a regular expression.
    Pattern {
        /// The expression.
        pattern: Text,
        /// A pattern for what may not come right after a match.
        not_before: Option<Text>,
    },
    /// As a block: an opener, and a body that no pattern describes.
    Block {
        /// A literal if the block nests, and otherwise a pattern.
        opener: Text,
        /// Where the body ends.
        ending: Ending,
    },
    /// From the lines of the text.
    Layout(LayoutRole, Span),
}

/// Where the body of a block ends.
#[derive(Clone, Debug)]
pub enum Ending {
    /// At the closer that balances the opener.
    Nested(Text),
    /// At the first closer, in which `$1` is what the opener's first group matched.
    Closer(Text, CloserPlace),
    /// Where the Rust function at this place says.
    Function(Span),
}

/// A token that is made from the lines of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutRole {
    /// The end of a line that has tokens.
    Newline,
    /// A line is indented more than the one before.
    Indent,
    /// An indented stretch has ended.
    Dedent,
}

impl LayoutRole {
    /// Every role.
    pub const ALL: [Self; 3] = [Self::Newline, Self::Indent, Self::Dedent];

    /// What the notation calls it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Newline => "newline",
            Self::Indent => "indent",
            Self::Dedent => "dedent",
        }
    }
}

impl Form {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Pattern { pattern: text, .. } | Self::Block { opener: text, .. } => text.span,
            Self::Layout(_, span) => *span,
        }
    }
}

impl From<Text> for Form {
    fn from(pattern: Text) -> Self {
        Self::Pattern { pattern, not_before: None }
    }
}

impl Lexicon {
    /// The name of each token.
    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.tokens.iter().map(|token| &token.name)
    }

    /// Where each Rust function stands, in the order in which the tables number them.
    pub fn functions(&self) -> impl Iterator<Item = Span> {
        let tokens = self.tokens.iter().filter_map(|token| token.form.as_ref());
        tokens.chain(self.skips.iter().map(|skip| &skip.form)).filter_map(|form| match form {
            Form::Block { ending: Ending::Function(span), .. } => Some(*span),
            _ => None,
        })
    }

    /// Adds the declarations of an imported file. Each file is read at an offset of its own, so
    /// its spans stay as they are.
    pub fn merge(&mut self, imported: Self) {
        let Self { tokens, skips, reserved, brackets, ordered, fragments, beginnings } = imported;
        self.ordered = self.ordered.or(ordered);
        self.fragments.extend(fragments);
        self.beginnings.extend(beginnings);
        self.tokens.extend(tokens);
        self.skips.extend(skips);
        self.reserved.extend(reserved);
        self.brackets.extend(brackets);
    }
}
