//! Reads ABNF's rules, with names still as written. Prose is left as a name in angle brackets.

use super::prose::Prose;
use super::tokens::{self, Kind, Token};
use super::{Part, lists, values};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::GrammarLimits;
use crate::model::{Alternative, Definition, Element, ElementKind, Repeat, Text};

/// A rule as written.
pub struct Rule<'t> {
    pub definition: Definition,
    /// Whether it has `=/`.
    pub extends: bool,
    /// The tokens of its right side.
    pub words: Vec<&'t str>,
    /// Those that are prose, and not repeated zero times.
    prose: Vec<Prose<'t>>,
}

impl<'t> Rule<'t> {
    pub fn prose(&self) -> impl Iterator<Item = Prose<'t>> {
        self.prose.iter().copied()
    }

    pub fn has_prose(&self) -> bool {
        !self.prose.is_empty()
    }

    /// Whether prose is all that it has.
    pub fn is_prose(&self) -> bool {
        self.has_prose() && self.words.len() == 1
    }
}

/// The rules of `part`. One in error keeps its name, so that its uses are no further errors.
pub fn rules<'t>(
    part: &Part<'t>,
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) -> Vec<Rule<'t>> {
    let tokens = tokens::split(part);
    // A rule begins wherever a line begins with a name and `=`, so a paste may be indented anyhow.
    let begins_rule = |&index: &usize| {
        matches!(tokens[index..], [name, equals, ..]
            if name.kind == Kind::Name && name.indent.is_some() && equals.kind == Kind::Equals)
    };
    let bounds: Vec<_> = (0..tokens.len()).filter(begins_rule).chain([tokens.len()]).collect();
    if bounds[0] > 0 {
        diagnostics.push(not_a_rule(&tokens[0]));
    }
    let rule = |bounds: &[usize]| {
        let (name, equals) = (tokens[bounds[0]], tokens[bounds[0] + 1]);
        let rest = &tokens[bounds[0] + 2..bounds[1]];
        let indent = name.indent.unwrap_or(0);
        let mut reader = Reader { rest, last: equals, indent, depth: 0, limits, prose: Vec::new() };
        let alternatives = reader.right_side().map_err(|error| diagnostics.push(error));
        let name = Text { text: name.text.to_owned(), span: name.span };
        let definition = Definition::new(name, alternatives.unwrap_or_default());
        let words = rest.iter().map(|token| token.text).collect();
        Rule { definition, extends: equals.text != "=", words, prose: reader.prose }
    };
    bounds.windows(2).map(rule).collect()
}

fn not_a_rule(token: &Token) -> Diagnostic {
    token.error("expected a rule, such as `name = \"text\"`").with_help(
        "a name holds letters, digits and `-`; text between rules needs a `;` before each line; \
         a line that continues a rule is indented further than the rule",
    )
}

/// Reads one right side.
struct Reader<'a, 't> {
    rest: &'a [Token<'t>],
    last: Token<'t>,
    /// That of the rule's name.
    indent: usize,
    depth: usize,
    limits: &'a GrammarLimits,
    prose: Vec<Prose<'t>>,
}

