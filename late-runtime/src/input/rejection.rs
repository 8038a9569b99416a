//! Words a rejection: what was found, and what was expected.

use super::word_class;
use crate::base::escape::Printable;
use crate::base::{Error, Expected, Grammar, Mismatch, Position, Text, shortened};
use late_grammar::tables::{Class, Flags, Reading, Symbol, Tables};
use std::ops::Range;

/// The most terminals that a message lists. [`Error::expected`] has them all.
const LISTED: usize = 16;

/// The facts of a rejection.
pub(crate) struct Rejection<'a> {
    pub text: Text<'a>,
    /// Where nothing more can be scanned.
    pub position: Position,
    /// How many tokens there are.
    pub tokens: usize,
    /// The bytes that stand there; `None` at the end of the input.
    pub span: Option<Range<usize>>,
    /// Their class, if they are a token.
    pub class: Option<Class>,
    pub expected: Expected,
}

impl Rejection<'_> {
    pub fn into_error(self, grammar: &Grammar) -> Error {
        let tables = grammar.tables();
        let mut terminals = self.expected.terminals;
        terminals.sort_by_key(|&terminal| tables.name(terminal));

        let mut choices: Vec<_> =
            terminals.iter().take(LISTED).map(|&t| spell(tables, t)).collect();
        if terminals.len() > LISTED {
            choices.push(format!("{} more", terminals.len() - LISTED));
        }
        if self.expected.end {
            choices.push("the end of the input".to_owned());
        }
        let shown = self.span.clone().map(|span| shown(tables, self.class, &self.text.all[span]));
        let found = match shown {
            Some(text) => {
                format!("`{}`{}", Printable(&shortened(text)), remark(tables, text, &terminals))
            }
            None => "the end of the input".to_owned(),
        };
        let message = match choices.split_last() {
            None => format!("found {found}, where the grammar lets nothing follow"),
            Some((only, [])) => format!("found {found}, expected {only}"),
            Some((last, rest)) => format!("found {found}, expected {} or {last}", rest.join(", ")),
        };

        let mut names: Vec<_> = terminals.iter().map(|&t| tables.name(t).to_owned()).collect();
        names.dedup();
        let mismatch = Mismatch {
            found: shown.map(str::to_owned),
            terminals: terminals.into_iter().map(|id| grammar.handle(id)).collect(),
            names,
            expects_end: self.expected.end,
            tokens: self.tokens,
        };
        let end = self.text.all.len();
        let span = self.span.unwrap_or(end..end);
        Error::rejected(message, mismatch).at(self.text, self.position.index(), span)
    }
}

/// What a message calls a token: its `text` or, without one, its terminal's name.
fn shown<'a>(tables: &'a Tables, class: Option<Class>, text: &'a str) -> &'a str {
    match class.map(|class| tables.classes.get(class.index())) {
        Some([terminal]) if text.is_empty() => tables.name(*terminal),
        _ => text,
    }
}

fn spell(tables: &Tables, terminal: Symbol) -> String {
    let name = Printable(tables.name(terminal));
    if tables.is(terminal, Flags::LITERAL) { format!("`{name}`") } else { name.to_string() }
}

/// What a reader could not tell from the look of `found`.
fn remark(tables: &Tables, found: &str, expected: &[Symbol]) -> &'static str {
    if tables.reading == Reading::Words {
        let begins = |&terminal: &Symbol| {
            tables.name(terminal).split_once(char::is_whitespace).is_some_and(|it| it.0 == found)
        };
        if expected.iter().any(begins) {
            return " (input is split at spaces, so each word needs a terminal of its own)";
        }
        let known = word_class(tables, found) != tables.empty_class();
        return if known { "" } else { " (not a word of this grammar)" };
    }
    match found.chars().next() {
        Some(c) if unicode_normalization::char::is_combining_mark(c) => {
            " (a combining accent: the text may need composing to NFC)"
        }
        Some('\u{a0}' | '\u{202f}') => " (a no-break space)",
        Some('\u{feff}') => " (a byte-order mark)",
        _ => "",
    }
}
