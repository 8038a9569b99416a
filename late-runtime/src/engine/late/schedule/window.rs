//! Several columns open at once, each listening to those before it.
//!
//! A column starts on whatever its predecessors have published, and closes once they all have. The
//! open columns form a sliding window, so that scratch memory is bounded: the task that closes
//! column `k` goes on to `k + width`.

use super::handshake::{Log, Progress};
use crate::base::{Limited, Meter, Position};
use crate::engine::late::Late;
use crate::engine::late::open::{Context, Open};
use crate::engine::late::requests::SealedRequests;
use crate::engine::late::storage::{Column, Columns};
use crate::engine::{Job, Tuning};
use crossbeam_utils::CachePadded;
use late_grammar::tables::{Class, Tables};
use std::sync::Arc;

/// What the open columns share.
pub(super) struct Window<'a> {
    tables: &'a Tables,
    job: Job,
    prunes: bool,
    classes: &'a [Class],
    columns: &'a Columns,
    /// The first column to fill.
    from: Position,
    pub width: usize,
    /// A ring, twice the width: a log outlives its column until the last listener has closed.
    logs: Vec<CachePadded<Log<Arc<Column>>>>,
}

/// One place in the window.
#[derive(Default)]
pub(super) struct Task {
    pub open: Open,
    /// How far the column just before has been heard.
    pub heard: Progress,
    /// The steps to take before publishing again. It grows, so that batches are few.
    pub quantum: usize,
    /// Whether anything has been scanned into the column, or predicted there.
    started: bool,
}

/// How closing a column turned out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closed {
    /// The task has a later column now.
    Reopened,
    /// No column is left for the task.
    Retired,
    /// The run is over, at this position.
    Last(Position),
}

impl<'a> Window<'a> {
    /// For the rest of `classes`, for whose columns `engine` has made places.
    pub fn new(tables: &'a Tables, engine: &'a Late, classes: &'a [Class], width: usize) -> Self {
        let (from, columns, Open { job, prunes, .. }) =
            (engine.position, &engine.columns, &engine.open);
        let width = width.min(classes.len() - from.index());
        let logs = (0..2 * width).map(|_| CachePadded::new(Log::new())).collect();
        Self { tables, job: *job, prunes: *prunes, classes, columns, from, width, logs }
    }

    pub fn log(&self, position: Position) -> &Log<Arc<Column>> {
        &self.logs[position.index() % self.logs.len()]
    }

    pub fn context(&self, task: &Task) -> Context<'a> {
        let class = self.classes[task.open.position.index()];
        Context::new(self.tables, self.columns, task.open.lookahead(self.tables, class))
    }

    /// The task for the `index`-th column of the run.
    pub fn task(&self, index: usize) -> Task {
        let mut task = Task::default();
        task.open.reset(self.job, self.prunes);
        self.begin(&mut task, Position::new(self.from.index() + index));
        task
    }

    fn begin(&self, task: &mut Task, position: Position) {
        let earliest_open = Position::new(position.index().saturating_sub(self.width - 1));
        let outlook = self.tables.outlook(self.classes[position.index()]);
        task.open.begin(self.tables, position, outlook, Some(earliest_open.max(self.from)));
        (task.heard, task.quantum, task.started) =
            (Progress::default(), self.job.tuning.quantum, false);
    }

    /// Takes in what earlier columns have published. Returns whether they have all closed, so that
    /// nothing more can come.
    pub fn listen(&self, task: &mut Task) -> bool {
        let (cx, open) = (self.context(task), &mut task.open);
        let position = open.position;
        let class = self.classes[position.index().saturating_sub(1)];
        if !task.started {
            // With no replies made, there is no need for the batches of a column that has closed.
            while open.has_unsealed()
                && self.log(open.replies.first_unsealed()).progress().is_closed()
            {
                open.drop_earliest();
            }
            if !open.has_unsealed() {
                task.started = true;
                if position > Position::FIRST {
                    open.scan_from(&cx, cx.requests(position.previous()), class);
                }
            }
        }
        if !open.has_unsealed() {
            return true;
        }

        // Read first: once the column just before has closed, so have all the others.
        task.heard = self.log(position.previous()).progress();
        if task.heard == Progress::default() {
            return false;
        }
        task.started = true;
        for origin in open.replies.first_unsealed().up_to(position) {
            let log = self.log(origin);
            let progress = log.progress();
            for index in open.batches_from(origin).len()..progress.len() {
                open.receive(&cx, log.get(index), origin, class);
            }
            if origin == open.replies.first_unsealed() && progress.is_closed() {
                open.drop_earliest();
            }
        }
        !open.has_unsealed()
    }

    /// Publishes what the task has found, and says whether there was anything.
    pub fn publish(&self, task: &mut Task) -> bool {
        let open = &mut task.open;
        let Some(batch) = open.requests.publish(self.tables, &mut open.entries) else {
            return false;
        };
        self.log(open.position).publish(Arc::new(batch));
        task.quantum = task.quantum.saturating_mul(Tuning::QUANTUM_GROWTH);
        true
    }

    /// Seals a column that has heard, done and published everything.
    pub fn close(&self, task: &mut Task, meter: &mut Meter) -> Limited<Closed> {
        let position = task.open.position;
        let column = task.open.seal(self.tables, meter)?;
        meter.spend(0, column.bytes())?;
        let mut scans = self.job.purpose.is_search();
        let requests = SealedRequests { column: &column, position };
        for &terminal in self.tables.classes.get(self.classes[position.index()].index()) {
            requests.advance(self.tables, terminal, |_| scans = true);
        }
        self.columns.seal(position, column);
        if !scans {
            return Ok(Closed::Last(position));
        }
        if position.next().index() == self.classes.len() {
            return Ok(Closed::Last(position.next()));
        }
        // That log last served `position - width`, whose listeners have all closed.
        let later = position.index() + self.width;
        self.logs[later % self.logs.len()].reset();
        self.log(position).close();
        if later >= self.classes.len() {
            return Ok(Closed::Retired);
        }
        self.begin(task, Position::new(later));
        Ok(Closed::Reopened)
    }
}
