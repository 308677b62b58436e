//! Where a solve runs.

#[cfg(feature = "rayon")]
pub(crate) use pooled::{Threads, map_all};
#[cfg(not(feature = "rayon"))]
pub(crate) use single::{Threads, map_all};

#[cfg(feature = "rayon")]
mod pooled {
    use std::sync::{Arc, OnceLock};

    use rayon::prelude::*;
    use rayon::{ThreadPool, ThreadPoolBuilder};

    #[derive(Clone, Debug)]
    pub(crate) enum Threads {
        One,
        CurrentPool,
        /// Started by the first solve, and shared by the solver's clones. If the system refuses
        /// the threads there is no pool, and one thread gives the same result.
        OwnPool(usize, Arc<OnceLock<Option<ThreadPool>>>),
    }

    impl Threads {
        pub(crate) fn new(count: usize) -> Self {
            match count {
                0 => Threads::CurrentPool,
                1 => Threads::One,
                _ => Threads::OwnPool(count, Arc::default()),
            }
        }

        /// Calls `work` with whether it may use the pool that is then current.
        pub(crate) fn run<T: Send>(&self, work: impl FnOnce(bool) -> T + Send) -> T {
            match self {
                Threads::One => work(false),
                Threads::CurrentPool => work(true),
                Threads::OwnPool(count, pool) => match pool.get_or_init(|| start(*count)) {
                    Some(pool) => pool.install(|| work(true)),
                    None => work(false),
                },
            }
        }
    }

    /// The results of `work` for each index below `count`, from the current pool if `parallel`.
    pub(crate) fn map_all<T: Send>(
        count: usize,
        parallel: bool,
        work: impl Fn(usize) -> T + Send + Sync,
    ) -> Vec<T> {
        if parallel {
            (0..count).into_par_iter().map(work).collect()
        } else {
            (0..count).map(work).collect()
        }
    }

    fn start(count: usize) -> Option<ThreadPool> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        ThreadPoolBuilder::new().num_threads(count.min(cores)).build().ok()
    }
}

#[cfg(not(feature = "rayon"))]
mod single {
    pub(crate) fn map_all<T>(count: usize, _: bool, work: impl Fn(usize) -> T) -> Vec<T> {
        (0..count).map(work).collect()
    }

    #[derive(Clone, Debug)]
    pub(crate) struct Threads;

    impl Threads {
        pub(crate) fn new(_count: usize) -> Self {
            Threads
        }

        pub(crate) fn run<T>(&self, work: impl FnOnce(bool) -> T) -> T {
            work(false)
        }
    }
}
