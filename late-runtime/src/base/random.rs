//! Random numbers that are the same on every platform.

/// SplitMix64.
#[derive(Clone)]
pub struct Random(pub u64);

impl Random {
    /// The next 64 bits.
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    /// A number below `bound`, which is not 0.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    /// One of `choices`, in proportion to their weights; `None` if there are none.
    pub fn pick<T>(&mut self, choices: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
        let total: f64 = choices.clone().map(|(_, weight)| weight).sum();
        let mut rest = (self.next() >> 11) as f64 / (1_u64 << 53) as f64 * total;
        let mut picked = None;
        for (choice, weight) in choices {
            picked = Some(choice);
            rest -= weight;
            if rest < 0.0 {
                break;
            }
        }
        picked
    }
}
