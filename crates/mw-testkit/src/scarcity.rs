//! An allocator that refuses memory on request, to find the allocations that would abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use mw_core::Error;
use mw_graph::GraphError;

/// Smaller allocations are never refused. A test's input must make its arrays at least this large.
const LARGE_BYTES: usize = 1024;

thread_local! {
    /// How many large allocations this thread gets before one is refused.
    static GRANTS: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The `#[global_allocator]` of a test that calls [`with_each_refusal`].
#[derive(Debug)]
pub struct Scarce;

fn refuses(bytes: usize) -> bool {
    let count_down = || GRANTS.replace(GRANTS.get().and_then(|left| left.checked_sub(1)));
    bytes >= LARGE_BYTES && count_down() == Some(0)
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
