//! From parser rules to definitions.

use super::syntax::{Atom, Branch, File, Item, Rule, Suffix, is_token};
use super::tokens::Vocabulary;
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits::GrammarLimits;
use crate::model::{
    Alternative, Definition, Element, ElementKind, Fixity, Modal, Model, Repeat, Text, Token,
};
use rustc_hash::FxHashSet;

const EOF: &str = "EOF";

/// A token as a parser rule names it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Terminal<'a> {
    Named(&'a str),
    Implicit(&'a [u32]),
}

struct Translator<'a, 'd> {
    vocabulary: Vocabulary<'a>,
    /// Each token that can come, which is what `.`, `~` and `EOF` are made of.
    terminals: Vec<Terminal<'a>>,
    /// How many more of those the `size` limit lets them list.
    room: usize,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// Adds the parser rules of `file` to `model`, which has the lexer's.
pub fn define<'a>(
    file: &'a File,
    vocabulary: Vocabulary<'a>,
    model: &mut Model,
    diagnostics: &mut Vec<Diagnostic>,
    limits: &GrammarLimits,
) {
    let rules: Vec<_> = file.rules.iter().filter(|rule| !is_token(&rule.name.text)).collect();
    let mut translator =
        Translator { vocabulary, terminals: Vec::new(), room: limits.size + 1, diagnostics };
    translator.gather_terminals(&rules, model);

    let (mut used, mut ending) = (FxHashSet::default(), Vec::new());
    for rule in &rules {
        rule.walk(|item| match &item.atom {
            Atom::Name(name) if name == EOF => ending.push(&rule.name),
            Atom::Name(name) => _ = used.insert(&**name),
            _ => {}
        });
    }
    model.starts.extend(ending.into_iter().find(|name| !used.contains(&*name.text)).cloned());
    for rule in rules {
        model.definitions.push(translator.definition(rule, !used.contains(&*rule.name.text)));
        if translator.room == 0 {
            let message = format!("the grammar is larger than the `size` limit of {}", limits.size);
            return translator.diagnostics.push(Diagnostic::limit(rule.name.span, message));
        }
    }
}

impl<'a> Translator<'a, '_> {
    /// Lists the terminals, and declares those that `rules` name but the lexer never makes.
    fn gather_terminals(&mut self, rules: &[&'a Rule], model: &mut Model) {
        let made = model.lexicon.names().filter_map(|it| self.vocabulary.names.get(&*it.text));
        let mut seen = FxHashSet::default();
        self.terminals =
            made.map(|&it| Terminal::Named(it)).filter(|&it| seen.insert(it)).collect();
        for rule in rules {
            rule.walk(|item| {
                let Some(terminal) = self.terminal(item).filter(|&it| seen.insert(it)) else {
                    return;
                };
                self.terminals.push(terminal);
                match terminal {
                    Terminal::Named(name) => {
                        if !self.vocabulary.names.contains(name) {
                            let message =
                                format!("no lexer rule makes `{name}`, so it never comes");
                            self.diagnostics.push(Diagnostic::warning(
                                Lint::Undefined,
                                item.span,
                                message,
                            ));
                        }
                        let name = Text { text: name.to_owned(), span: item.span };
                        model.lexicon.tokens.push(Token {
                            name,
                            form: None,
                            modal: Modal::default(),
                        });
                    }
                    Terminal::Implicit(_) if self.vocabulary.implicit_literals.is_none() => {
                        let message = "no lexer rule is just this literal";
                        let help = "only a combined grammar makes tokens of its literals";
                        self.diagnostics
                            .push(Diagnostic::error(item.span, message).with_help(help));
                    }
                    Terminal::Implicit(points)
                        if points.iter().any(|&it| char::from_u32(it).is_none()) =>
                    {
                        let message = "this literal holds half of a surrogate pair";
                        self.diagnostics.push(Diagnostic::error(item.span, message));
                    }
                    Terminal::Implicit(_) => {}
                }
            });
        }
    }

    fn terminal(&self, item: &'a Item) -> Option<Terminal<'a>> {
        match &item.atom {
            Atom::Name(name) if is_token(name) && name != EOF => Some(Terminal::Named(name)),
            Atom::Literal(points) => {
                let alias = self.vocabulary.aliases.get(&points[..]);
                Some(alias.map_or(Terminal::Implicit(points), |name| Terminal::Named(name)))
            }
            _ => None,
        }
    }

    /// If no rule uses `rule`, it `is_last`: nothing but the end of the input can follow it.
    fn definition(&mut self, rule: &'a Rule, is_last: bool) -> Definition {
        let is_operand =
            |item: Option<&Item>| item.and_then(Item::bare_name) == Some(&rule.name.text);
        let is_recursive = rule.alternatives.iter().any(|it| is_operand(it.items.first()));
        let alternative = |branch: &'a Branch| {
            let elements = self.sequence(&branch.items, is_last);
            let fixity = match (is_operand(branch.items.first()), is_operand(branch.items.last())) {
                _ if !is_recursive || elements.len() < 2 => None,
                (true, true) if branch.groups_right => Some(Fixity::Right),
                (true, true) => Some(Fixity::Left),
                (false, true) => Some(Fixity::Prefix),
                (true, false) => Some(Fixity::Postfix),
                (false, false) => None,
            };
            let label = branch.label.clone();
            Alternative { fixity, label, ..Alternative::new(elements, None, branch.span) }
        };
        Definition::new(rule.name.clone(), rule.alternatives.iter().map(alternative).collect())
    }

    fn sequence(&mut self, items: &'a [Item], is_last: bool) -> Vec<Element> {
        let element = |(index, item)| self.element(item, is_last && index + 1 == items.len());
        items.iter().enumerate().filter_map(element).collect()
    }

    /// None if it always holds, and matches nothing.
    fn element(&mut self, item: &'a Item, is_last: bool) -> Option<Element> {
        let (span, sign) = (item.span, item.suffix.map(|it| it.sign));
        let kind = match (&item.atom, self.terminal(item)) {
            (_, Some(terminal)) => self.spelt(terminal),
            (Atom::Name(name), _) if name == EOF => {
                let is_needed = !is_last && !self.terminals.is_empty();
                ElementKind::Guard(Box::new(Element {
                    kind: is_needed.then(|| self.any_but(&[], span))?,
                    span,
                }))
            }
            (Atom::Name(name), _) => ElementKind::Name(name.clone()),
            (Atom::Any, _) => self.any_but(&[], span),
            (Atom::Not(items), _) => self.any_but(items, span),
            (Atom::Block(branches), _) => {
                let is_last = is_last && matches!(sign, None | Some('?'));
                ElementKind::Group(
                    branches.iter().map(|it| self.sequence(&it.items, is_last)).collect(),
                )
            }
            (Atom::Set(_) | Atom::Literal(_), _) => {
                self.diagnostics
                    .push(Diagnostic::error(span, "only a lexer rule can hold a range"));
                return None;
            }
        };
        let element = Element { kind, span };
        let Some(Suffix { sign, is_lazy }) = item.suffix else { return Some(element) };
        match &element.bare().kind {
            ElementKind::Guard(_) => return (sign == '+').then_some(element),
            ElementKind::Group(group) if matches!(&group[..], [only] if only.is_empty()) => {
                return None;
            }
            _ => {}
        }
        let kind = match sign {
            '?' if is_lazy => ElementKind::Group(vec![Vec::new(), vec![element]]),
            '?' => ElementKind::Optional(Box::new(element)),
            _ => {
                let (min, max, separator) = (u32::from(sign == '+'), None, None);
                let repeat = Repeat { element, min, max, separator, trailing: false, is_lazy };
                ElementKind::Repeat(Box::new(repeat))
            }
        };
        Some(Element { kind, span })
    }

    fn spelt(&self, terminal: Terminal<'_>) -> ElementKind {
        match terminal {
            Terminal::Named(name) => ElementKind::Name(name.to_owned()),
            Terminal::Implicit(points) => ElementKind::Literal {
                text: points.iter().copied().filter_map(char::from_u32).collect(),
                ignore_case: self.vocabulary.implicit_literals == Some(true),
            },
        }
    }

    /// A choice of every token but the `excepted`.
    fn any_but(&mut self, excepted: &'a [Item], span: Span) -> ElementKind {
        let mut barred = FxHashSet::default();
        for item in excepted.iter().filter(|item| item.bare_name() != Some(EOF)) {
            match self.terminal(item) {
                Some(terminal) => _ = barred.insert(terminal),
                None => {
                    let message = "in a parser rule, `~` takes only tokens";
                    self.diagnostics.push(Diagnostic::error(item.span, message));
                }
            }
        }
        self.room = self.room.saturating_sub(self.terminals.len());
        let terminals = self.terminals.iter().take(self.room).filter(|it| !barred.contains(it));
        ElementKind::Group(
            terminals.map(|&it| vec![Element { kind: self.spelt(it), span }]).collect(),
        )
    }
}
