//! A place among the tokens.

use super::{Token, TokenKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Text;

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Cursor<'a> {
    rest: &'a [Token],
    last: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { rest: tokens, last: Span::default() }
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a TokenKind> {
        self.rest.get(ahead).map(|token| &token.kind)
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenKind::Name(_)))
    }

    pub fn is_punct(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead) == Some(&TokenKind::Punct(sign))
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.peek(0), Some(TokenKind::Name(name)) if name == word)
    }

    /// Whether a rule or a template begins here. This is what lets a rule have any name.
    pub fn at_rule(&self) -> bool {
        if !self.is_name(0) {
            return false;
        }
        let mut end = 1;
        if self.is_punct(1, '<') {
            let is_listed = |ahead| self.is_name(ahead) || self.is_punct(ahead, ',');
            end = 2;
            while is_listed(end) {
                end += 1;
            }
            end += usize::from(self.is_punct(end, '>'));
        }
        self.is_punct(end, '=') || self.peek(end) == Some(&TokenKind::Type)
    }

    pub fn at_attribute(&self) -> bool {
        self.is_punct(0, '#') && self.is_punct(1, '[')
    }

    /// The span of the next token or, at the end, of the last.
    pub fn span(&self) -> Span {
        self.rest.first().map_or(self.last, |token| token.span)
    }

    /// The span of the token just passed.
    pub fn last(&self) -> Span {
        self.last
    }

    /// From `first` to the token just passed, or that token if `first` is still ahead.
    pub fn since(&self, first: Span) -> Span {
        Span { start: first.start.min(self.last.start), end: self.last.end }
    }

    pub fn advance(&mut self) -> Span {
        self.last = self.span();
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.last
    }

    pub fn take(&mut self, kind: &TokenKind) -> Option<Span> {
        (self.peek(0) == Some(kind)).then(|| self.advance())
    }

    pub fn eat(&mut self, sign: char) -> bool {
        self.take(&TokenKind::Punct(sign)).is_some()
    }

    pub fn expect(&mut self, sign: char) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Text> {
        match self.peek(0) {
            Some(TokenKind::Name(name)) => Ok(Text { text: name.clone(), span: self.advance() }),
            _ => Err(self.expected(what)),
        }
    }

    pub fn string(&mut self, what: &str) -> Parsed<Text> {
        match self.peek(0) {
            Some(TokenKind::Quoted { text, ignore_case: false, .. }) => {
                Ok(Text { text: text.clone(), span: self.advance() })
            }
            Some(TokenKind::Quoted { .. }) => {
                Err(Diagnostic::error(self.span(), "only a literal can have the suffix `i`")
                    .with_help("a pattern ignores case if it begins with `(?i)`"))
            }
            _ => Err(self.expected(what)),
        }
    }

    pub fn number<T: std::str::FromStr>(&mut self, what: &str) -> Parsed<T> {
        let Some(TokenKind::Number(digits)) = self.peek(0) else { return Err(self.expected(what)) };
        let span = self.advance();
        let number = digits.replace('_', "").parse();
        number.map_err(|_| Diagnostic::error(span, format!("`{digits}` cannot be {what}")))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = match self.peek(0) {
            Some(TokenKind::Invalid(message)) => message.clone(),
            Some(found) => format!("expected {what}, found {found}"),
            None => format!("expected {what}, but the grammar ends here"),
        };
        Diagnostic::error(self.span(), message)
    }

    /// Moves past the `]` of a bracket that is open, but not out of the statement.
    pub fn skip_brackets(&mut self) {
        let mut depth = 1_usize;
        while depth > 0 && !self.rest.is_empty() && !self.is_punct(0, ';') {
            depth += usize::from(self.is_punct(0, '['));
            depth -= usize::from(self.is_punct(0, ']'));
            self.advance();
        }
    }

    /// Moves past the next `;`.
    pub fn skip_statement(&mut self) {
        while !self.rest.is_empty() && !self.eat(';') {
            self.advance();
        }
    }
}
