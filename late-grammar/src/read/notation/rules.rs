//! Rules and their alternatives.

use super::attributes::{Attributes, Place};
use super::cursor::Parsed;
use super::{AlternativeCode, Binding, DefinitionCode, Notation, Parser, TokenKind, habits};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Definition, ElementKind, Parameter, Text};

impl Parser<'_> {
    pub(super) fn rule(&mut self, attributes: &Attributes) -> Parsed<()> {
        let name = self.cursor.name("a rule")?;
        self.notation.model.labels.extend(attributes.label.clone().map(|it| (name.clone(), it)));
        let index = self.define(name)?;
        self.notation.code[index].value_type = self.cursor.take(&TokenKind::Type);
        self.notation.model.definitions[index].is_tight = attributes.is_tight;
        self.cursor.expect('=')?;
        loop {
            let attributes = self.attributes();
            let attributes = self.interpret(attributes, Place::Alternative);
            let broken = attributes.broken;
            let (alternative, code) = self.alternative(attributes)?;
            if let Some(span) = broken {
                self.placeholder(index, span, &alternative, code)?;
            } else {
                self.notation.model.definitions[index].alternatives.push(alternative);
                self.notation.code[index].alternatives.push(code);
            }
            if let Some(help) = habits::in_rule(&self.cursor) {
                return Err(self.cursor.expected("`;`").with_help(help));
            } else if !self.cursor.eat('|') {
                return Ok(());
            }
        }
    }

    /// Adds a definition with the parameters that stand here, and returns its index. It is added
    /// even after an error, so that its uses are not errors too.
    pub(super) fn define(&mut self, name: Text) -> Parsed<usize> {
        let mut definition = Definition::new(name, Vec::new());
        let parsed = self.parameters(&mut definition.parameters);
        self.notation.model.definitions.push(definition);
        self.notation.code.push(DefinitionCode::default());
        parsed.map(|()| self.notation.code.len() - 1)
    }

    fn parameters(&mut self, parameters: &mut Vec<Parameter>) -> Parsed<()> {
        if !self.cursor.eat('<') {
            return Ok(());
        }
        loop {
            let name = self.cursor.name("a parameter's name")?;
            parameters.push(Parameter { name, is_in_type: false });
            if !self.cursor.eat(',') || self.cursor.is_punct(0, '>') {
                return self.cursor.expect('>');
            }
        }
    }

    /// Adds a `#[broken]` alternative to the definition `index`. It is no part of the grammar.
    fn placeholder(
        &mut self,
        index: usize,
        span: Span,
        alternative: &Alternative,
        code: AlternativeCode,
    ) -> Parsed<()> {
        self.require_macro("#[broken]", span)?;
        let Alternative { elements, weight, is_preferred, level, .. } = alternative;
        let has_more = !elements.is_empty() || weight.is_some() || *is_preferred || level.is_some();
        if has_more || code.action.is_none() {
            return Err(Diagnostic::error(span, "a `#[broken]` alternative has only an action")
                .with_help("write it as in `| #[broken] { Expression::Error }`"));
        }
        let Notation { model, code: all, .. } = &mut self.notation;
        let name = &model.definitions[index].name.text;
        let mut definitions = model.definitions.iter().zip(&*all);
        if definitions.any(|(it, code)| code.placeholder.is_some() && it.name.text == *name) {
            let message = format!("`{name}` already has a `#[broken]` alternative");
            return Err(Diagnostic::error(span, message));
        }
        all[index].placeholder = Some(code);
        Ok(())
    }

    fn alternative(&mut self, attributes: Attributes) -> Parsed<(Alternative, AlternativeCode)> {
        let Attributes { is_preferred, level, .. } = attributes;
        let first = self.cursor.span();
        let mut code = AlternativeCode { range: self.range_name(), ..AlternativeCode::default() };
        let mut elements = Vec::new();
        while self.at_element() {
            let (binding, (element, _)) = (self.binding(elements.len())?, self.element(0)?);
            if let (Some(binding), ElementKind::Guard(_)) = (binding, &element.bare().kind) {
                return Err(Diagnostic::error(binding.value, "a `!` has no value to bind")
                    .with_help("it matches nothing, and only looks at the next token"));
            }
            code.bindings.extend(binding);
            elements.push(element);
        }
        let weight = self.weight()?;
        let span = self.cursor.since(first);
        code.action = self.cursor.take(&TokenKind::Action);
        Ok((Alternative { is_preferred, level, ..Alternative::new(elements, weight, span) }, code))
    }

    fn weight(&mut self) -> Parsed<Option<f64>> {
        if !self.cursor.eat('@') {
            return Ok(None);
        }
        match self.cursor.number::<f64>("a weight")? {
            weight if weight.is_finite() => Ok(Some(weight)),
            _ => Err(Diagnostic::error(self.cursor.last(), "this weight is too large")),
        }
    }

    fn range_name(&mut self) -> Option<Span> {
        (self.cursor.is_name(1) && self.cursor.eat('@')).then(|| self.cursor.advance())
    }

    /// Whether `name:` or `name@range:` stands this far ahead.
    pub(super) fn is_binding(&self, ahead: usize) -> bool {
        let cursor = &self.cursor;
        let has_range = cursor.is_punct(ahead + 1, '@') && cursor.is_name(ahead + 2);
        cursor.is_name(ahead) && (has_range || cursor.is_punct(ahead + 1, ':'))
    }

    fn binding(&mut self, element: usize) -> Parsed<Option<Binding>> {
        let mutable = self.cursor.is_word("mut") && self.is_binding(1);
        if mutable {
            self.cursor.advance();
        } else if !self.is_binding(0) {
            return Ok(None);
        }
        let (value, range) = (self.cursor.advance(), self.range_name());
        self.cursor.expect(':')?;
        Ok(Some(Binding { element, mutable, value, range }))
    }
}
