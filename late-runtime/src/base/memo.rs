//! A hash table for the hot look-ups: one multiplication, and the value beside its key.

/// Any number but 0, which marks a free slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct MemoKey(pub u64);

impl MemoKey {
    /// For two numbers, of which the first is not the largest.
    #[inline]
    pub fn pair(first: u32, second: u32) -> Self {
        Self(u64::from(first + 1) << 32 | u64::from(second))
    }
}

/// Maps keys to values, with linear probing. The default has no slots, and cannot be used.
#[derive(Clone, Default)]
pub(crate) struct Memo<V> {
    slots: Vec<(u64, V)>,
    /// 64 less log₂ of the number of slots.
    shift: u32,
    len: usize,
}

impl<V: Copy + Default> Memo<V> {
    pub fn new() -> Self {
        Self::with_bits(8)
    }

    /// One that starts smaller if no more than about `len` keys will come.
    pub fn for_about(len: usize) -> Self {
        Self::with_bits((4 * len.clamp(2, 256)).ilog2())
    }

    fn with_bits(bits: u32) -> Self {
        Self { slots: vec![(0, V::default()); 1 << bits], shift: 64 - bits, len: 0 }
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline]
    pub fn get(&self, MemoKey(key): MemoKey) -> Option<V> {
        let mut at = self.home(key);
        loop {
            let slot = &self.slots[at];
            if slot.0 == key {
                return Some(slot.1);
            }
            if slot.0 == 0 {
                return None;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Adds a key that is not there, and returns its value.
    #[inline]
    pub fn insert(&mut self, MemoKey(key): MemoKey, value: V) -> V {
        // A sparse table keeps most keys at home, where the branch predictor expects them.
        if self.len * 5 > self.slots.len() * 2 {
            self.grow();
        }
        self.place(key, value);
        value
    }

    #[inline]
    fn place(&mut self, key: u64, value: V) {
        let mut at = self.home(key);
        while self.slots[at].0 != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = (key, value);
        self.len += 1;
    }

    #[cold]
    fn grow(&mut self) {
        let bits = 64 - self.shift;
        let old = std::mem::replace(self, Self::with_bits(bits + if bits < 10 { 2 } else { 1 }));
        for (key, value) in old.slots.into_iter().filter(|slot| slot.0 != 0) {
            self.place(key, value);
        }
    }
}
