//! An error as a `miette` diagnostic.

use super::Error;
use miette::{Diagnostic, LabeledSpan};
use std::fmt::Display;

/// An error does not hold its input, so give that to the report, with `Report::with_source_code`.
impl Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(format!("late::{}", self.kind().name())))
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(Self::help(self)?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let fault = self.shown().filter(|excerpt| excerpt.has_text)?.span();
        let opener = self.0.remarks.opener.iter();
        let opener = opener.map(|(note, excerpt)| LabeledSpan::at(excerpt.span(), note));
        let fault = LabeledSpan::new_primary_with_span(Some("here".to_owned()), fault);
        Some(Box::new(std::iter::once(fault).chain(opener)))
    }
}
