//! A file's header, its declarations, and the parts of a rule around its alternatives.

use super::cursor::{Cursor, Parsed};
use super::syntax::{Code, CodeRole, Command, File, Kind, Rule, is_token};
use crate::diagnostic::Diagnostic;
use crate::limits::GrammarLimits;
use crate::model::Text;
use rustc_hash::FxHashSet;

/// The options that only say what code ANTLR generates.
const INERT_OPTIONS: [&str; 5] =
    ["language", "contextSuperClass", "TokenLabelType", "accessLevel", "exportMacro"];

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub limits: &'a GrammarLimits,
    /// Whether the rule being read is the lexer's.
    pub is_lexing: bool,
    /// The code of the statement being read.
    pub code: Vec<Code>,
    /// The commands of that rule.
    pub commands: Vec<Command>,
}

/// The file in `text`, whose spans begin at `offset`, unless it has no header.
pub fn parse(
    text: &str,
    offset: usize,
    errors: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Option<File> {
    let (cursor, code, commands) = (Cursor::new(text, offset), Vec::new(), Vec::new());
    let mut parser = Parser { cursor, limits, is_lexing: false, code, commands };
    let mut file = parser.header().map_err(|error| errors.push(error)).ok()?;
    let mut mode = None;
    while !parser.cursor.rest().is_empty() {
        if let Err(error) = parser.statement(&mut file, &mut mode) {
            let is_last = error.is_limit || error.message.ends_with("is never closed");
            errors.push(error);
            if is_last {
                break;
            }
            parser.cursor.skip_statement();
            parser.commands.clear();
        }
        file.code.append(&mut parser.code);
    }
    let mut seen = FxHashSet::default();
    for Text { text, span } in
        file.rules.iter().map(|it| &it.name).filter(|it| !seen.insert(&it.text))
    {
        errors.push(Diagnostic::error(*span, format!("the rule `{text}` is defined twice")));
    }
    Some(file)
}

impl Parser<'_> {
    fn header(&mut self) -> Parsed<File> {
        let kinds = [("lexer", Kind::Lexer), ("parser", Kind::Parser)];
        let kind = kinds.into_iter().find(|(word, _)| self.cursor.eat_word(word));
        if !self.cursor.eat_word("grammar") {
            return Err(self.cursor.expected("a header such as `grammar Name;`"));
        }
        let name = self.cursor.name("the grammar's name")?;
        self.cursor.expect(";")?;
        Ok(File {
            kind: kind.map_or(Kind::Combined, |it| it.1),
            name,
            vocabulary: None,
            super_class: None,
            ignores_case: false,
            imports: Vec::new(),
            tokens: Vec::new(),
            rules: Vec::new(),
            code: Vec::new(),
        })
    }

    fn statement(&mut self, file: &mut File, mode: &mut Option<Text>) -> Parsed<()> {
        if self.cursor.eat_word_before("options", "{") {
            for (name, value) in self.options()? {
                match name.text.as_str() {
                    "tokenVocab" => file.vocabulary = Some(value),
                    "superClass" => file.super_class = Some(name.span),
                    "caseInsensitive" => file.ignores_case = truth(&value)?,
                    other if INERT_OPTIONS.contains(&other) => {}
                    _ => self.code.push(Code { text: name, role: CodeRole::Inert }),
                }
            }
        } else if self.cursor.eat_word_before("tokens", "{") {
            file.tokens.extend(self.names()?);
        } else if self.cursor.eat_word_before("channels", "{") {
            self.names()?;
        } else if self.cursor.eat_word("import") {
            loop {
                let name = self.cursor.name("a grammar's name")?;
                let is_alias = self.cursor.eat("=");
                file.imports.push(if is_alias {
                    self.cursor.name("a grammar's name")?
                } else {
                    name
                });
                if !self.cursor.eat(",") {
                    break self.cursor.expect(";")?;
                }
            }
        } else if self.cursor.eat_word("mode") {
            *mode = Some(self.cursor.name("the mode's name")?);
            self.cursor.expect(";")?;
        } else if self.cursor.is("@") {
            self.named_code(match file.kind {
                Kind::Lexer => CodeRole::Lexing,
                Kind::Parser => CodeRole::Parsing,
                Kind::Combined => CodeRole::Both,
            })?;
        } else {
            let rule = self.rule(file.kind, mode.clone())?;
            file.rules.push(rule);
        }
        Ok(())
    }

    /// `{ name = value; … }`
    pub(super) fn options(&mut self) -> Parsed<Vec<(Text, Text)>> {
        let mut options = Vec::new();
        self.cursor.expect("{")?;
        while !self.cursor.eat("}") {
            let name = self.cursor.name("an option or `}`")?;
            self.cursor.expect("=")?;
            options.push((name, self.value()?));
            self.cursor.expect(";")?;
        }
        Ok(options)
    }

    /// An option's value. That of a dotted name is its last part.
    pub(super) fn value(&mut self) -> Parsed<Text> {
        let start = self.cursor;
        if self.cursor.is("{") {
            return self.cursor.code();
        } else if self.cursor.is("'") {
            let text = self.cursor.literal()?.into_iter().filter_map(char::from_u32).collect();
            return Ok(Text { text, span: self.cursor.since(&start) });
        }
        let mut value = self.cursor.name("a value")?;
        while self.cursor.eat(".") {
            value = self.cursor.name("a name")?;
        }
        Ok(value)
    }

    /// `{ A, B }`
    fn names(&mut self) -> Parsed<Vec<Text>> {
        let mut names = Vec::new();
        self.cursor.expect("{")?;
        while !self.cursor.eat("}") {
            names.push(self.cursor.name("a name or `}`")?);
            if !self.cursor.eat(",") && !self.cursor.is("}") {
                return Err(self.cursor.expected("`,` or `}`"));
            }
        }
        Ok(names)
    }

    /// `@members { … }` or `@lexer::members { … }`, which without a scope has this `role`.
    pub(super) fn named_code(&mut self, mut role: CodeRole) -> Parsed<()> {
        self.cursor.expect("@")?;
        let mut name = self.cursor.name("an action's name")?;
        if self.cursor.eat("::") {
            role = if name.text == "lexer" { CodeRole::Lexing } else { CodeRole::Parsing };
            name = self.cursor.name("an action's name")?;
        }
        self.code("{", if name.text == "header" { CodeRole::Inert } else { role })
    }

    /// Takes code that begins with `opener`.
    pub(super) fn code(&mut self, opener: &str, role: CodeRole) -> Parsed<()> {
        if !self.cursor.is(opener) {
            return Err(self.cursor.expected(&format!("`{opener}`")));
        }
        let text = self.cursor.code()?;
        self.code.push(Code { text, role });
        Ok(())
    }

    fn rule(&mut self, kind: Kind, mode: Option<Text>) -> Parsed<Rule> {
        let is_fragment = self.cursor.eat_word("fragment");
        let name = self.cursor.name("a rule")?;
        self.is_lexing = is_token(&name.text);
        let misfit = match (kind, self.is_lexing) {
            (Kind::Parser, true) => Some("a parser grammar cannot hold a lexer rule"),
            (Kind::Lexer, false) => Some("a lexer grammar cannot hold a parser rule"),
            (_, false) if is_fragment => Some("only a lexer rule can be a fragment"),
            _ => None,
        };
        if let Some(message) = misfit {
            let help =
                "a lexer rule's name begins with a capital letter, and a parser rule's does not";
            return Err(Diagnostic::error(name.span, message).with_help(help));
        }
        let ignores_case = self.prequel()?;
        let alternatives = self.alternatives(0)?;
        if !self.cursor.eat(";") {
            let error = self.cursor.expected("`;`");
            let help = "the rule before this one may lack its `;`";
            return Err(if self.cursor.is(":") { error.with_help(help) } else { error });
        }
        while self.cursor.eat_word_before("catch", "[") {
            self.code("[", CodeRole::Inert)?;
            self.code("{", CodeRole::Inert)?;
        }
        if self.cursor.eat_word_before("finally", "{") {
            self.code("{", CodeRole::Parsing)?;
        }
        let (code, commands) = (std::mem::take(&mut self.code), std::mem::take(&mut self.commands));
        if let (Some(command), [_, _, ..]) = (commands.first(), &alternatives[..]) {
            let message = "a rule with a command cannot have several alternatives";
            let help = "put them in brackets: `A : ('a' | 'b') -> skip;`";
            return Err(Diagnostic::error(command.name.span, message).with_help(help));
        }
        Ok(Rule { name, is_fragment, mode, ignores_case, alternatives, commands, code })
    }

    /// All from a rule's name to its `:`. Returns its `caseInsensitive`.
    fn prequel(&mut self) -> Parsed<Option<bool>> {
        let mut ignores_case = None;
        while !self.cursor.eat(":") {
            if self.cursor.eat_word_before("options", "{") {
                for (name, value) in self.options()? {
                    match name.text.as_str() {
                        "caseInsensitive" => ignores_case = Some(truth(&value)?),
                        _ => self.code.push(Code { text: name, role: CodeRole::Inert }),
                    }
                }
            } else if self.is_lexing {
                return Err(self.cursor.expected("`:`"));
            } else if self.cursor.is("[")
                || self.cursor.eat_word("returns")
                || self.cursor.eat_word("locals")
            {
                self.code("[", CodeRole::Inert)?;
            } else if self.cursor.eat_word("throws") || self.cursor.eat(",") {
                self.value()?;
            } else if self.cursor.is("@") {
                self.named_code(CodeRole::Parsing)?;
            } else {
                return Err(self.cursor.expected("`:`"));
            }
        }
        Ok(ignores_case)
    }
}

fn truth(value: &Text) -> Parsed<bool> {
    let error = |_| Diagnostic::error(value.span, "`caseInsensitive` is `true` or `false`");
    value.text.parse().map_err(error)
}
