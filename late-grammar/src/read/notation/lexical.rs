//! The statements that say how text becomes tokens.

use super::cursor::Parsed;
use super::{Parser, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::model::{Lexicon, Text, Token};
use crate::tables::Reading;

impl Parser<'_> {
    /// Parses the rest of the statement that `word` began, up to its `;`, if it is a lexical one.
    pub(super) fn lexical(&mut self, word: &Text) -> Parsed<bool> {
        match word.text.as_str() {
            "words" => self.notation.model.reading = Reading::Words,
            "token" => self.list(Self::token)?,
            "skip" => self.skip()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn lexicon(&mut self) -> &mut Lexicon {
        &mut self.notation.model.lexicon
    }

    fn token(&mut self) -> Parsed<()> {
        let name = self.cursor.name("a token's name")?;
        if self.cursor.peek(0) == Some(&TokenKind::Type) {
            self.lexicon().tokens.push(Token { name, pattern: None });
            return Err(Diagnostic::error(self.cursor.span(), "a token cannot have a type")
                .with_help("its value is its text; convert that in a rule's action"));
        }
        let pattern = self.cursor.eat('=').then(|| self.cursor.string("a pattern in quotes"));
        let pattern = pattern.transpose();
        self.lexicon().tokens.push(Token { name, pattern: pattern.clone().unwrap_or(None) });
        pattern.map(drop)
    }

    fn skip(&mut self) -> Parsed<()> {
        let pattern = self.cursor.string("a pattern in quotes")?;
        self.lexicon().skips.push(pattern);
        Ok(())
    }
}
