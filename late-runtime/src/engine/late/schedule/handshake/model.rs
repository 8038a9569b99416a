//! Checks the handshake under the interleavings and reorderings that loom explores.

use super::{Log, Parking, Primitives, Progress};
use loom::sync::atomic::{self, AtomicUsize};
use loom::sync::{Arc, Mutex};
use std::ops::DerefMut;
use std::sync::atomic::Ordering;

/// loom's primitives. `WEAK` turns the sequentially consistent fences into acquire-release ones.
enum Loom<const WEAK: bool> {}

impl<const WEAK: bool> Primitives for Loom<WEAK> {
    type Atomic = AtomicUsize;
    type Lock<T> = Mutex<T>;

    fn atomic(value: usize) -> AtomicUsize {
        AtomicUsize::new(value)
    }
    fn load(atomic: &AtomicUsize, order: Ordering) -> usize {
        atomic.load(order)
    }
    fn store(atomic: &AtomicUsize, value: usize, order: Ordering) {
        atomic.store(value, order);
    }
    fn exchange(atomic: &AtomicUsize, from: usize, to: usize, order: Ordering) -> bool {
        atomic.compare_exchange(from, to, order, Ordering::Relaxed).is_ok()
    }
    fn fence(order: Ordering) {
        atomic::fence(if WEAK { Ordering::AcqRel } else { order });
    }
    fn new_lock<T>(value: T) -> Mutex<T> {
        Mutex::new(value)
    }
    fn lock<T>(lock: &Mutex<T>) -> impl DerefMut<Target = T> {
        lock.lock().unwrap()
    }
}

/// A column whose every reply matches every request: it publishes each one that it hears.
struct Relay<S: Primitives> {
    log: Log<u32, S>,
    parking: Parking<S>,
    /// loom fails the test if two threads ever hold the column at once.
    heard: loom::cell::Cell<usize>,
}

fn relays<S: Primitives>(count: usize) -> Vec<Relay<S>> {
    let relay =
        |_| Relay { log: Log::new(), parking: Parking::new(), heard: loom::cell::Cell::new(0) };
    (0..count).map(relay).collect()
}

/// Runs the `index`-th column until it parks or closes, and then any column that it woke.
fn run<S: Primitives>(relays: &[Relay<S>], index: usize) {
    let (before, own) = (&relays[index - 1], &relays[index]);
    let mut woke_next = false;
    loop {
        let seen: Progress = before.log.progress();
        for batch in own.heard.replace(seen.len())..seen.len() {
            own.log.publish(before.log.get(batch));
        }
        if seen.is_closed() {
            own.log.close();
        }
        woke_next |= relays.get(index + 1).is_some_and(|next| next.parking.wake());
        if seen.is_closed() || own.parking.park(&before.log, seen) {
            break;
        }
    }
    if woke_next {
        run(relays, index + 1);
    }
}

/// The first of `columns` publishes `requests` and closes while another thread starts the others.
fn check<const WEAK: bool>(columns: usize, requests: u32) {
    let mut model = loom::model::Builder::new();
    // The smallest models are explored in full; the others would take minutes.
    model.preemption_bound = (columns + requests as usize > 3).then_some(3);
    model.check(move || {
        let relays = Arc::new(relays::<Loom<WEAK>>(columns));
        let shared = Arc::clone(&relays);
        let other =
            loom::thread::spawn(move || (1..columns).rev().for_each(|index| run(&shared, index)));
        for request in 0..=requests {
            if request < requests {
                relays[0].log.publish(request);
            } else {
                relays[0].log.close();
            }
            if relays[1].parking.wake() {
                run(&relays, 1);
            }
        }
        other.join().unwrap();

        let last = &relays[columns - 1].log;
        assert!(last.progress().is_closed(), "a column was left parked");
        let heard: Vec<_> = (0..last.progress().len()).map(|index| last.get(index)).collect();
        assert_eq!(heard, Vec::from_iter(0..requests));
    });
}

#[test]
fn every_request_is_heard_once_and_every_column_closes() {
    check::<false>(2, 0);
    check::<false>(2, 1);
    check::<false>(2, 2);
    check::<false>(3, 1);
}

#[test]
#[should_panic(expected = "a column was left parked")]
fn acquire_and_release_are_not_enough() {
    check::<true>(2, 0);
}
