//! The statements that say how text becomes tokens.

use super::cursor::Parsed;
use super::{Host, Parser, TokenKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{
    Beginning, Ending, Form, Fragment, LayoutRole, Lexicon, Modal, Reserved, Skip, Text, Token,
};
use crate::tables::{CloserPlace, Reading};

impl Parser<'_> {
    /// Parses the rest of the statement that `word` began, up to its `;`, if it is a lexical one.
    pub(super) fn lexical(&mut self, word: &Text, modal: &Modal) -> Parsed<bool> {
        match word.text.as_str() {
            "words" => self.notation.model.reading = Reading::Words,
            "token" => self.list(|this| this.token(modal.clone()))?,
            "skip" => self.skip(modal.clone())?,
            "more" => {
                let form = self.form()?;
                self.lexicon().beginnings.push(Beginning { form, modal: modal.clone() });
            }
            "fragment" => self.list(Self::fragment)?,
            "lexer" => {
                let span =
                    self.take_word("ordered").ok_or_else(|| self.cursor.expected("`ordered`"))?;
                self.lexicon().ordered = Some(span);
            }
            "reserved" => self.reserved()?,
            "brackets" => self.list(Self::bracket_pair)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn lexicon(&mut self) -> &mut Lexicon {
        &mut self.notation.model.lexicon
    }

    fn take_word(&mut self, word: &str) -> Option<Span> {
        self.cursor.is_word(word).then(|| self.cursor.advance())
    }

    fn fragment(&mut self) -> Parsed<()> {
        let name = self.cursor.name("a fragment's name")?;
        self.cursor.expect('=')?;
        let pattern = self.cursor.string("a pattern in quotes")?;
        self.lexicon().fragments.push(Fragment { name, pattern });
        Ok(())
    }

    fn token(&mut self, modal: Modal) -> Parsed<()> {
        let name = self.cursor.name("a token's name")?;
        if self.cursor.peek(0) == Some(&TokenKind::Type) {
            self.lexicon().tokens.push(Token { name, form: None, modal });
            return Err(Diagnostic::error(self.cursor.span(), "a token cannot have a type")
                .with_help("its value is its text; convert that in a rule's action"));
        }
        let form = self.cursor.eat('=').then(|| self.token_form()).transpose();
        self.lexicon().tokens.push(Token { name, form: form.clone().unwrap_or(None), modal });
        form.map(drop)
    }

    fn token_form(&mut self) -> Parsed<Form> {
        for role in LayoutRole::ALL {
            if let Some(span) = self.take_word(role.word()) {
                return Ok(Form::Layout(role, span));
            }
        }
        let mut form = self.form()?;
        if let Form::Pattern { not_before, .. } = &mut form
            && self.cursor.eat('!')
        {
            *not_before = Some(self.cursor.string("a pattern for what may not follow")?);
        }
        Ok(form)
    }

    fn skip(&mut self, modal: Modal) -> Parsed<()> {
        let mut name = None;
        if self.cursor.is_name(0) && self.cursor.is_punct(1, '=') {
            name = Some(self.cursor.name("a name")?);
            self.cursor.advance();
        }
        let form = self.form()?;
        self.lexicon().skips.push(Skip { name, form, modal });
        Ok(())
    }

    /// A pattern or a block.
    fn form(&mut self) -> Parsed<Form> {
        if self.take_word("nested").is_some() {
            let opener = self.delimiter("the opener in quotes")?;
            let ending = Ending::Nested(self.delimiter("the closer in quotes")?);
            Ok(Form::Block { opener, ending })
        } else if self.take_word("from").is_some() {
            let opener = self.cursor.string("the opener's pattern in quotes")?;
            Ok(Form::Block { opener, ending: self.ending()? })
        } else if self.cursor.peek(0) == Some(&TokenKind::Action) {
            let help = "a function comes after a pattern for where to call it: \
                        `from r\"…\" by { function }`";
            Err(self.cursor.expected("a pattern in quotes").with_help(help))
        } else {
            Ok(self.cursor.string("a pattern in quotes")?.into())
        }
    }

    fn ending(&mut self) -> Parsed<Ending> {
        if let Some(span) = self.take_word("by") {
            if self.host == Host::File {
                let message = "only `grammar!` can hold a Rust function";
                let help = "a file can describe a token with a pattern, `nested` or `from … to …`";
                return Err(Diagnostic::error(span, message).with_help(help));
            }
            let function = self.cursor.take(&TokenKind::Action).map(Ending::Function);
            return function.ok_or_else(|| self.cursor.expected("a function in braces"));
        }
        self.take_word("to").ok_or_else(|| self.cursor.expected("`to` or `by`"))?;
        let place = match (self.take_word("indented"), self.take_word("line")) {
            (None, None) => CloserPlace::Anywhere,
            (None, Some(_)) => CloserPlace::Line,
            (Some(_), Some(_)) => CloserPlace::IndentedLine,
            (Some(_), None) => return Err(self.cursor.expected("`line`")),
        };
        Ok(Ending::Closer(self.delimiter("the closer in quotes")?, place))
    }

    fn delimiter(&mut self, what: &str) -> Parsed<Text> {
        if let Some(TokenKind::Quoted { ignore_case: true, .. }) = self.cursor.peek(0) {
            return Err(Diagnostic::error(self.cursor.span(), "a delimiter cannot ignore case"));
        }
        self.cursor.string(what)
    }

    fn reserved(&mut self) -> Parsed<()> {
        let what = "a word in quotes";
        loop {
            let Some(&TokenKind::Quoted { ref text, ignore_case, .. }) = self.cursor.peek(0) else {
                return Err(self.cursor.expected(what));
            };
            let word = Text { text: text.clone(), span: self.cursor.advance() };
            if text.is_empty() {
                return Err(Diagnostic::error(word.span, "a reserved word cannot be empty"));
            }
            self.lexicon().reserved.push(Reserved { word, ignore_case });
            match self.cursor.peek(0) {
                Some(TokenKind::Quoted { .. }) => {}
                Some(TokenKind::Punct(',')) => {
                    let help = "reserved words have only spaces between them";
                    return Err(self.cursor.expected("`;`").with_help(help));
                }
                _ => return Ok(()),
            }
        }
    }

    fn bracket_pair(&mut self) -> Parsed<()> {
        let pair = [self.symbol("an opening bracket")?, self.symbol("its closing bracket")?];
        self.lexicon().brackets.push(pair);
        if matches!(self.cursor.peek(0), Some(TokenKind::Quoted { .. })) {
            let help = "write `brackets \"(\" \")\", \"[\" \"]\";`";
            return Err(self.cursor.expected("`,` or `;`").with_help(help));
        }
        Ok(())
    }
}
