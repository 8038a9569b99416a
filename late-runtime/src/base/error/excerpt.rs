//! The place of an error, and as much of the input as it takes to show it.

use super::{Location, Text};
use crate::base::escape::Printable;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// The most characters kept before an error, in it, and after it.
const CONTEXT: usize = 40;

/// The most lines to go back for the last text of an input that ends too early.
const LINES_BACK: usize = 3;

/// A location and the text around it.
pub(super) struct Excerpt {
    pub location: Location,
    /// How many bytes of the input the error is about.
    len: usize,
    /// Part of the line, made printable. At a blank end of the input, the last text comes first.
    lines: String,
    /// The bytes of `lines` to underline.
    marked: Range<usize>,
    /// Tokens that come without a text have no lines to speak of.
    pub has_text: bool,
}

impl Excerpt {
    pub fn new(text: Text<'_>, token: usize, span: Range<usize>) -> Self {
        let (location, text) = (text.locate(token, span.start), text.all);
        // No character has more than 4 bytes, so this is more than is shown on either side.
        let reach = 4 * (CONTEXT + 2);
        let boundary = |at: usize| (0..=at).rfind(|&at| text.begins_column(at)).unwrap_or(0);
        let leading = (0..span.start).rev().filter(|&at| text.begins_column(at));
        let first = leading.take((location.column() - 1).min(CONTEXT + 1)).last();
        let before = text.part(first.unwrap_or(span.start)..span.start).shown();

        let rest = &text.bytes()[span.start..];
        let line_end = span.start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let near = |from: usize, to: usize| text.part(from..boundary(to.min(from + reach))).shown();
        let end = span.end.min(line_end);
        let (inside, after) = (near(span.start, end), near(end, line_end));
        let is_at_end = span.start == text.len();
        let lead = is_at_end.then(|| last_text(&text.shown())).flatten();
        let mut lines = lead.clone().unwrap_or_default() + &ending(&before);
        let start = lines.len();
        // The renderer drops a last line that is empty.
        lines += &if lead.is_some() { " ".to_owned() } else { printable(&shortened(&inside)) };
        let marked = start..lines.len();
        lines += &printable(&shortened(&after));
        Self { location, len: span.len(), lines, marked, has_text: text.len() > 0 || token == 0 }
    }

    pub fn span(&self) -> Range<usize> {
        self.location.offset()..self.location.offset().saturating_add(self.len)
    }

    /// The message with its place, as a compiler shows an error or, if it `is_note`, a note.
    pub fn render(&self, name: &str, message: &str, is_note: bool) -> String {
        let level = if is_note { Level::NOTE } else { Level::ERROR };
        if !self.has_text {
            return format!("error: {self}: {message}");
        }
        let (line, column) = (self.location.line(), self.location.column());
        let snippet = Snippet::source(&self.lines)
            .line_start(line - self.lines.matches('\n').count())
            .fold(false)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let report = [level.primary_title(message).element(snippet)];
        let rendering = Renderer::plain().term_width(1000).render(&report);
        // The renderer would count the column in the shortened line, so the place is ours to write.
        let (title, body) = rendering.split_once('\n').unwrap_or((&rendering, ""));
        let indent = line.ilog10() as usize + 1;
        format!("{title}\n{:indent$}--> {}:{line}:{column}\n{body}", "", Printable(name))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_text {
            write!(f, "line {}, column {}", self.location.line(), self.location.column())
        } else {
            write!(f, "token {}", self.location.token())
        }
    }
}

fn printable(text: &str) -> String {
    Printable(&text.replace('\t', "    ")).to_string()
}

/// The end of the last line of `text` that is not blank, and a `\n` for each line end after it, if
/// there are a few.
fn last_text(text: &str) -> Option<String> {
    let (filled, blank) = text.split_at(text.trim_end().len());
    let ends = blank.matches(['\n', '\r']).count() - blank.matches("\r\n").count();
    let line = filled.rsplit(['\n', '\r']).next().filter(|line| !line.is_empty())?;
    (1..=LINES_BACK).contains(&ends).then(|| ending(line) + &"\n".repeat(ends))
}

/// The end of `text` made printable, with `…` if that is not all.
fn ending(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("…{}", printable(&text[cut..])),
        None => printable(text),
    }
}

/// The start of `text`, with `…` if that is not all.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
