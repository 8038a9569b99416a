//! Words a rejection: what was found, and what was expected.

use super::choices::choices;
use super::lexical::{Lexical, broken_quote, cut_literal, open_bracket, whole_word};
use super::quote::block_closer;
use super::remark::remark;
use super::{Cause, Refusal, Span};
use crate::base::escape::Printable;
use crate::base::{Error, Expected, Grammar, Mismatch, Position, Text, shortened};
use late_grammar::tables::{
    BlockEnding, Class, CloserPlace, LexerTables, Product, Reading, Symbol, Tables,
};

/// The facts of a rejection.
pub(crate) struct Rejection<'a> {
    pub text: Text<'a>,
    /// Where nothing more can be scanned.
    pub position: Position,
    /// How many tokens there are.
    pub tokens: usize,
    /// The bytes that stand there; `None` at the end of the input.
    pub refused: Option<Refusal>,
    /// Their class, if they are a token.
    pub class: Option<Class>,
    /// The tokens before them.
    pub before: &'a [Span],
    pub expected: Expected,
    /// What items wait for there, if the grammar has labels.
    pub awaited: Vec<Symbol>,
}

impl Rejection<'_> {
    pub fn into_error(self, grammar: &Grammar) -> Error {
        let tables = grammar.tables();
        let mut terminals = self.expected.terminals;
        terminals.sort_by_key(|&terminal| tables.name(terminal));

        let mut choices = choices(tables, &terminals, &self.awaited);
        if self.expected.end {
            choices.push("the end of the input".to_owned());
        }
        let end = self.text.all.len();
        let mut shown = (self.refused.as_ref())
            .map(|it| shown(tables, self.class, self.text.all.part(it.span.clone()).text()));
        let Refusal { span, cause } =
            self.refused.unwrap_or(Refusal { span: end..end, cause: Cause::Unexpected });
        let (text, last) = (self.text.all.lexed(), self.before.last().copied());
        let is_after_gap = shown.is_some() && last.is_some_and(|it| (it.end as usize) < span.start);
        // An ordered lexer makes a token of no terminal where a guided one stops.
        let is_stray =
            self.class.is_none_or(|it| it == tables.empty_class() && !tables.is_guided());
        let is_lexed = tables.reading == Reading::Lexed && is_stray;
        let mut lexical = None;
        if is_lexed && cause == Cause::Unexpected && shown.is_some() {
            let touching = last.filter(|_| !is_after_gap);
            lexical = broken_quote(tables, text, touching, span.start, &terminals).or_else(|| {
                cut_literal(tables, text, touching?).inspect(|it| shown = text.get(it.span.clone()))
            });
        }
        let mut marked = span.clone();
        if is_lexed && lexical.is_none() && shown.is_some_and(|it| is_no_token(tables, it, cause)) {
            marked = whole_word(text, span.clone());
            shown = Some(&text[marked.clone()]);
        }
        let is_stuck = lexical.is_none() && matches!(shown, None | Some(")" | "]" | "}"));
        let bracket = is_stuck
            .then(|| open_bracket(tables, self.text.all, self.before, &terminals))
            .flatten();
        let instead = |found: &str| match choices.split_last() {
            None if is_after_gap && tables.has_tight_rules() => {
                format!("found {found} after skipped text, which a tight rule does not allow")
            }
            None => format!("found {found}, where the grammar lets nothing follow"),
            Some((only, [])) => format!("found {found}, expected {only}"),
            Some((last, rest)) => format!("found {found}, expected {} or {last}", rest.join(", ")),
        };
        let message = match (cause, shown) {
            (_, None) => instead("the end of the input"),
            (Cause::Unexpected | Cause::Guarded, Some("\n" | "\r\n" | "\r"))
                if tables.lexer.layout.is_some() =>
            {
                instead("the end of the line")
            }
            (Cause::Unexpected, Some(text)) => instead(
                &(quoted(text) + remark(tables, self.text.all, span.start, text, &terminals)),
            ),
            (Cause::Reserved, Some(text)) => instead(&(quoted(text) + " (a reserved word)")),
            (Cause::Guarded, Some(text)) => {
                instead(&(quoted(text) + " (which a `!` rules out here)"))
            }
            (Cause::RunsOn, Some(text)) => {
                instead(&(quoted(text) + " (a token that runs into what may not follow it)"))
            }
            (Cause::Gap, Some(text)) => instead(&(quoted(text) + " (nothing is skipped here)")),
            (Cause::Indent, _) => instead("an unexpected indent"),
            (Cause::Dedent, _) => instead("an unexpected dedent"),
            (Cause::UnknownLevel, _) => {
                "this dedent does not match the indentation of any enclosing line".to_owned()
            }
            (Cause::MixedTabs, _) => {
                "this line's indentation mixes tabs and spaces inconsistently with the lines before"
                    .to_owned()
            }
            (Cause::Unclosed(block), Some(opener)) => unclosed(tables, block, opener),
            (Cause::BadLength { block, len }, _) => {
                let message = bad_length(tables, block, len, end - span.start);
                return Error::usage(message).at(self.text, self.position.index(), span);
            }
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
        let Lexical { message, span: marked } =
            lexical.unwrap_or(Lexical { message, span: marked });
        let mut error =
            Error::rejected(message, mismatch).at(self.text, self.position.index(), span);
        error.point_at(self.text, marked);
        if let Some((opener, closer)) = bracket {
            error.note_opener(self.text, opener.range(), tables.name(closer));
        }
        error
    }
}

/// Whether `text`, which was refused for this `cause`, is not a token of any terminal.
fn is_no_token(tables: &Tables, text: &str, cause: Cause) -> bool {
    let matched = &tables.lexer.states[tables.lexer.run(LexerTables::START, text)];
    let is_unmatched = [matched.literals, matched.patterns] == [tables.empty_class(); 2];
    cause == Cause::RunsOn || cause == Cause::Unexpected && is_unmatched
}

/// What a message calls a token: its `text` or, without one, its terminal's name.
fn shown<'a>(tables: &'a Tables, class: Option<Class>, text: &'a str) -> &'a str {
    match class.map(|class| tables.classes.get(class.index())) {
        Some([terminal]) if text.is_empty() => tables.name(*terminal),
        _ => text,
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", Printable(&shortened(text)))
}

fn unclosed(tables: &Tables, block: u32, opener: &str) -> String {
    let ending = &tables.lexer.blocks[block as usize].ending;
    let closer = block_closer(ending, opener);
    let lack = match ending {
        BlockEnding::Nested { .. } => format!("no {} balances it", quoted(&closer)),
        BlockEnding::Closer { place: CloserPlace::Anywhere, .. } => {
            format!("no {} follows it", quoted(&closer))
        }
        _ => format!("no later line is {}", quoted(&closer)),
    };
    format!("{} is never closed: {lack}", quoted(opener.trim_end_matches(['\n', '\r'])))
}

/// `rest` is how many bytes the function was given.
fn bad_length(tables: &Tables, block: u32, len: usize, rest: usize) -> String {
    let owner = match tables.lexer.blocks[block as usize].product {
        Product::Token(terminal) => format!("token `{}`", tables.name(terminal)),
        Product::Skip(_) => "a `skip`".to_owned(),
    };
    let fault = match len {
        0 => "but a match cannot be empty",
        _ if len > rest => "which is past the end of the text",
        _ => "which ends inside a character",
    };
    format!("the function of {owner} returned the length {len}, {fault}")
}
