//! Where threaded work runs.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Arc, LazyLock, OnceLock};

/// The caller's rayon pool, or a pool of our own that starts when it is first needed.
#[derive(Debug, Default)]
pub(crate) struct Threads {
    /// 0 for the pool that the call is made in or, outside any, a thread for each core. Rayon's global
    /// pool is not used from outside: it may be busy with other work, and panics if it cannot start.
    count: usize,
    is_chosen: bool,
    /// Clones share it. Most parsers never use or share one, and allocate nothing for it.
    pool: OnceLock<Arc<OnceLock<Option<ThreadPool>>>>,
}

impl Threads {
    /// More threads than this only contend.
    const MOST: usize = 1024;

    /// The threads that a user chose.
    pub fn new(count: usize) -> Self {
        Self { count: count.min(Self::MOST), is_chosen: true, pool: OnceLock::new() }
    }

    /// Whether a user chose them. If not, they are used only where they pay.
    pub fn is_chosen(&self) -> bool {
        self.is_chosen
    }

    /// Whether there may be more than one thread. Starts none.
    pub fn may_be_many(&self) -> bool {
        self.count != 1
    }

    /// How many there are, or would be. Starts none.
    pub fn count(&self) -> usize {
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        match self.count {
            0 if rayon::current_thread_index().is_some() => rayon::current_num_threads(),
            0 => *CORES,
            count => count,
        }
    }

    /// Runs `work` in the pool, with the number of threads it may use: 1 if the system will not
    /// start any.
    pub fn install<R: Send>(&self, work: impl FnOnce(usize) -> R + Send) -> R {
        let build = || ThreadPoolBuilder::new().num_threads(self.count()).build().ok();
        match self.count {
            0 if rayon::current_thread_index().is_some() => work(rayon::current_num_threads()),
            1 => work(1),
            _ => match self.pool().get_or_init(build) {
                Some(pool) => pool.install(|| work(pool.current_num_threads())),
                None => work(1),
            },
        }
    }

    /// The same, but `None` rather than run `work` on one thread, where there may be no pool.
    pub fn share<R: Send>(&self, work: impl FnOnce(usize) -> R + Send) -> Option<R> {
        self.install(|count| (count > 1).then(|| work(count)))
    }

    fn pool(&self) -> &Arc<OnceLock<Option<ThreadPool>>> {
        self.pool.get_or_init(Arc::default)
    }
}

impl Clone for Threads {
    fn clone(&self) -> Self {
        Self { pool: Arc::clone(self.pool()).into(), ..*self }
    }
}
