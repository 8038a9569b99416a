//! The header and the declarations.

use super::attributes::Place;
use super::cursor::Parsed;
use super::{Context, Host, Parser, TokenKind};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::{Fixity, Import, Level, Modal, Text};

impl Parser<'_> {
    pub(super) fn statements(&mut self) {
        if self.cursor.is_word("grammar") && !self.cursor.at_rule() {
            self.statement(Self::header);
        }
        while self.cursor.peek(0).is_some() {
            let attributes = self.attributes();
            let (first, is_rule) = (self.cursor.span(), self.cursor.at_rule());
            let place = match is_rule {
                true => Place::Rule,
                false if self.cursor.is_word("token") => Place::Token,
                false if self.cursor.is_word("skip") || self.cursor.is_word("more") => Place::Skip,
                false => Place::Declaration,
            };
            let attributes = self.interpret(attributes, place);
            let beside_include =
                ["start", "import", "allow", "ambiguity", "limit", "format", "encoding"];
            if self.notation.include.is_some()
                && (is_rule || !beside_include.iter().any(|word| self.cursor.is_word(word)))
            {
                let help = "only `start`, `import`, `allow`, `ambiguity`, `limit`, `format` and `encoding` may follow it";
                let error = Diagnostic::error(first, "an included grammar cannot be extended");
                self.diagnostics.push(error.with_help(help));
                self.cursor.skip_statement();
            } else if is_rule {
                self.statement(|parser| parser.rule(&attributes));
            } else {
                let known = self.notation.model.lexicon.tokens.len();
                self.statement(|parser| parser.declaration(&attributes.modal));
                let model = &mut self.notation.model;
                for token in &model.lexicon.tokens[known..] {
                    model
                        .labels
                        .extend(attributes.label.clone().map(|it| (token.name.clone(), it)));
                }
            }
        }
    }

    /// Parses one statement and its `;`. After an error, goes on with the next statement.
    fn statement(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) {
        let error = match parse(self) {
            Ok(()) if self.cursor.eat(';') => return,
            Ok(())
                if self.cursor.is_name(0)
                    || self.cursor.at_attribute()
                    || self.cursor.peek(0).is_none() =>
            {
                let error = Diagnostic::error(self.cursor.last(), "expected `;` after this");
                return self.diagnostics.push(error);
            }
            Ok(()) => self.cursor.expected("`;`"),
            Err(error) => error,
        };
        self.diagnostics.push(error);
        self.cursor.skip_statement();
    }

    fn header(&mut self) -> Parsed<()> {
        self.cursor.advance();
        self.notation.name = Some(self.cursor.name("the grammar's name")?);
        if self.cursor.eat('=') {
            if !self.cursor.is_word("include") {
                return Err(self.cursor.expected("`include`"));
            }
            let span = self.cursor.advance();
            self.require_macro("include", span)?;
            self.notation.include = Some(self.cursor.string("a path in quotes")?);
        }
        Ok(())
    }

    fn declaration(&mut self, modal: &Modal) -> Parsed<()> {
        let first = self.cursor.name("a rule or a declaration")?;
        if self.lexical(&first, modal)? {
            return Ok(());
        }
        let Text { text: word, span } = first;
        match word.as_str() {
            "start" => self.list(Self::start)?,
            "import" => self.import()?,
            "left" => self.level(Fixity::Left)?,
            "right" => self.level(Fixity::Right)?,
            "nonassoc" => self.level(Fixity::Nonassoc)?,
            "prefix" => self.level(Fixity::Prefix)?,
            "postfix" => self.level(Fixity::Postfix)?,
            "allow" => self.list(Self::allow)?,
            "ambiguity" => self.ambiguity()?,
            "context" if self.cursor.is_name(0) => self.context(span)?,
            "limit" => self.limit(span)?,
            "format" => self.notation.format = Some(self.file_setting(&word, span)?),
            "encoding" => self.notation.encoding = Some(self.file_setting(&word, span)?),
            "grammar" => {
                return Err(Diagnostic::error(span, "a grammar has one header, at its top"));
            }
            _ => {
                // Most likely a rule, whose uses should not be errors too.
                self.define(Text { text: word, span })?;
                return Err(self.cursor.expected("`=`").with_help("a rule is `name = …;`"));
            }
        }
        Ok(())
    }

    /// One `item` or more, with commas between them.
    pub(super) fn list(&mut self, item: impl Fn(&mut Self) -> Parsed<()>) -> Parsed<()> {
        item(self)?;
        while self.cursor.eat(',') && !self.cursor.is_punct(0, ';') {
            item(self)?;
        }
        Ok(())
    }

    fn start(&mut self) -> Parsed<()> {
        // Other formats have names that are not identifiers.
        let what = "a rule's name";
        let name = self.cursor.name(what).or_else(|_| self.cursor.string(what))?;
        self.notation.model.starts.push(name);
        Ok(())
    }

    fn import(&mut self) -> Parsed<()> {
        let (path, model) = (self.cursor.string("a path in quotes")?, &mut self.notation.model);
        model.imports.push(Import { path, levels_before: model.levels.len() });
        Ok(())
    }

    fn level(&mut self, fixity: Fixity) -> Parsed<()> {
        let mut operators = vec![self.symbol("an operator")?];
        while matches!(self.cursor.peek(0), Some(TokenKind::Name(_) | TokenKind::Quoted { .. }))
            && !self.cursor.at_rule()
        {
            operators.push(self.symbol("an operator")?);
        }
        if self.cursor.is_punct(0, ',') {
            let help = "the operators of a level have only spaces between them";
            return Err(self.cursor.expected("`;`").with_help(help));
        }
        self.notation.model.levels.push(Level { fixity, operators });
        Ok(())
    }

    fn allow(&mut self) -> Parsed<()> {
        let Some(lint) = Lint::ALL.into_iter().find(|lint| self.cursor.is_word(lint.word())) else {
            let [others @ .., last] = Lint::ALL.map(|lint| format!("`{}`", lint.word()));
            return Err(self.cursor.expected(&format!("{} or {last}", others.join(", "))));
        };
        self.cursor.advance();
        self.notation.model.allowed.push(lint);
        Ok(())
    }

    fn ambiguity(&mut self) -> Parsed<()> {
        let word = ["first", "greedy", "none"].into_iter().find(|word| self.cursor.is_word(word));
        let word = word.ok_or_else(|| self.cursor.expected("`first`, `greedy` or `none`"))?;
        let span = self.cursor.advance();
        if word == "first" {
            self.require_macro("ambiguity first", span)?;
        }
        let notation = &mut self.notation;
        notation.first_tree |= word != "none";
        notation.model.is_greedy |= word == "greedy";
        if word == "none" {
            notation.model.unambiguous = Some(span);
        }
        if notation.first_tree && notation.model.unambiguous.is_some() {
            let other = if notation.model.is_greedy { "greedy" } else { "first" };
            let message =
                format!("a grammar cannot say both `ambiguity {other}` and `ambiguity none`");
            return Err(Diagnostic::error(span, message));
        }
        Ok(())
    }

    fn context(&mut self, span: Span) -> Parsed<()> {
        self.require_macro("context", span)?;
        let name = self.cursor.name("a name")?;
        let value_type = self.cursor.eat(':').then(|| self.cursor.take(&TokenKind::Type)).flatten();
        let help = "a context is `context name: &mut Type;`";
        let value_type = value_type.ok_or_else(|| self.cursor.expected("`:`").with_help(help))?;
        self.notation.contexts.push(Context { name, value_type });
        Ok(())
    }

    /// A file may come from anyone, so it cannot lift the limits that it is read under.
    fn limit(&mut self, span: Span) -> Parsed<()> {
        self.require_macro("limit", span)?;
        if !self.notation.model.definitions.is_empty() {
            return Err(Diagnostic::error(span, "a `limit` must come before the rules"));
        }
        let (cursor, limits) = (&mut self.cursor, &mut self.notation.limits);
        let known = "`size`, `nesting`, `repeat`, `text_bytes` or `lexer_bytes`";
        let unknown = cursor.expected(known);
        let name = cursor.name(known)?;
        cursor.expect('=')?;
        match name.text.as_str() {
            "size" => limits.size = cursor.number("a limit")?,
            "nesting" => limits.nesting = cursor.number("a limit")?,
            "repeat" => limits.repeat = cursor.number("a limit")?,
            "text_bytes" => limits.text_bytes = cursor.number("a limit")?,
            "lexer_bytes" => limits.lexer_bytes = cursor.number("a limit")?,
            _ => return Err(unknown),
        }
        Ok(())
    }

    fn file_setting(&mut self, word: &str, span: Span) -> Parsed<Text> {
        if self.notation.include.is_none() {
            let message = format!("`{word}` describes an included file, and there is none");
            return Err(Diagnostic::error(span, message));
        }
        self.cursor.string(&format!("the {word} in quotes"))
    }

    pub(super) fn require_macro(&self, word: &str, span: Span) -> Parsed<()> {
        match self.host {
            Host::Macro => Ok(()),
            Host::File => {
                Err(Diagnostic::error(span, format!("only `grammar!` can hold `{word}`")))
            }
        }
    }
}
