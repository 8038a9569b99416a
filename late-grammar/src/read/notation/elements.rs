//! The elements of an alternative.

use super::attributes::Place;
use super::cursor::Parsed;
use super::{Parser, TokenKind, habits};
use crate::diagnostic::Diagnostic;
use crate::model::{Call, Element, ElementKind, Repeat};

/// An element, and how deep others nest in it.
type Nested = (Element, usize);

impl Parser<'_> {
    pub(super) fn at_element(&self) -> bool {
        match self.cursor.peek(0) {
            Some(TokenKind::Name(_)) => !self.cursor.at_rule(),
            Some(TokenKind::Quoted { .. } | TokenKind::Punct('(' | '!')) => true,
            _ => false,
        }
    }

    /// An element inside `depth` groups.
    pub(super) fn element(&mut self, depth: usize) -> Parsed<Nested> {
        let first = self.cursor.span();
        let is_guard = self.cursor.eat('!');
        let (mut element, mut height) = self.primary(depth)?;
        if is_guard {
            let kind = ElementKind::Guard(Box::new(element));
            element = Element { kind, span: self.cursor.since(first) };
        }
        loop {
            let kind = if self.cursor.eat('?') {
                ElementKind::Optional(Box::new(element))
            } else if let Some((min, max)) = self.count()? {
                let mut repeat =
                    Repeat { element, min, max, separator: None, trailing: false, is_lazy: false };
                if self.cursor.eat('%') {
                    repeat.trailing = self.cursor.eat('%');
                    let (separator, its_height) = self.primary(depth)?;
                    (repeat.separator, height) = (Some(separator), height.max(its_height));
                }
                ElementKind::Repeat(Box::new(repeat))
            } else if self.cursor.is_punct(0, '%') {
                let error = Diagnostic::error(self.cursor.span(), "`%` must follow a repetition");
                return Err(error.with_help(habits::stray_percent(&self.cursor)));
            } else {
                return Ok((element, height));
            };
            (element, height) = (Element { kind, span: self.cursor.since(first) }, height + 1);
            self.check_nesting(depth + height)?;
        }
    }

    fn count(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let cursor = &mut self.cursor;
        if cursor.eat('*') {
            return Ok(Some((0, None)));
        } else if cursor.eat('+') {
            return Ok(Some((1, None)));
        } else if !cursor.eat('[') {
            return Ok(None);
        }
        let first = cursor.last();
        if matches!(cursor.peek(0), Some(TokenKind::Name(_) | TokenKind::Quoted { .. })) {
            return Err(cursor.expected("a count").with_help(habits::OPTION));
        }
        let min = if cursor.is_punct(0, '.') { 0 } else { cursor.number("a count")? };
        let mut max = Some(min);
        if cursor.eat('.') {
            cursor.expect('.')?;
            max = cursor.eat('=').then(|| cursor.number("a count")).transpose()?;
        }
        let help = "a count is `[3]`, `[2..=5]`, `[..=5]` or `[2..]`";
        cursor.expect(']').map_err(|error| error.with_help(help))?;
        if (min, max) == (0, Some(0)) {
            return Err(Diagnostic::error(cursor.since(first), "a count of 0 repeats nothing"));
        }
        Ok(Some((min, max)))
    }

    fn primary(&mut self, depth: usize) -> Parsed<Nested> {
        if self.cursor.is_name(0) && self.cursor.is_punct(1, '<') {
            return self.call(depth);
        } else if !self.cursor.eat('(') {
            return Ok((self.symbol("a name, a literal or `(`")?, 0));
        }
        let first = self.cursor.last();
        self.check_nesting(depth + 1)?;
        let (mut alternatives, mut height) = (Vec::new(), 0);
        while alternatives.is_empty() || self.cursor.eat('|') {
            let attributes = self.attributes();
            self.interpret(attributes, Place::GroupAlternative);
            let mut elements = Vec::new();
            while self.at_element() && !self.is_binding(0) {
                let (element, its_height) = self.element(depth + 1)?;
                elements.push(element);
                height = height.max(its_height);
            }
            alternatives.push(elements);
        }
        if !self.cursor.eat(')') {
            return Err(self.unclosed_group());
        }
        let kind = ElementKind::Group(alternatives);
        Ok((Element { kind, span: self.cursor.since(first) }, height + 1))
    }

    fn call(&mut self, depth: usize) -> Parsed<Nested> {
        let name = self.cursor.name("a template")?;
        self.cursor.advance();
        self.check_nesting(depth + 1)?;
        let (mut arguments, mut height) = (Vec::new(), 0);
        loop {
            let (argument, its_height) = self.element(depth + 1)?;
            arguments.push(argument);
            height = height.max(its_height);
            if !self.cursor.eat(',') || self.cursor.is_punct(0, '>') {
                break;
            }
        }
        if !self.cursor.eat('>') {
            let error = self.cursor.expected("`,` or `>`");
            return Err(Diagnostic {
                help: habits::in_call(&self.cursor).map(Into::into),
                ..error
            });
        }
        let span = self.cursor.since(name.span);
        Ok((
            Element { kind: ElementKind::Call(Box::new(Call { name, arguments })), span },
            height + 1,
        ))
    }

    fn unclosed_group(&self) -> Diagnostic {
        let what = match self.cursor.peek(0) {
            Some(TokenKind::Action) => "an action",
            Some(TokenKind::Punct('@')) => "a weight",
            _ if self.is_binding(0) => "a binding",
            _ => {
                let error = self.cursor.expected("`)`");
                return habits::in_rule(&self.cursor)
                    .into_iter()
                    .fold(error, Diagnostic::with_help);
            }
        };
        Diagnostic::error(self.cursor.span(), format!("a group cannot hold {what}"))
            .with_help("make the group a rule of its own")
    }

    /// A name or a literal.
    pub(super) fn symbol(&mut self, what: &str) -> Parsed<Element> {
        let kind = match self.cursor.peek(0) {
            Some(TokenKind::Name(name)) => ElementKind::Name(name.clone()),
            Some(TokenKind::Quoted { text, .. }) if text.is_empty() => {
                return Err(Diagnostic::error(self.cursor.span(), "a literal cannot be empty")
                    .with_help("an alternative with no elements matches the empty input"));
            }
            Some(TokenKind::Quoted { text, is_raw: true, .. }) if habits::is_pattern(text) => {
                let message = "this looks like a pattern, but here it would match only itself";
                let help = "declare it as `token NAME = r\"…\";` or `skip r\"…\";`; \
                            if this very text is meant, write it without the `r`";
                return Err(Diagnostic::error(self.cursor.span(), message).with_help(help));
            }
            Some(TokenKind::Quoted { text, ignore_case, .. }) => {
                ElementKind::Literal { text: text.clone(), ignore_case: *ignore_case }
            }
            _ => return Err(self.cursor.expected(what)),
        };
        Ok(Element { kind, span: self.cursor.advance() })
    }

    fn check_nesting(&self, depth: usize) -> Parsed<()> {
        let limit = self.notation.limits.nesting;
        if depth <= limit {
            return Ok(());
        }
        let message = format!("this nests deeper than the `nesting` limit of {limit}");
        Err(Diagnostic::limit(self.cursor.last(), message))
    }
}
