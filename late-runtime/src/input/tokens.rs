//! A text and its tokens.

use super::{Cause, Marks, Refusal, Rejection, SkippedIter, Span, Token, TokenIter, TokenList};
use crate::base::{Content, Error, Expected, Grammar, Position, Symbol, meter};
use late_grammar::tables;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A text cut into tokens of one grammar, by [`Parser::tokenize`](crate::Parser::tokenize) or by a
/// lexer of your own. Cloning it is cheap.
#[derive(Clone)]
pub struct Tokens<'t> {
    pub(crate) grammar: Grammar,
    pub(crate) text: Content<'t>,
    pub(crate) list: Arc<TokenList>,
    /// Only those of a repaired input have any.
    pub(crate) marks: Option<Arc<Marks>>,
}

impl<'t> Tokens<'t> {
    /// Tokens from a lexer of your own: each is a terminal and its bytes in `text`.
    ///
    /// # Errors
    ///
    /// If a symbol is not a terminal of `grammar`, or a range is not a stretch of `text` that
    /// follows the one before.
    pub fn new(
        grammar: &Grammar,
        text: &'t str,
        tokens: impl IntoIterator<Item = (Symbol, Range<usize>)>,
    ) -> Result<Self, Error> {
        meter::index(text.len())?;
        let (mut list, mut from) = (TokenList::default(), 0);
        for (index, (symbol, span)) in tokens.into_iter().enumerate() {
            meter::index(index)?;
            if !grammar.is_terminal(symbol) {
                return Err(Error::usage(format!(
                    "token {index} is not a terminal of the grammar"
                )));
            }
            if span.start < from || text.get(span.clone()).is_none() {
                let fault = "is not a stretch of the text after the token before";
                return Err(Error::usage(format!("token {index}, at bytes {span:?}, {fault}")));
            }
            let (tables, class) = (grammar.tables(), grammar.tables().class_of(symbol.id));
            list.classes.push(if span.start > from { tables.after_gap(class) } else { class });
            from = span.end;
            list.spans.push(Span { start: span.start as u32, end: span.end as u32 });
        }
        Ok(Self::from_list(grammar, text, list))
    }

    /// Tokens without a text. Trees and errors show each by its terminal's name.
    ///
    /// # Errors
    ///
    /// If a symbol is not a terminal of `grammar`.
    pub fn from_symbols(
        grammar: &Grammar,
        symbols: impl IntoIterator<Item = Symbol>,
    ) -> Result<Self, Error> {
        Self::new(grammar, "", symbols.into_iter().map(|symbol| (symbol, 0..0)))
    }

    pub(crate) fn from_list(
        grammar: &Grammar,
        text: impl Into<Content<'t>>,
        list: TokenList,
    ) -> Self {
        Self { grammar: grammar.clone(), text: text.into(), list: Arc::new(list), marks: None }
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.list.classes.len()
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.list.classes.is_empty()
    }

    /// The whole text.
    pub fn text(&self) -> &'t str {
        self.text.text()
    }

    /// The bytes of each token.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.list.spans.iter().map(|span| span.range())
    }

    /// The `index`-th token, from 0.
    pub fn get(&self, index: usize) -> Option<Token<'_, 't>> {
        (index < self.len()).then_some(Token { tokens: self, index })
    }

    /// Each token, with its text and its terminals.
    pub fn iter(&self) -> TokenIter<'_, 't> {
        TokenIter { tokens: self, indexes: 0..self.len() }
    }

    /// The skipped text after the last token; all the text, if there is no token.
    pub fn skipped_at_end(&self) -> SkippedIter<'_, 't> {
        self.skipped_before(self.len())
    }

    /// The skipped text before the `index`-th token or, past the last, before the end.
    pub(super) fn skipped_before(&self, index: usize) -> SkippedIter<'_, 't> {
        let spans = &self.list.spans;
        let start = spans[..index].last().map_or(0, |before| before.end as usize);
        let end = spans.get(index).map_or(self.text.len(), |token| token.start as usize);
        SkippedIter::new(&self.grammar, self.text, 0, start..end, self.marks.as_deref())
    }

    /// The position after the last token.
    pub(crate) fn end(&self) -> Position {
        Position::new(self.len())
    }

    /// The bytes of the tokens `start..end`. An empty stretch lies at the end of the token before.
    #[inline]
    pub(crate) fn span(&self, start: Position, end: Position) -> Span {
        let spans = &self.list.spans;
        let last = match end.index().checked_sub(1) {
            Some(last) => spans[last].end,
            None => spans.first().map_or(0, |first| first.start),
        };
        Span { start: if start < end { spans[start.index()].start } else { last }, end: last }
    }

    /// Whether skipped text stands before what [`rejection`](Self::rejection) is about.
    pub(crate) fn is_after_gap(&self, position: Position, unlexed: Option<&Refusal>) -> bool {
        match self.get(position.index()) {
            Some(token) => self.grammar.tables().outlook(token.class()).is_after_gap(),
            None => self.list.is_after_gap(unlexed.map_or(self.text.len(), |it| it.span.start)),
        }
    }

    /// The rejection of these tokens at `position`. Past the last of them it is that of the bytes
    /// `unlexed`, if the lexer stopped at any, or else that of the input's end.
    pub(crate) fn rejection(
        &self,
        position: Position,
        unlexed: Option<Refusal>,
        (expected, awaited): (Expected, Vec<tables::Symbol>),
    ) -> Error {
        let token = self.get(position.index());
        let refused =
            token.map(|it| Refusal { span: it.span(), cause: Cause::Unexpected }).or(unlexed);
        Rejection {
            text: self.text.into(),
            position,
            tokens: self.len(),
            before: &self.list.spans[..position.index()],
            refused,
            class: token.map(Token::class),
            expected,
            awaited,
        }
        .into_error(&self.grammar)
    }
}

impl<'a, 't> IntoIterator for &'a Tokens<'t> {
    type Item = Token<'a, 't>;
    type IntoIter = TokenIter<'a, 't>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(Token::text)).finish()
    }
}
