//! Runs a [`Window`] of open columns on threads that steal them from each other.

use super::handshake::Parking;
use super::window::{Closed, Task, Window};
use crate::base::{Limited, Meter, Position};
use crate::engine::Tuning;
use crate::engine::late::{Columns, Late, STEPS_BETWEEN_CHECKS};
use crossbeam_deque::{Stealer, Worker};
use crossbeam_utils::{Backoff, CachePadded};
use late_grammar::tables::{Class, Tables};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

/// A task, and whether it is parked. The lock is never contended: only its holder runs a task.
struct Slot {
    task: Mutex<Task>,
    parking: CachePadded<Parking>,
}

struct Crew<'a> {
    window: Window<'a>,
    slots: Vec<Slot>,
    stealers: Vec<Stealer<usize>>,
    /// The position reached, once that is known.
    outcome: OnceLock<Limited<Position>>,
    stopped: AtomicBool,
}

/// Stops every thread when one leaves, by a panic or otherwise.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl Late {
    /// Takes the rest of `classes`, of which there is some, on the `threads` of the current pool.
    pub(in crate::engine::late) fn push_threaded(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        threads: usize,
        meter: &mut Meter,
    ) -> Limited<()> {
        let end = Position::new(classes.len());
        meter.spend(0, end.since(self.position) * Columns::PLACE_BYTES)?;
        self.columns.resize(end);
        let window = Window::new(tables, self, classes, Tuning::COLUMNS_PER_THREAD * threads);
        let reached = Crew::start(window, threads, meter)?;
        self.resume_after(tables, &classes[..reached.index()]);
        Ok(())
    }
}

impl<'a> Crew<'a> {
    fn start(window: Window<'a>, threads: usize, meter: &Meter) -> Limited<Position> {
        let slot = |index| Slot { task: window.task(index).into(), parking: Parking::new().into() };
        let slots: Vec<_> = (0..window.width).map(slot).collect();
        let queues: Vec<_> = (0..threads).map(|_| Worker::new_fifo()).collect();
        (0..slots.len()).for_each(|slot| queues[0].push(slot));
        let stealers = queues.iter().map(Worker::stealer).collect();
        let crew =
            &Crew { window, slots, stealers, outcome: OnceLock::new(), stopped: false.into() };

        // No thread waits for a particular other one, so in a busy pool this one does all the work.
        rayon::in_place_scope(|scope| {
            let mut queues = queues.into_iter();
            let own = queues.next();
            for queue in queues {
                let meter = meter.fork();
                scope.spawn(move |_| crew.work(&queue, meter));
            }
            own.into_iter().for_each(|queue| crew.work(&queue, meter.fork()));
        });
        *crew.outcome.get().expect("threads stop only on an outcome or a panic")
    }

    fn work(&self, queue: &Worker<usize>, mut meter: Meter) {
        let _stop = StopOnDrop(&self.stopped);
        let backoff = Backoff::new();
        while !self.stopped.load(Relaxed) {
            let steal = || self.stealers.iter().find_map(|stealer| stealer.steal().success());
            let Some(slot) = queue.pop().or_else(steal) else {
                backoff.snooze();
                continue;
            };
            backoff.reset();
            if let Some(outcome) = self.resume(slot, queue, &mut meter).transpose() {
                self.outcome.get_or_init(|| outcome);
                return;
            }
        }
    }

    /// Runs a task until it has to wait. Returns the position reached if the run is over.
    fn resume(
        &self,
        slot: usize,
        queue: &Worker<usize>,
        meter: &mut Meter,
    ) -> Limited<Option<Position>> {
        let window = &self.window;
        let next = (slot + 1) % self.slots.len();
        let wake_next = || {
            if self.slots[next].parking.wake() {
                queue.push(next);
            }
        };
        let lock = || self.slots[slot].task.lock().unwrap_or_else(PoisonError::into_inner);
        let mut task = lock();
        while !self.stopped.load(Relaxed) {
            let heard_all = window.listen(&mut task);
            let (cx, quantum) = (window.context(&task), task.quantum.min(STEPS_BETWEEN_CHECKS));
            task.open.work(&cx, quantum, meter)?;
            if window.publish(&mut task) {
                wake_next();
            }
            if task.open.has_work() {
                continue;
            }
            if heard_all {
                let closed = window.close(&mut task, meter)?;
                wake_next();
                match closed {
                    Closed::Reopened => continue,
                    Closed::Retired => break,
                    Closed::Last(reached) => return Ok(Some(reached)),
                }
            }
            let (log, heard) = (window.log(task.open.position.previous()), task.heard);
            drop(task);
            if self.slots[slot].parking.park(log, heard) {
                break;
            }
            task = lock();
        }
        Ok(None)
    }
}
