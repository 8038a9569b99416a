//! How requests cross between threads, and how a column that waits for them is woken.
//!
//! A column publishes its requests in a [`Log`], then looks whether the next column is parked. That
//! column parks, then looks at the log once more. Each side stores and then loads, which acquire and
//! release alone do not order: without the two fences, both could miss the other, and the requests
//! would never meet their replies. The primitives come through [`Primitives`], so that loom checks this
//! very code.

use std::ops::DerefMut;
use std::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed, Release, SeqCst};
use std::sync::{PoisonError, atomic};

/// The primitives that the handshake is built of.
pub(super) trait Primitives {
    type Atomic;
    type Lock<T>;

    fn atomic(value: usize) -> Self::Atomic;
    fn load(atomic: &Self::Atomic, order: Ordering) -> usize;
    fn store(atomic: &Self::Atomic, value: usize, order: Ordering);
    fn exchange(atomic: &Self::Atomic, from: usize, to: usize, order: Ordering) -> bool;
    fn fence(order: Ordering);
    fn new_lock<T>(value: T) -> Self::Lock<T>;
    fn lock<T>(lock: &Self::Lock<T>) -> impl DerefMut<Target = T>;
}

/// The standard library's primitives.
pub(super) enum Std {}

impl Primitives for Std {
    type Atomic = atomic::AtomicUsize;
    type Lock<T> = std::sync::Mutex<T>;

    fn atomic(value: usize) -> Self::Atomic {
        value.into()
    }
    fn load(atomic: &Self::Atomic, order: Ordering) -> usize {
        atomic.load(order)
    }
    fn store(atomic: &Self::Atomic, value: usize, order: Ordering) {
        atomic.store(value, order);
    }
    fn exchange(atomic: &Self::Atomic, from: usize, to: usize, order: Ordering) -> bool {
        atomic.compare_exchange(from, to, order, Relaxed).is_ok()
    }
    fn fence(order: Ordering) {
        atomic::fence(order);
    }
    fn new_lock<T>(value: T) -> Self::Lock<T> {
        value.into()
    }
    fn lock<T>(lock: &Self::Lock<T>) -> impl DerefMut<Target = T> {
        lock.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// How far a log has got: twice its length, plus 1 once it is closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Progress(usize);

impl Progress {
    pub fn len(self) -> usize {
        self.0 / 2
    }

    pub fn is_closed(self) -> bool {
        self.0 % 2 == 1
    }
}

/// The batches of requests that one column has published. It has one writer.
pub(super) struct Log<T, S: Primitives = Std> {
    batches: S::Lock<Vec<T>>,
    progress: S::Atomic,
}

impl<T: Clone, S: Primitives> Log<T, S> {
    pub fn new() -> Self {
        Self { batches: S::new_lock(Vec::new()), progress: S::atomic(0) }
    }

    pub fn publish(&self, batch: T) {
        let mut batches = S::lock(&self.batches);
        batches.push(batch);
        let len = batches.len();
        drop(batches);
        S::store(&self.progress, 2 * len, Release);
    }

    /// Says that nothing more will come.
    pub fn close(&self) {
        S::store(&self.progress, S::load(&self.progress, Relaxed) + 1, Release);
    }

    /// Empties a log that nobody reads any more, for a later column.
    pub fn reset(&self) {
        S::lock(&self.batches).clear();
        S::store(&self.progress, 0, Release);
    }

    pub fn progress(&self) -> Progress {
        Progress(S::load(&self.progress, Acquire))
    }

    /// The `index`-th batch, which [`Self::progress`] has announced.
    pub fn get(&self, index: usize) -> T {
        S::lock(&self.batches)[index].clone()
    }
}

/// Whether a column is parked. At any time a column is parked, or queued, or held by one thread.
pub(super) struct Parking<S: Primitives = Std>(S::Atomic);

impl<S: Primitives> Parking<S> {
    /// For a column that is not parked.
    pub fn new() -> Self {
        Self(S::atomic(0))
    }

    /// Parks a column that has seen its predecessor's `log` up to `seen`. Returns `false` if there
    /// is more by now, and the caller still holds the column.
    pub fn park<T: Clone>(&self, log: &Log<T, S>, seen: Progress) -> bool {
        S::store(&self.0, 1, Release);
        S::fence(SeqCst);
        log.progress() == seen || !self.claim()
    }

    /// Called after writing to the predecessor's log. Returns whether the column was parked, in which
    /// case the caller now holds it.
    pub fn wake(&self) -> bool {
        S::fence(SeqCst);
        S::load(&self.0, Relaxed) == 1 && self.claim()
    }

    fn claim(&self) -> bool {
        S::exchange(&self.0, 1, 0, AcqRel)
    }
}

#[cfg(test)]
mod model;
