//! Shows a diagnostic under its line of the source.

use super::Source;
use crate::diagnostic::{Diagnostic, printable};
use crate::escape::is_unprintable;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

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
        let offset = self.boundary(diagnostic.span.start);
        let Index(marks) = self.index.get_or_init(|| Index::new(&self.text));
        advance(marks[offset / STRIDE], &self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
    }

    /// `diagnostic` in several lines: the message, the file and place, the source line and advice.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let (line, column) = self.position(diagnostic);
        let (before, after) = self.text.split_at(self.boundary(diagnostic.span.start));
        let marked = self.boundary(diagnostic.span.end).saturating_sub(before.len());

        let mut shown = String::from(if column - 1 > CONTEXT { "…" } else { "" });
        let lead: Vec<_> = before.chars().rev().take(CONTEXT.min(column - 1)).collect();
        shown.extend(lead.into_iter().rev().map(visible));
        let mut mark = shown.len()..shown.len();
        for (count, (offset, next)) in after.char_indices().enumerate() {
            if next == '\n' {
                break;
            } else if count == CONTEXT {
                shown.push('…');
                break;
            }
            shown.push(visible(next));
            if offset < marked {
                mark.end = shown.len();
            }
        }

        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
        let snippet =
            Snippet::source(shown).line_start(line).annotation(AnnotationKind::Primary.span(mark));
        // A snippet works its column out from its own text, which is wrong if that is cut.
        group = if column - 1 > CONTEXT {
            let origin = Origin::path(printable(&self.name)).line(line).char_column(column);
            group.element(origin).element(snippet)
        } else {
            group.element(snippet.path(printable(&self.name)))
        };
        let help = diagnostic.help.as_deref().map(|help| Level::HELP.message(printable(help)));
        let text = Renderer::plain().term_width(1000).render(&[group.elements(help)]);
        // After an origin, a snippet without a path gets an empty heading of its own.
        text.lines().filter(|line| line.trim() != ":::").collect::<Vec<_>>().join("\n")
    }

    pub(super) fn boundary(&self, offset: u32) -> usize {
        (0..=self.text.len().min(offset as usize))
            .rfind(|&offset| self.text.is_char_boundary(offset))
            .unwrap_or(0)
    }
}

fn visible(character: char) -> char {
    if character != '\t' && is_unprintable(character) {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}
