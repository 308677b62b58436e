//! How often a measurement is repeated. The rule is the same for us and for the peers.

use std::time::Instant;

use anyhow::Result;

/// Every time is the least of this many runs, however long they take. So each side has the same
/// chances to meet a warm cache and a quiet machine.
pub(crate) const RUNS: usize = 3;

/// The least seconds that `work` takes, and its last result.
pub(crate) fn best_of<T>(mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let mut run = || {
        let start = Instant::now();
        work().map(|result| (start.elapsed().as_secs_f64(), result))
    };
    let mut least = f64::INFINITY;
    for _ in 1..RUNS {
        // Each result is dropped before the next run, so that repeats add nothing to the peak memory.
        least = least.min(run()?.0);
    }
    let (seconds, result) = run()?;
    Ok((least.min(seconds), result))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_work_is_repeated_and_its_last_result_kept() {
        let mut runs = 1..;
        assert_eq!(best_of(|| Ok(runs.next())).unwrap().1, Some(RUNS));
    }
}
