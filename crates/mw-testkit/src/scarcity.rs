//! An allocator that refuses memory on request, to find the allocations that would abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use mw_core::Error;
use mw_graph::GraphError;

use crate::Rng;

/// Smaller allocations are never refused. A test's input must make its arrays at least this large.
const LARGE_BYTES: usize = 1024;

thread_local! {
    /// How many large allocations this thread gets before one is refused.
    static GRANTS: Cell<Option<usize>> = const { Cell::new(None) };
    /// The size of this thread's last allocation, and whether that has been given back.
    static LAST: Cell<(usize, bool)> = const { Cell::new((0, false)) };
}

/// The `#[global_allocator]` of a test that calls [`with_each_refusal`].
#[derive(Debug)]
pub struct Scarce;

fn refuses(bytes: usize) -> bool {
    let count_down = || GRANTS.replace(GRANTS.get().and_then(|left| left.checked_sub(1)));
    // What a trial allocation has just given back is still there.
    let (last, is_back) = LAST.replace((bytes, false));
    bytes >= LARGE_BYTES && !(is_back && bytes < last) && count_down() == Some(0)
}

// SAFETY: every call fails, or goes on to the system's allocator unchanged.
#[allow(unsafe_code, reason = "an allocator cannot do without")]
unsafe impl GlobalAlloc for Scarce {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` asks for.
        if refuses(layout.size()) { null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if size > layout.size() && refuses(size) {
            return null_mut();
        }
        // SAFETY: as in `alloc`, and `memory` came from `System`.
        unsafe { System.realloc(memory, layout, size) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        LAST.set((LAST.get().0, LAST.get().0 == layout.size()));
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// Calls `solve` with its first large allocation on this thread refused, then with its second, and
/// so on until it gets them all. `check` sees each result that is not an error about memory.
/// Returns how many refusals `solve` got over.
///
/// An allocation that cannot fail aborts the test, and `RUST_BACKTRACE=1` shows where it is.
///
/// # Panics
///
/// If nothing was refused, or if `solve` reports a refusal that did not happen.
pub fn with_each_refusal<T>(
    mut solve: impl FnMut() -> Result<T, Error>,
    mut check: impl FnMut(Result<T, Error>),
) -> usize {
    let (mut grants, mut survived) = (0, 0);
    loop {
        GRANTS.set(Some(grants));
        let result = solve();
        let was_refused = GRANTS.take().is_none();
        match result {
            Err(Error::Graph(
                GraphError::AllocationRefused { .. } | GraphError::OutOfMemory { .. },
            )) => assert!(was_refused, "an error about memory, though all was granted"),
            result => {
                survived += usize::from(was_refused);
                check(result);
            }
        }
        if !was_refused {
            assert!(grants > 0, "the input is too small, or the allocator is not `Scarce`");
            return survived;
        }
        grants += 1;
    }
}

/// A graph whose arrays are large enough to be refused: random edges, odd cycles, a long path or a
/// hub, with tied, distinct or huge weights. Both ends of each edge are below `count`.
pub fn scarce_edges(rng: &mut Rng, count: usize) -> Vec<(usize, usize, f64)> {
    let (shape, weights) = (rng.below(4), rng.below(4));
    let edge = |id: usize| {
        let (u, anywhere) = (id % count, rng.below(count));
        let v = match shape {
            0 => anywhere,
            1 => (u + 1 + id / count) % count,
            2 => (u + id / count % 2) % count,
            _ => anywhere % (1 + count / 3),
        };
        let weight = match weights {
            0 => rng.range(1..=2) as f64,
            1 => (u + v) as f64,
            2 => rng.unit() - 0.1,
            _ => rng.unit() + f64::from(rng.chance(0.5)) * 1e18,
        };
        (u, v, weight)
    };
    (0..3 * count).map(edge).collect()
}
