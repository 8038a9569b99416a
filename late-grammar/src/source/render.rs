//! Shows a diagnostic under its line of the source.

use super::Source;
use crate::diagnostic::{Diagnostic, Span, printable};
use crate::escape::is_unprintable;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::ops::Range;

/// Bytes between the marks of an [`Index`].
const STRIDE: usize = 256;
/// The most characters shown before a diagnostic's place, and from it on.
const CONTEXT: usize = 60;

/// The line and column of every [`STRIDE`]th byte, so that no look-up costs a whole long line.
#[derive(Debug)]
pub struct Index(Vec<(usize, usize)>);

impl Index {
    fn new(text: &str) -> Self {
        let mut marks = vec![(1, 1)];
        for chunk in text.as_bytes().chunks(STRIDE) {
            marks.push(advance(marks[marks.len() - 1], chunk));
        }
        Self(marks)
    }
}

fn advance((mut line, mut column): (usize, usize), bytes: &[u8]) -> (usize, usize) {
    for &byte in bytes {
        match byte {
            b'\n' => (line, column) = (line + 1, 1),
            0x80..0xc0 => {}
            _ => column += 1,
        }
    }
    (line, column)
}

impl Source {
    /// The line and the column in characters, both from 1, at which `diagnostic` begins.
    pub fn position(&self, diagnostic: &Diagnostic) -> (usize, usize) {
        self.position_of(diagnostic.span)
    }

    fn position_of(&self, span: Span) -> (usize, usize) {
        let offset = self.boundary(span.start);
        let Index(marks) = self.index.get_or_init(|| Index::new(&self.text));
        advance(marks[offset / STRIDE], &self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
    }

    /// `diagnostic` in several lines: the message, the file and place, the source line and advice.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let (line, column) = self.position(diagnostic);
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
        let (mut snippet, shown) = self.snippet(diagnostic.span, AnnotationKind::Primary, None);
        let mut other = None;
        if let Some((span, label)) = diagnostic.other {
            match shown.mark(span) {
                Some(mark) => {
                    snippet = snippet.annotation(AnnotationKind::Context.span(mark).label(label))
                }
                None => other = Some(self.snippet(span, AnnotationKind::Context, Some(label)).0),
            }
        }
        // A snippet works its column out from its own text, which is wrong if that is cut.
        group = if column - 1 > CONTEXT {
            let origin = Origin::path(printable(&self.name)).line(line).char_column(column);
            group.element(origin).element(snippet)
        } else {
            group.element(snippet.path(printable(&self.name)))
        };
        let note = diagnostic.note.as_deref().map(|note| Level::NOTE.message(note));
        let help = diagnostic.help.as_deref().map(|help| Level::HELP.message(printable(help)));
        let group = group.elements(other).elements(note).elements(help);
        let text = Renderer::plain().term_width(1000).render(&[group]);
        // After an origin, a snippet without a path gets an empty heading of its own.
        text.lines().filter(|line| line.trim() != ":::").collect::<Vec<_>>().join("\n")
    }

    /// The line at which `span` begins, as far as it is near, with a mark under the span.
    fn snippet(
        &self,
        span: Span,
        kind: AnnotationKind,
        label: Option<&'static str>,
    ) -> (Snippet<'_, Annotation<'_>>, Shown) {
        let ((line, column), start) = (self.position_of(span), self.boundary(span.start));
        let lead = self.text[..start].char_indices().rev().take(CONTEXT.min(column - 1));
        let first = lead.last().map_or(start, |(offset, _)| offset);
        let rest = self.text[start..].char_indices().map(|(offset, next)| (start + offset, next));
        let end = rest.enumerate().find(|&(count, (_, next))| next == '\n' || count == CONTEXT);
        let end = end.map_or(self.text.len(), |(_, (offset, _))| offset);

        let mut text = String::from(if column - 1 > CONTEXT { "…" } else { "" });
        let mut shown = Shown(Vec::new());
        for (offset, next) in self.text[first..end].char_indices() {
            shown.0.push((first + offset, text.len()));
            text.push(visible(next));
        }
        shown.0.push((end, text.len()));
        text.extend(self.text[end..].starts_with(|next| next != '\n').then_some('…'));
        let mark = shown.mark((start..self.boundary(span.end)).into()).unwrap_or_default();
        (Snippet::source(text).line_start(line).annotation(kind.span(mark).label(label)), shown)
    }

    pub(super) fn boundary(&self, offset: u32) -> usize {
        (0..=self.text.len().min(offset as usize))
            .rfind(|&offset| self.text.is_char_boundary(offset))
            .unwrap_or(0)
    }
}

/// For each character of a snippet, and for its end: the byte in the source, and that in the snippet.
struct Shown(Vec<(usize, usize)>);

impl Shown {
    /// The bytes of the snippet that show `span`, if it begins there.
    fn mark(&self, span: Span) -> Option<Range<usize>> {
        let start = self.0.binary_search_by_key(&(span.start as usize), |place| place.0).ok()?;
        let end = self.0.partition_point(|place| place.0 < span.end as usize);
        Some(self.0[start].1..self.0[end.clamp(start, self.0.len() - 1)].1)
    }
}

fn visible(character: char) -> char {
    if character != '\t' && is_unprintable(character) {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}
