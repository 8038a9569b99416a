//! Levels of indentation, measured and compared as CPython does.

use crate::input::Cause;
use std::sync::Arc;

/// The width of the blanks that begin a line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Margin {
    /// With a tab stop every 8 columns.
    wide: u64,
    /// With a tab as one column. Two lines must compare alike by both measures.
    narrow: u64,
}

impl Margin {
    /// Adds the blanks that `text` begins with, and returns how many there are.
    pub fn extend(&mut self, text: &str) -> usize {
        for (len, byte) in text.bytes().enumerate() {
            *self = match byte {
                b' ' => Self { wide: self.wide + 1, narrow: self.narrow + 1 },
                b'\t' => {
                    Self { wide: (self.wide + 1).next_multiple_of(8), narrow: self.narrow + 1 }
                }
                b'\x0c' => Self::default(),
                _ => return len,
            };
        }
        text.len()
    }
}

/// The margins of the enclosing lines that are indented, innermost last. A checkpoint shares them,
/// and a line with `n` levels has `n` bytes to pay for their copy.
#[derive(Clone, Default)]
pub(super) struct Levels(Option<Arc<Vec<Margin>>>);

/// How a line's level differs from the one before.
pub(super) struct Change {
    pub dedents: usize,
    pub is_indent: bool,
    pub fault: Option<Cause>,
}

impl Levels {
    pub fn all(&self) -> &[Margin] {
        self.0.as_ref().map_or(&[], |margins| margins)
    }

    /// Makes `margin` the innermost level, even if it is at fault.
    pub fn enter(&mut self, margin: Margin) -> Change {
        let all = self.all();
        let dedents = all.iter().rev().take_while(|level| level.wide > margin.wide).count();
        let kept = all.len() - dedents;
        let outer = all[..kept].last().copied().unwrap_or_default();
        let is_indent = margin.wide > outer.wide;
        let fault = if is_indent && dedents > 0 {
            Some(Cause::UnknownLevel)
        } else {
            let is_alike = margin.wide.cmp(&outer.wide) == margin.narrow.cmp(&outer.narrow);
            (!is_alike).then_some(Cause::MixedTabs)
        };
        if is_indent || dedents > 0 {
            let margins = Arc::make_mut(self.0.get_or_insert_default());
            margins.truncate(kept);
            margins.extend(is_indent.then_some(margin));
        }
        Change { dedents, is_indent, fault }
    }
}
