//! Arrays whose allocation may be refused, and hints that hide the cost of memory.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub use mw_graph::memory::{Gather, Grow, copied, guarded, make_sure_of, resize, zeros};

static HUGE_PAGES: LazyLock<AtomicBool> = LazyLock::new(|| {
    AtomicBool::new(std::env::var_os("MAXWEIGHT_HUGE_PAGES").is_none_or(|value| value != "0"))
});

/// Says whether the solvers of this process may ask for huge pages, from now on.
///
/// On Linux they call `madvise(MADV_HUGEPAGE)` on their own arrays of 2 MiB or more, which makes
/// large solves quicker and changes no result. Turn it off if a sandbox forbids that call, or if
/// the kernel's pauses to compact memory do harm. It starts on, unless the environment variable
/// `MAXWEIGHT_HUGE_PAGES` is `0`.
pub fn set_huge_pages(allowed: bool) {
    HUGE_PAGES.store(allowed, Ordering::Relaxed);
}

/// A vector of `len` copies of `value`, on huge pages where the system offers them.
///
/// Solvers jump about in their large arrays. With small pages they spend much of their time on
/// page faults and address translation.
pub fn filled<T: Clone>(len: usize, value: T) -> Vec<T> {
    let mut vector = reserved(len);
    vector.resize(len, value);
    vector
}

/// An empty vector with room for `capacity` items, on the pages that [`filled`] uses.
pub fn reserved<T>(capacity: usize) -> Vec<T> {
    let mut vector = mw_graph::memory::reserved(capacity);
    advise_huge_pages(vector.spare_capacity_mut());
    vector
}

/// Asks for huge pages under `memory`, where the system offers them and the user allows them.
#[cfg(target_os = "linux")]
pub fn advise_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let len = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 && HUGE_PAGES.load(Ordering::Relaxed) {
        // SAFETY: the range lies inside `memory`, and this advice changes neither its contents nor
        // its protection. A refusal is harmless.
        unsafe { libc::madvise(start.add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

/// Asks for huge pages under `memory`, where the system offers them and the user allows them.
#[cfg(not(target_os = "linux"))]
pub fn advise_huge_pages<T>(_memory: &mut [T]) {}

/// Asks the processor to start loading `slice[index]`. An index out of range is harmless.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    request::<T, false>(slice, index);
}

/// As [`prefetch`], for data that is read once and should not push other data out of the cache.
#[inline(always)]
pub fn prefetch_once<T>(slice: &[T], index: usize) {
    request::<T, true>(slice, index);
}

#[inline(always)]
fn request<T, const ONCE: bool>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch accesses no memory and cannot fault, and every x86-64 has SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_NTA, _MM_HINT_T0, _mm_prefetch};
        if ONCE {
            _mm_prefetch::<_MM_HINT_NTA>(address.cast());
        } else {
            _mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
