//! Words a repair: what each edit does, and what an inserted closer closes.

use crate::base::{Content, EditKind, Error};
use crate::input::{Quote, Span, closer_of_block, mirror, quoted, spell};
use crate::tree::{Node, Tree};
use late_grammar::tables::{Class, Flags, Reading, Symbol, Tables};

pub(super) struct Wording<'a> {
    pub tables: &'a Tables,
    pub text: Content<'a>,
}

impl Wording<'_> {
    /// What an edit does, and for an insertion also where: by the token `next`, or else the one `before`.
    pub fn edit(
        &self,
        kind: EditKind,
        inserted: Option<Symbol>,
        removed: Option<(Class, Span)>,
        before: Option<(Class, Span)>,
        next: Option<(Class, Span)>,
    ) -> (String, String) {
        if let Some(verb) = self.movement(inserted, removed) {
            return (format!("{verb} the line"), String::new());
        }
        let new = inserted.map(|it| self.layout(it).map_or_else(|| spell(self.tables, it), a));
        let is_lexed = self.tables.reading == Reading::Lexed;
        let unlexed = removed.filter(|&(class, _)| is_lexed && !self.is_token(class));
        let closer = unlexed
            .and_then(|(_, span)| self.closer(self.text.part(span.range()).text(), inserted));
        let action = match (new, removed.map(|it| self.token(it))) {
            (Some(new), None) => {
                let beside = |word, token: Option<(Class, Span)>| {
                    let is_visible =
                        |it: &(_, Span)| !self.text.part(it.1.range()).text().trim().is_empty();
                    Some(format!(" {word} {}", self.token(token.filter(is_visible)?)?))
                };
                let place = beside("before", next).or_else(|| beside("after", before));
                return (format!("insert {new}"), place.unwrap_or_default());
            }
            (_, Some(Some(old))) if kind == EditKind::Skip => format!("skip {old}"),
            _ if kind == EditKind::Skip => "skip some tokens".to_owned(),
            (_, Some(Some(old))) if let Some(closer) = closer => {
                format!("insert {} after {old}", quoted(&closer))
            }
            (None, Some(Some(old))) => format!("delete {old}"),
            (Some(new), Some(Some(old))) => format!("replace {old} with {new}"),
            (Some(new), _) => format!("correct the indentation, and insert {new}"),
            (None, _) => "correct the indentation".to_owned(),
        };
        (action, String::new())
    }

    /// What it does to a line to insert or delete an indent or a dedent.
    fn movement(
        &self,
        inserted: Option<Symbol>,
        removed: Option<(Class, Span)>,
    ) -> Option<&'static str> {
        let [indent, dedent] = self.tables.lexer.layout.as_ref()?.indents?;
        let removed = removed.map(|(class, _)| self.tables.classes.get(class.index()));
        match (inserted, removed) {
            (Some(new), None) if new == indent => Some("indent"),
            (None, Some(&[old])) if old == dedent => Some("indent"),
            (Some(new), None) if new == dedent => Some("unindent"),
            (None, Some(&[old])) if old == indent => Some("unindent"),
            _ => None,
        }
    }

    fn is_token(&self, class: Class) -> bool {
        !self.tables.classes.get(class.index()).is_empty()
    }

    /// What would close `text`, and so make it a token of `terminal` or, without one, a comment.
    fn closer(&self, text: &str, terminal: Option<Symbol>) -> Option<String> {
        let quote = Quote::broken(self.tables, text);
        let quote = quote.filter(|it| it.valid == text.len() && it.terminal == terminal);
        quote.map(|it| it.closer).or_else(|| closer_of_block(self.tables, text, terminal))
    }

    /// What to call a token, if it has a text or a terminal.
    fn token(&self, (class, span): (Class, Span)) -> Option<String> {
        let (terminal, text) =
            (self.tables.classes.get(class.index()).first(), self.text.part(span.range()).shown());
        match terminal.and_then(|&it| self.layout(it)) {
            Some(layout) => Some(format!("the {layout}")),
            None if text.is_empty() => terminal.map(|&it| spell(self.tables, it)),
            None => Some(quoted(&text)),
        }
    }

    fn layout(&self, terminal: Symbol) -> Option<&'static str> {
        let layout = self.tables.lexer.layout.as_ref()?;
        match layout.indents {
            _ if terminal == layout.newline => Some("line end"),
            Some([indent, _]) if terminal == indent => Some("indent"),
            Some([_, dedent]) if terminal == dedent => Some("dedent"),
            _ => None,
        }
    }
}

fn a(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with('i') { "an" } else { "a" })
}

/// Adds to `errors` what only the `tree` of the repaired `text` tells.
pub(super) fn from_tree(errors: &mut [Error], tree: &Tree<'_>, text: Content<'_>) {
    let (tables, mut missing) = (tree.grammar().tables(), tree.missing_tokens());
    for error in errors {
        let (mut note, is_alone) = (None, error.edits().len() == 1);
        for (edit, node) in error.edits_mut().filter(|it| it.terminal().is_some()).zip(&mut missing)
        {
            // The ancestors that hold nothing else.
            let is_lone = |it: &Node<'_>| it.tokens().len() == 1;
            let wholes = std::iter::successors(node.parent(), |it| it.parent()).take_while(is_lone);
            let label = wholes.filter_map(|it| tables.label(it.symbol().id)).next();
            if let Some(label) = label.filter(|_| is_alone && edit.kind() == EditKind::Insert) {
                edit.action = format!("insert {label}");
            }
            if note.is_none() {
                let opener = opener(tables, node).filter(|it| !it.is_missing());
                note = opener.map(|opener| (opener, node));
            }
        }
        if let Some((opener, closer)) = note {
            error.note_opener(text.into(), opener.span(), closer.name());
        }
    }
}

/// The token that `closer` closes, if it is a bracket, a quote, or a word that ends what a word began.
fn opener<'a>(tables: &Tables, closer: Node<'a>) -> Option<Node<'a>> {
    let is_literal = |it: Node<'_>| tables.is(it.symbol().id, Flags::LITERAL);
    let is_word = |it: Node<'_>| is_literal(it) && it.name().chars().all(char::is_alphabetic);
    let (name, end) = (closer.name(), closer.tokens().end);
    let mut around = std::iter::successors(closer.parent(), |it| it.parent());
    if is_word(closer) && name.len() > 1 {
        let wholes =
            around.take_while(|it| it.tokens().end == end).filter(|it| it.tokens().len() > 2);
        return wholes.take(2).filter_map(|it| it.children().next()).find(|&it| is_word(it));
    }
    let is_bracket = name.ends_with([')', ']', '}', '>']);
    let parent = around.find(|it| it.tokens().len() > 1)?;
    let opens = |it: &Node<'_>| it.text().chars().rev().map(mirror).eq(name.chars());
    let mut earlier = parent.children().rev().filter(|it| it.tokens().end < end);
    let opener = earlier.find(|it| it.tokens().len() == 1 && opens(it))?;
    (is_bracket || name.starts_with(['"', '\'', '`'])).then_some(opener)
}
