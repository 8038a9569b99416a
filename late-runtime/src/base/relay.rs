//! Numbered pieces of work that one thread takes in order, while others prepare those ahead of it.
//!
//! The leader can do any piece itself, so it never waits for one, and nothing depends on who did
//! what. A piece changes hands under a lock, and the claims only keep work from being done twice.

use super::Limited;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How many pieces for each thread may be prepared ahead, which bounds their memory.
const AHEAD_PER_THREAD: usize = 4;

/// Locks `mutex`. A panic reaches the caller in any case, once the other threads have stopped.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets its flag when it is dropped, by a panic or otherwise.
struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Calls `take` on each of so many `pieces` in turn, with what `prepare` has made of it, if that is ready. It
/// stops once `take` returns `false`. The call is made in a rayon pool of so many `threads`.
///
/// If it `prepares_all`, it makes whatever is not ready, so that a test is sure to meet every seam.
pub(crate) fn relay<T: Send>(
    (threads, prepares_all): (usize, bool),
    pieces: usize,
    prepare: impl Fn(usize) -> Limited<T> + Sync,
    mut take: impl FnMut(usize, Option<T>) -> Limited<bool>,
) -> Limited<()> {
    let slots = Vec::from_iter((0..pieces).map(|_| (AtomicBool::new(false), Mutex::new(None))));
    let (is_over, has_panicked) = (AtomicBool::new(false), AtomicBool::new(false));
    let claim = |piece: usize| !slots[piece].0.swap(true, Relaxed);
    let try_piece = &|piece: usize| {
        let is_ours = !is_over.load(Relaxed) && claim(piece);
        if is_ours {
            let guard = SetOnDrop(&has_panicked);
            let prepared = prepare(piece);
            std::mem::forget(guard);
            *lock(&slots[piece].1) = Some(prepared);
        }
        is_ours
    };
    // Others begin with the farthest piece, so that those that they lack time for are left to the leader whole.
    let (ahead, end) = (AHEAD_PER_THREAD * threads, AtomicUsize::new(1));
    let try_farthest = &|| (1..end.load(Relaxed)).rev().take(ahead).any(try_piece);
    rayon::in_place_scope(|scope| {
        let _guard = SetOnDrop(&is_over);
        for piece in (0..pieces).take_while(|_| !has_panicked.load(Relaxed)) {
            let later = pieces.min(piece + 1 + ahead);
            (end.swap(later, Relaxed)..later).for_each(|_| scope.spawn(|_| _ = try_farthest()));
            // While another thread is at this piece, the leader prepares a later one.
            let mut prepared = None;
            while !claim(piece) {
                prepared = lock(&slots[piece].1).take();
                if prepared.is_some() || !try_farthest() {
                    break;
                }
            }
            let prepared = prepared.or_else(|| prepares_all.then(|| prepare(piece)));
            if !take(piece, prepared.transpose()?)? {
                break;
            }
        }
        Ok(())
    })
}

/// Faults in some of the spare capacity of `values`, on the pool's threads. The system provides each page at its first
/// touch, which for a long list can take as long as filling it.
///
/// It acts each time the pieces that are `done` have doubled, and makes room for as many again, or for the rest.
pub(crate) fn touch<T: Copy + Send + Sync>(values: &mut Vec<T>, (done, pieces): (usize, usize)) {
    use rayon::prelude::*;
    const PAGE_BYTES: usize = 4096;

    let Some(&any) = values.first().filter(|_| done.is_power_of_two()) else { return };
    let len = values.len() / done * done.min(pieces - done);
    super::meter::reserve(values, len);
    let (room, page) = (values.spare_capacity_mut(), PAGE_BYTES / size_of::<T>());
    let len = len.min(room.len());
    room[..len].par_chunks_mut(64 * page).for_each(|pages| {
        pages.iter_mut().step_by(page).for_each(|value| _ = value.write(any));
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Limit;

    fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
        rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(work)
    }

    /// A leader that waits until a piece has been begun, so that it cannot do them all itself.
    fn patiently(begun: &AtomicUsize, taken: &mut Vec<usize>, piece: usize) -> Limited<bool> {
        while begun.load(Relaxed) == 0 {
            std::thread::yield_now();
        }
        taken.push(piece);
        Ok(true)
    }

    #[test]
    fn pieces_are_taken_in_order_with_what_was_made_of_them() {
        let (begun, mut taken) = (AtomicUsize::new(0), Vec::new());
        let prepare = |piece| Ok((begun.fetch_add(1, Relaxed), piece).1);
        let take =
            |piece, made: Option<usize>| patiently(&begun, &mut taken, made.unwrap_or(piece));
        in_pool(|| relay((3, false), 500, prepare, take)).unwrap();
        assert_eq!(taken, Vec::from_iter(0..500));
    }

    #[test]
    fn a_limit_or_a_panic_on_another_thread_ends_the_run() {
        const PIECES: usize = 1_000_000;
        for panics in [false, true] {
            let (begun, mut taken) = (AtomicUsize::new(0), Vec::new());
            let prepare = |_| {
                begun.fetch_add(1, Relaxed);
                assert!(!panics, "on purpose");
                Err::<(), _>(Limit::Work)
            };
            let take = |piece, _| {
                std::thread::yield_now();
                patiently(&begun, &mut taken, piece)
            };
            let run = std::panic::AssertUnwindSafe(|| {
                in_pool(|| relay((3, false), PIECES, prepare, take))
            });
            assert_eq!(std::panic::catch_unwind(run).ok(), (!panics).then_some(Err(Limit::Work)));
            assert!(taken.len() < PIECES);
        }
    }
}