impl<'t> Reader<'_, 't> {
    fn take(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<Token<'t>> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| wanted(first.kind))?;
        (self.last, self.rest) = (first, rest);
        Some(first)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Some(found) = self.rest.first() else {
            return self.last.error(format!("expected {what} after `{}`", self.last.text));
        };
        let error = found.error(format!("expected {what}, found `{}`", found.text));
        match found.kind {
            Kind::Unclosed if found.text.starts_with('<') => found.error("this `<` lacks its `>`"),
            Kind::Unclosed => found.error("this string lacks its closing `\"`"),
            Kind::Equals => error.with_help("each rule begins on a line of its own"),
            Kind::Sign('|') => error.with_help("ABNF separates alternatives with `/`"),
            Kind::Sign('\'' | '“' | '”') => {
                error.with_help("ABNF's strings have plain `\"` quotes")
            }
            Kind::Sign('_') => error.with_help("a name holds letters, digits and `-`"),
            _ => error,
        }
    }

    fn right_side(&mut self) -> Result<Vec<Alternative>, Diagnostic> {
        let alternatives = self.alternatives()?;
        if self.rest.is_empty() {
            Ok(alternatives)
        } else {
            Err(self.expected("an element or `/`"))
        }
    }

    fn alternatives(&mut self) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let start = self.rest.first().unwrap_or(&self.last).span.start;
            let mut elements = self.repetition()?;
            while self.rest.first().is_some_and(|next| begins_element(next.kind)) {
                elements.extend(self.repetition()?);
            }
            let span = Span { start, ..self.last.span };
            alternatives.push(Alternative::new(elements, None, span));
            if self.take(|kind| kind == Kind::Sign('/')).is_none() {
                return Ok(alternatives);
            }
        }
    }

    fn repetition(&mut self) -> Result<Vec<Element>, Diagnostic> {
        let Some(counts) = self.take(|kind| kind == Kind::Repeat) else { return self.element() };
        // `# a note` is another language's comment, and would silently be a list of `a`.
        let is_apart = |next: &Token| next.span.start > counts.span.end;
        if counts.text == "#" && self.rest.first().is_none_or(is_apart) {
            let help = "a comment begins with `;`, and a list is `#item`, without a space";
            return Err(counts.error("this `#` has no element right after it").with_help(help));
        }
        let is_outdented = counts.indent.is_some_and(|indent| indent <= self.indent);
        if is_outdented && self.rest.first().is_some_and(|next| next.kind == Kind::Sign('.')) {
            // It is the number of a section.
            return Err(not_a_rule(&counts));
        }
        let (min, max) = values::counts(&counts, self.limits.repeat)?;
        if max == Some(0) && min == 0 && self.take(|kind| kind == Kind::Prose).is_some() {
            return Ok(Vec::new());
        }
        let elements = self.element()?;
        let span = Span { start: counts.span.start, ..self.last.span };
        let element = match <[Element; 1]>::try_from(elements) {
            Ok([only]) => only,
            Err(several) => Element { kind: ElementKind::Group(vec![several]), span },
        };
        if counts.text.contains('#') {
            return Ok(lists::expand(element, min, max, span));
        }
        let repeat = Repeat { element, min, max, separator: None, trailing: false, is_lazy: false };
        Ok(vec![Element { kind: ElementKind::Repeat(Box::new(repeat)), span }])
    }

    fn element(&mut self) -> Result<Vec<Element>, Diagnostic> {
        let after_slash = self.last.kind == Kind::Sign('/');
        let token = self.take(|kind| begins_element(kind) && kind != Kind::Repeat);
        let token = token.ok_or_else(|| self.expected("an element"))?;
        let is_outdented = token.indent.is_some_and(|indent| indent <= self.indent);
        let kind = match token.kind {
            Kind::Name if is_outdented && self.depth == 0 && !after_slash => {
                return Err(not_a_rule(&token));
            }
            Kind::Name => ElementKind::Name(token.text.to_owned()),
            Kind::String => return values::string(&token),
            Kind::Number => return values::number(&token),
            Kind::Sign('(') => self.group(token, ')')?.kind,
            Kind::Sign('[') => ElementKind::Optional(Box::new(self.group(token, ']')?)),
            _ => {
                self.prose.push(Prose(token.text));
                ElementKind::Name(Vec::from_iter(token.text.split_whitespace()).join(" "))
            }
        };
        Ok(vec![Element { kind, span: Span { start: token.span.start, ..self.last.span } }])
    }

    fn group(&mut self, open: Token, close: char) -> Result<Element, Diagnostic> {
        if self.depth == self.limits.nesting {
            let message = format!("this nests deeper than the `nesting` limit of {}", self.depth);
            return Err(Diagnostic::limit(open.span, message));
        }
        self.depth += 1;
        let alternatives = self.alternatives()?;
        self.depth -= 1;
        if self.rest.is_empty() {
            return Err(open.error(format!("this `{}` lacks its `{close}`", open.text)));
        }
        let closed = self.take(|kind| kind == Kind::Sign(close));
        let end = closed.ok_or_else(|| self.expected(&format!("`{close}`")))?.span.end;
        let group = alternatives.into_iter().map(|alternative| alternative.elements).collect();
        Ok(Element { kind: ElementKind::Group(group), span: Span { end, ..open.span } })
    }
}

fn begins_element(kind: Kind) -> bool {
    use Kind::{Name, Number, Prose, Repeat, Sign, String};
    matches!(kind, Name | Repeat | String | Number | Prose | Sign('(' | '['))
}
