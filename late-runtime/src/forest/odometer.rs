//! Every derivation in turn, like an odometer: the last choice that can move on does, and those after
//! it start again.

use super::choices::Node;
use super::derive::Chooser;

/// The choices of the last tree: which was taken, of how many.
#[derive(Default)]
pub(crate) struct Odometer {
    digits: Vec<(usize, usize)>,
    read: usize,
}

impl Chooser for Odometer {
    type Context = ();

    fn enter(&mut self, _: Option<()>, _: Node) {}

    fn choose(&mut self, (): (), count: usize) -> usize {
        if self.read == self.digits.len() {
            self.digits.push((0, count));
        }
        self.read += 1;
        self.digits[self.read - 1].0
    }
}

impl Odometer {
    /// Moves on to the next tree, if there is one.
    pub fn turn(&mut self) -> bool {
        self.read = 0;
        while let Some((taken, count)) = self.digits.pop() {
            if taken + 1 < count {
                self.digits.push((taken + 1, count));
                return true;
            }
        }
        false
    }
}
