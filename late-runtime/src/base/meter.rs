//! Holds a call to its [`Limits`], and keeps it from asking for memory that the system lacks.

use super::{Limit, Limits};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// The result of work that a limit can stop.
pub(crate) type Limited<T> = Result<T, Limit>;

/// A length as a 32-bit index, leaving the largest values free as markers.
#[inline]
pub(crate) fn index(len: usize) -> Limited<u32> {
    if len < (u32::MAX - 255) as usize { Ok(len as u32) } else { Err(Limit::InputSize) }
}

/// Makes room for about `len` values, which saves copying as they come. The room costs nothing until
/// it is used, and it does no harm if there is none.
#[inline]
pub(crate) fn reserve<T>(values: &mut Vec<T>, len: usize) {
    let bytes = len.saturating_mul(size_of::<T>()) as u64;
    if bytes < 1 << 20 || has_room(4 * bytes) {
        values.reserve(len);
    }
}

/// The most that a structure which also shrinks has held. A meter is charged only for its rises.
#[derive(Default)]
pub(crate) struct Peak(usize);

impl Peak {
    /// Notes that `bytes` are held now, and returns how many more than ever before that is.
    #[inline]
    pub fn rise_to(&mut self, bytes: usize) -> usize {
        let rise = bytes.saturating_sub(self.0);
        self.0 += rise;
        rise
    }
}

/// What all the threads of one call have spent.
struct Account {
    limits: Limits,
    work: AtomicU64,
    memory: AtomicU64,
    /// The part of the work that was off the longest chain of tasks.
    overlap: AtomicU64,
}

/// One thread's running total, settled with the shared account now and then.
pub(crate) struct Meter {
    account: Arc<Account>,
    work: u64,
    memory: u64,
}

impl Meter {
    const WORK_BATCH: u64 = 1 << 14;
    const MEMORY_BATCH: u64 = 1 << 18;

    /// Starts a call that already holds `held` bytes.
    pub fn start(limits: &Limits, held: usize) -> Limited<Self> {
        let mut limits = limits.clone();
        let timeout = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        limits.deadline = limits.deadline.into_iter().chain(timeout).min();
        let account =
            Account { limits, work: 0.into(), memory: (held as u64).into(), overlap: 0.into() };
        let mut meter = Self { account: Arc::new(account), work: 0, memory: 0 };
        meter.settle()?;
        Ok(meter)
    }

    /// A meter on the same account, for another thread.
    pub fn fork(&self) -> Self {
        Self { account: Arc::clone(&self.account), work: 0, memory: 0 }
    }

    /// The steps that the account has not heard of, for the meter that this one was forked from.
    pub fn unsettled_work(self) -> usize {
        self.work as usize
    }

    /// The steps of the whole call so far, if it has no other threads.
    pub fn steps(&self) -> usize {
        usize::try_from(self.account.work.load(Relaxed) + self.work).unwrap_or(usize::MAX)
    }

    /// Records that so many of the steps could be taken beside the longest chain of tasks.
    pub fn overlap(&self, steps: usize) {
        self.account.overlap.fetch_add(steps as u64, Relaxed);
    }

    /// The [`steps`](Self::steps) of that chain.
    pub fn critical_path(&self) -> usize {
        self.steps().saturating_sub(self.account.overlap.load(Relaxed) as usize)
    }

    /// The bytes that the call holds, if it has no other threads.
    pub fn held(&self) -> usize {
        usize::try_from(self.account.memory.load(Relaxed) + self.memory).unwrap_or(usize::MAX)
    }

    /// Records that `bytes` have been freed before the call's end, if it has no other threads.
    pub fn release(&mut self, bytes: usize) {
        let unsettled = self.memory.min(bytes as u64);
        self.memory -= unsettled;
        let settled = self.account.memory.load(Relaxed);
        self.account.memory.store(settled.saturating_sub(bytes as u64 - unsettled), Relaxed);
    }

    /// Records `steps` of work.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Limited<()> {
        self.spend(steps, 0)
    }

    /// Records `steps` of work, and `bytes` that are held until the call ends.
    #[inline]
    pub fn spend(&mut self, steps: usize, bytes: usize) -> Limited<()> {
        self.work += steps as u64;
        self.memory += bytes as u64;
        if self.work > Self::WORK_BATCH || self.memory > Self::MEMORY_BATCH {
            return self.settle();
        }
        Ok(())
    }

    /// Checks every limit now.
    #[cold]
    pub fn settle(&mut self) -> Limited<()> {
        let Account { limits, work, memory, .. } = &*self.account;
        let (steps, bytes) = (std::mem::take(&mut self.work), std::mem::take(&mut self.memory));
        let held = memory.fetch_add(bytes, Relaxed) + bytes;
        if limits.cancel.as_ref().is_some_and(|cancel| cancel.is_triggered()) {
            Err(Limit::Cancelled)
        } else if held > limits.memory || !may_grow(held - bytes, held) {
            Err(Limit::Memory)
        } else if work.fetch_add(steps, Relaxed) + steps > limits.work {
            Err(Limit::Work)
        } else if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }
}

/// Whether the system can be trusted with the step from holding `before` bytes to `after`.
pub(crate) fn may_grow(before: u64, after: u64) -> bool {
    size_class(after) <= size_class(before) || has_room(after)
}

/// Rises by one each time `bytes` grows by about an eighth, from 8 MiB on.
fn size_class(bytes: u64) -> u64 {
    match (bytes >> 20).checked_ilog2() {
        Some(log @ 3..) => u64::from(log) * 8 + (bytes >> (17 + log) & 7),
        _ => 0,
    }
}

/// Whether the allocator would let what is held double, as a growing array may. A failed
/// allocation aborts the process, so we stop while there is still room.
pub(crate) fn has_room(held: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let wanted = usize::try_from(held + held / 2 + (48 << 20));
    let granted = wanted.is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&mut probe);
    granted
}
