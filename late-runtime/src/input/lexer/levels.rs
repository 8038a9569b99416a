//! Levels of indentation, measured and compared as CPython does.

use crate::input::Cause;
use std::sync::Arc;

/// The width of the blanks that begin a line.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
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
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Levels(Option<Arc<Vec<Level>>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Level {
    margin: Margin,
    /// The least width that belongs to it: its own, until recovery has let a line fall short.
    least: u64,
    /// Whether recovery has deleted its indent, so that no dedent ends it.
    is_silent: bool,
}

/// How a line's level differs from the one before.
pub(super) struct Change {
    pub dedents: usize,
    pub is_indent: bool,
    pub fault: Option<Cause>,
}

impl Level {
    fn new(margin: Margin) -> Self {
        Self { margin, least: margin.wide, is_silent: false }
    }
}

impl Levels {
    fn all(&self) -> &[Level] {
        self.0.as_ref().map_or(&[], |levels| levels)
    }

    /// How many dedents it takes to end them all.
    pub fn count(&self) -> usize {
        dedents(self.all())
    }

    /// Makes `margin` the innermost level, even if it is at fault.
    pub fn enter(&mut self, margin: Margin) -> Change {
        let all = self.all();
        let left = all.iter().rev().take_while(|level| level.least > margin.wide).count();
        let kept = all.len() - left;
        let outer = all[..kept].last().map_or_else(Margin::default, |level| level.margin);
        let (dedents, is_indent) = (dedents(&all[kept..]), margin.wide > outer.wide);
        let fault = if is_indent && dedents > 0 {
            Some(Cause::UnknownLevel)
        } else {
            let is_alike = margin.wide.cmp(&outer.wide) == margin.narrow.cmp(&outer.narrow);
            (!is_alike).then_some(Cause::MixedTabs)
        };
        if is_indent || left > 0 {
            let levels = self.change();
            levels.truncate(kept);
            levels.extend(is_indent.then_some(Level::new(margin)));
        }
        Change { dedents, is_indent, fault }
    }

    /// Lets the level that `margin` falls short of take it in, if that is nearer than the one that it
    /// passes. Says whether it did.
    pub fn widen(&mut self, Margin { wide, .. }: Margin) -> bool {
        let all = self.all();
        let Some(above) = all.iter().position(|level| level.least > wide) else { return false };
        let below = all[..above].last().map_or(0, |level| level.margin.wide);
        let is_nearer = all[above].least - wide <= wide.saturating_sub(below);
        if is_nearer {
            self.change()[above].least = wide;
        }
        is_nearer
    }

    /// Adds a level that is one column deeper than the innermost.
    pub fn deepen(&mut self) {
        let mut margin = self.all().last().map_or_else(Margin::default, |level| level.margin);
        margin.extend(" ");
        self.change().push(Level::new(margin));
    }

    /// Makes silent the innermost level that is not.
    pub fn silence(&mut self) {
        if let Some(level) = self.change().iter_mut().rfind(|level| !level.is_silent) {
            level.is_silent = true;
        }
    }

    /// Ends levels until one needs a dedent, and says whether any did.
    pub fn leave(&mut self) -> bool {
        let levels = self.change();
        std::iter::from_fn(|| levels.pop()).any(|level| !level.is_silent)
    }

    fn change(&mut self) -> &mut Vec<Level> {
        Arc::make_mut(self.0.get_or_insert_default())
    }
}

fn dedents(levels: &[Level]) -> usize {
    levels.iter().filter(|level| !level.is_silent).count()
}
