//! Bounds work by counting it, so that where it stops does not depend on the machine.

/// The steps that are left. A step is about one operation on a word.
#[derive(Clone, Debug)]
pub struct Budget(pub u64);

/// A [`Budget`] has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

impl Budget {
    /// Takes `steps`.
    ///
    /// # Errors
    ///
    /// If there are fewer, and then none are left.
    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfSteps)
    }

    /// Runs `work` on at most `most` of the steps.
    pub fn part<T>(&mut self, most: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Self(lent);
        let result = work(&mut part);
        self.0 -= lent - part.0;
        result
    }
}
