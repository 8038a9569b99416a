//! Reads an input without a parser to guide it, for error recovery.
//!
//! What a text's next token is depends on what the parser expects, and so on the repair. So from each
//! [`Spot`] a [`Reader`] offers every [`Piece`] that could come next, with the spot after it.

mod layout;
mod text;

use super::lines::Lines;
use super::{Cursor, Lexer, Next, Trails, Unclosed};
use crate::base::{Limited, Meter};
use crate::input::{Refusal, Span, TokenList};
use late_grammar::tables::{Class, Symbol, Tables};

/// A place between tokens, with all that the reading of the rest depends on.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    /// A byte of the text or, among ready tokens, the index of the next.
    pub offset: usize,
    lines: Lines,
    /// The dedents, and the indent, that are still to come before the token at `offset`.
    dedents: usize,
    has_indent: bool,
    /// Whether that token's line is wrongly indented, which only an edit can pass.
    has_fault: bool,
    /// Whether a gap lies before `offset` that the next token follows. Only tight rules care.
    pub has_gap: bool,
    /// Whether it is in the middle of a literal, such as `==`, or of a comment.
    pub is_inside: bool,
}

impl Spot {
    pub fn at(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    fn in_lines(offset: usize, lines: &Lines) -> Self {
        Self { offset, lines: lines.clone(), ..Self::default() }
    }

    /// Whether indentation has still to be read here, which the guided lexer cannot take over.
    pub fn is_in_margin(&self) -> bool {
        self.dedents > 0 || self.has_indent || self.has_fault
    }
}

impl Cursor {
    /// Goes to `spot`, backwards or forwards.
    pub fn resume(&mut self, spot: &Spot) {
        let unclosed = std::mem::take(&mut self.unclosed);
        *self =
            Self { offset: spot.offset, lines: spot.lines.clone(), unclosed, ..Self::default() };
    }
}

impl Lexer<'_> {
    /// [`run`](Self::run). Where lines matter, it also passes to `note` the spot after each token that
    /// has text, with the number of tokens before that spot.
    pub fn run_noting(
        &mut self,
        cursor: &mut Cursor,
        mut note: impl FnMut(usize, Spot),
    ) -> Limited<Option<Refusal>> {
        let Some(layout) = &self.tables.lexer.layout else { return self.run(cursor) };
        self.repeat(cursor, |this, cursor| {
            let tokens = this.list.classes.len();
            let next = this.next_in_lines(layout, cursor)?;
            if matches!(next, Next::Passed(1..)) && this.list.classes.len() > tokens {
                note(tokens + 1, Spot::in_lines(this.last_end(), &cursor.lines));
            }
            Ok(next)
        })
    }
}

/// One way to read what comes next.
#[derive(Clone)]
pub(crate) struct Piece {
    /// The empty class, for text that is no token.
    pub class: Class,
    pub span: Span,
    /// The terminal that such text was probably meant as, like a string that is never closed.
    pub meant: Option<Symbol>,
    /// Whether a person would take it for the whole of the next token.
    pub is_whole: bool,
    /// The spot after it, if the parser takes it.
    pub taken: Spot,
    /// The spot after it, if it is deleted or replaced.
    pub dropped: Spot,
}

/// All that can come at a spot.
#[derive(Default)]
pub(crate) struct Onward {
    /// The likeliest first.
    pub pieces: Vec<Piece>,
    pub may_end: bool,
}

/// See the module.
pub(crate) struct Reader<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    /// The tokens, unless they depend on the parser.
    pub ready: Option<&'a TokenList>,
    unclosed: Unclosed,
}

impl<'a> Reader<'a> {
    pub fn new(tables: &'a Tables, text: &'a str, ready: Option<&'a TokenList>) -> Self {
        Self { tables, text, ready, unclosed: Unclosed::default() }
    }

    /// The byte at which the input ends, and how many tokens are known to come after `spot`.
    pub fn rest(&self, spot: &Spot) -> (u32, usize) {
        match self.ready.map(|list| &list.spans[spot.offset..]) {
            Some(spans) => (spans.last().map_or(0, |last| last.end), spans.len()),
            None => (self.text.trim_end().len() as u32, 1),
        }
    }

    /// What can come at `spot`, which has been [settled](Self::settle).
    pub fn onward(&mut self, spot: &Spot, meter: &mut Meter) -> Limited<Onward> {
        let Some(list) = self.ready else { return self.onward_in_text(spot, meter) };
        let Some(&class) = list.classes.get(spot.offset) else {
            return Ok(Onward { pieces: Vec::new(), may_end: true });
        };
        let class = if spot.has_gap { self.tables.after_gap(class) } else { class };
        let (span, taken) = (list.spans[spot.offset], Spot::at(spot.offset + 1));
        let dropped = Spot { has_gap: self.tables.outlook(class).is_after_gap(), ..taken.clone() };
        let piece = Piece { class, span, meant: None, is_whole: true, taken, dropped };
        Ok(Onward { pieces: vec![piece], may_end: false })
    }

    /// How many of the input's tokens a piece of `class` is. Text that does not lex is none.
    pub fn tokens_in(&self, class: Class) -> usize {
        usize::from(self.ready.is_some() || !self.tables.classes.get(class.index()).is_empty())
    }

    /// The byte at which `spot` lies.
    pub fn byte(&self, spot: &Spot) -> usize {
        match (self.ready, spot.offset.checked_sub(1)) {
            (None, _) => spot.offset,
            (Some(list), Some(last)) => list.spans[last].end as usize,
            (Some(list), None) => list.spans.first().map_or(0, |first| first.start as usize),
        }
    }
}
