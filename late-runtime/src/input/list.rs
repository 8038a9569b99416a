//! How tokens are stored.

use crate::base::{Limited, Meter, meter};
use late_grammar::tables::Class;
use std::ops::Range;

/// A range of bytes. Inputs are shorter than 2³² bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Tokens apart from their text.
#[derive(Clone, Debug, Default)]
pub(crate) struct TokenList {
    pub classes: Vec<Class>,
    pub spans: Vec<Span>,
}

impl TokenList {
    pub const TOKEN_BYTES: usize = size_of::<Class>() + size_of::<Span>();

    /// A list with room for about `len` tokens.
    pub fn with_room(len: usize) -> Self {
        // A short text may be dense, and growing costs more than a little room.
        let (mut list, len) = (Self::default(), len + 24);
        meter::reserve(&mut list.classes, len);
        meter::reserve(&mut list.spans, len);
        list
    }

    #[inline]
    pub fn push(&mut self, class: Class, span: Range<usize>, meter: &mut Meter) -> Limited<()> {
        self.spans.push(Span { start: span.start as u32, end: meter::index(span.end)? });
        self.classes.push(class);
        meter.spend(1, Self::TOKEN_BYTES)
    }

    /// Whether skipped text lies between the last token and the byte `at`.
    #[inline]
    pub fn is_after_gap(&self, at: usize) -> bool {
        self.spans.last().is_some_and(|last| (last.end as usize) < at)
    }

    pub fn truncate(&mut self, len: usize) {
        self.classes.truncate(len);
        self.spans.truncate(len);
    }
}
