//! A rule's alternatives.

use super::cursor::Parsed;
use super::statements::Parser;
use super::syntax::{Atom, Branch, Code, CodeRole, Command, Item, Member, Suffix};
use crate::diagnostic::Diagnostic;
use crate::model::Text;

impl Parser<'_> {
    /// Those that stand inside `depth` brackets.
    pub(super) fn alternatives(&mut self, depth: usize) -> Parsed<Vec<Branch>> {
        let mut branches = vec![self.branch(depth)?];
        while self.cursor.eat("|") {
            branches.push(self.branch(depth)?);
        }
        Ok(branches)
    }

    fn branch(&mut self, depth: usize) -> Parsed<Branch> {
        let (start, mut items) = (self.cursor, Vec::new());
        let groups_right = self.element_options()?;
        let ends = ["|", ";", ")", "#", "->", ":"];
        while !ends.iter().any(|end| self.cursor.is(end)) && !self.cursor.rest().is_empty() {
            if self.cursor.is("{") {
                self.action()?;
            } else {
                items.push(self.item(depth)?);
            }
        }
        let (span, mut label) = (self.cursor.since(&start), None);
        if depth == 0 && self.is_lexing && self.cursor.eat("->") {
            self.commands()?;
        } else if depth == 0 && !self.is_lexing && self.cursor.eat("#") {
            label = Some(self.cursor.name("a label")?.text);
        }
        Ok(Branch { items, label, groups_right, span })
    }

    fn action(&mut self) -> Parsed<()> {
        let text = self.cursor.code()?;
        let role = match (self.cursor.eat("?"), self.is_lexing) {
            (true, _) => CodeRole::Predicate,
            (false, true) => CodeRole::Lexing,
            (false, false) => CodeRole::Parsing,
        };
        self.code.push(Code { text, role });
        self.element_options().map(drop)
    }

    fn commands(&mut self) -> Parsed<()> {
        loop {
            let (name, mut argument) = (self.cursor.name("a command")?, None);
            if self.cursor.eat("(") {
                argument = Some(self.cursor.name("a name or a number")?);
                self.cursor.expect(")")?;
            }
            self.commands.push(Command { name, argument });
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// Takes any `<name = value, …>`, and says whether it has `assoc=right`.
    fn element_options(&mut self) -> Parsed<bool> {
        let mut groups_right = false;
        if self.cursor.eat("<") {
            loop {
                let name = self.cursor.name("an option")?;
                let value = self.cursor.eat("=").then(|| self.value()).transpose()?;
                match value.filter(|_| name.text == "assoc") {
                    Some(value) if value.text != "left" && value.text != "right" => {
                        return Err(Diagnostic::error(value.span, "`assoc` is `left` or `right`"));
                    }
                    Some(value) => groups_right = value.text == "right",
                    None => {}
                }
                if !self.cursor.eat(",") {
                    break self.cursor.expect(">")?;
                }
            }
        }
        Ok(groups_right)
    }

    fn item(&mut self, depth: usize) -> Parsed<Item> {
        let mut labelled = self.cursor;
        if labelled.name("").is_ok() && (labelled.eat("=") || labelled.eat("+=")) {
            self.cursor = labelled;
        }
        let start = self.cursor;
        let atom = self.atom(depth)?;
        let sign = ["?", "*", "+"].into_iter().find(|sign| self.cursor.eat(sign));
        let sign = sign.and_then(|sign| sign.chars().next());
        let suffix = sign.map(|sign| Suffix { sign, is_lazy: self.cursor.eat("?") });
        Ok(Item { atom, suffix, span: self.cursor.since(&start) })
    }

    fn atom(&mut self, depth: usize) -> Parsed<Atom> {
        if self.cursor.is("(") {
            return self.block(depth).map(Atom::Block);
        } else if self.cursor.eat("~") {
            let is_block = self.cursor.eat("(");
            let mut items = Vec::new();
            while items.is_empty() || is_block && self.cursor.eat("|") {
                let start = self.cursor;
                items.push(Item {
                    atom: self.leaf()?,
                    suffix: None,
                    span: self.cursor.since(&start),
                });
            }
            is_block.then(|| self.cursor.expect(")")).transpose()?;
            return Ok(Atom::Not(items));
        } else if self.cursor.eat(".") {
            return self.element_options().map(|_| Atom::Any);
        }
        self.leaf()
    }

    fn block(&mut self, depth: usize) -> Parsed<Vec<Branch>> {
        let (span, limit) = (self.cursor.advance(1).span, self.limits.nesting);
        if depth >= limit {
            let message = format!("this is nested deeper than the `nesting` limit of {limit}");
            return Err(Diagnostic::limit(span, message));
        }
        if self.cursor.eat_word_before("options", "{") {
            let names = self.options()?.into_iter().map(|(name, _)| name);
            self.code.extend(names.map(|text| Code { text, role: CodeRole::Inert }));
        }
        while self.cursor.is("@") {
            self.named_code(CodeRole::Parsing)?;
        }
        self.cursor.eat(":");
        let branches = self.alternatives(depth + 1)?;
        self.cursor.expect(")").map(|()| branches)
    }

    /// A name, a literal or a set.
    fn leaf(&mut self) -> Parsed<Atom> {
        let start = self.cursor;
        let atom = if self.cursor.is("'") {
            let first = self.cursor.literal()?;
            if !self.cursor.eat("..") {
                Atom::Literal(first)
            } else if !self.cursor.is("'") {
                return Err(self.cursor.expected("the range's last character"));
            } else {
                let last = self.cursor.literal()?;
                let error = |message| Err(Diagnostic::error(self.cursor.since(&start), message));
                match (&first[..], &last[..]) {
                    (&[first], &[last]) if first <= last => {
                        Atom::Set(vec![Member::Range(first, last)])
                    }
                    ([_], [_]) => return error("this range runs backwards"),
                    _ => return error("each end of a range is one character"),
                }
            }
        } else if self.cursor.is("[") && self.is_lexing {
            Atom::Set(self.cursor.set()?)
        } else {
            let name = self.cursor.name("a name, a literal or `(`")?;
            if !self.is_lexing && self.cursor.is("[") {
                self.code("[", CodeRole::Inert)?;
            }
            Atom::Name(name.text)
        };
        let options = self.cursor;
        // Since ANTLR 4.2 it counts only before an alternative.
        if self.element_options()? {
            let text = Text { text: String::new(), span: self.cursor.since(&options) };
            self.code.push(Code { text, role: CodeRole::Inert });
        }
        Ok(atom)
    }
}
