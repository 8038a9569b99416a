//! What a rejection says besides its message: other places, and its repair.

use super::excerpt::Excerpt;
use super::{Edit, Error, Location, Text};
use crate::base::escape::Printable;
use std::ops::Range;

/// The most edits that a help spells out.
const EDITS_IN_HELP: usize = 4;

#[derive(Default)]
pub(super) struct Remarks {
    /// Where the fault begins, if that is not just the token that was refused.
    fault: Option<Excerpt>,
    /// A note on what a missing token should close.
    pub opener: Option<(String, Excerpt)>,
    edits: Vec<Edit>,
}

impl Remarks {
    pub fn locations(&mut self) -> impl Iterator<Item = &mut Location> {
        let excerpts = self.fault.iter_mut().chain(self.opener.iter_mut().map(|it| &mut it.1));
        excerpts.map(|it| &mut it.location).chain(self.edits.iter_mut().map(|it| &mut it.location))
    }
}

impl Error {
    /// The edits that repair it, from left to right, if it comes from
    /// [`Parser::recover`](crate::Parser::recover).
    pub fn edits(&self) -> &[Edit] {
        &self.0.remarks.edits
    }

    /// Those edits in words, such as ``insert `)` after `b` on line 3``.
    pub fn help(&self) -> Option<String> {
        let (edits, excerpt) = (self.edits(), self.shown()?);
        let mut line = excerpt.location.line();
        let mut words =
            Vec::from_iter(edits.iter().take(EDITS_IN_HELP).map(|edit| match edit.location {
                at if !excerpt.has_text => format!("{edit} at token {}", at.token()),
                at if std::mem::replace(&mut line, at.line()) == at.line() => edit.to_string(),
                at => format!("{edit} on line {}", at.line()),
            }));
        match edits.len() - words.len() {
            0 => {}
            1 => words.push("make one more edit".to_owned()),
            more => words.push(format!("make {more} more edits")),
        }
        (!words.is_empty()).then(|| words.join(", then "))
    }

    /// The bytes of the token that a missing one should close, such as a bracket.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.remarks.opener.as_ref().map(|(_, excerpt)| excerpt.span())
    }

    pub(crate) fn with_edits(mut self, edits: Vec<Edit>) -> Self {
        self.0.remarks.edits = edits;
        self
    }

    pub(crate) fn edits_mut(&mut self) -> impl Iterator<Item = &mut Edit> {
        self.0.remarks.edits.iter_mut()
    }

    /// Has renderings point at the bytes `span`. The error's position stays.
    pub(crate) fn point_at(&mut self, text: Text<'_>, span: Range<usize>) {
        if self.span().is_some_and(|own| own != span) {
            self.0.remarks.fault = Some(self.excerpt_near(text, span));
        }
    }

    /// Notes that a `closer` should close the token at the bytes `span`.
    pub(crate) fn note_opener(&mut self, text: Text<'_>, span: Range<usize>, closer: &str) {
        if !span.is_empty() {
            let (closer, opener) =
                (Printable(closer), Printable(text.all.part(span.clone()).text()));
            let message = format!("this `{opener}` needs its `{closer}`");
            self.0.remarks.opener = Some((message, self.excerpt_near(text, span)));
        }
    }

    fn excerpt_near(&self, text: Text<'_>, span: Range<usize>) -> Excerpt {
        let known = self.position().unwrap_or(text.known);
        Excerpt::new(Text { known, ..text }, known.token(), span)
    }

    /// What renderings point at.
    pub(super) fn shown(&self) -> Option<&Excerpt> {
        self.0.remarks.fault.as_ref().or(self.0.excerpt.as_ref())
    }
}
