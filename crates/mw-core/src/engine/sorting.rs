//! The sorts and selections of all solvers.
//!
//! The standard library's are compiled anew for each type and each comparison, at a fifth of a
//! second apiece. So a solver states its order as keys, and calls these.

use super::Int;

/// Sorts ids.
#[inline(never)]
pub fn sort_ids(ids: &mut [u32]) {
    ids.sort_unstable();
}

/// Sorts pairs of a key and an id.
#[inline(never)]
pub fn sort_keyed(pairs: &mut [(i128, u32)]) {
    pairs.sort_unstable();
}

/// Puts the pair of this `rank` in its sorted place, with all lesser ones before it, and returns
/// its key.
///
/// # Panics
///
/// If there are no more than `rank` pairs.
#[inline]
pub fn select_keyed<I: Int>(pairs: &mut [(I, u32)], rank: usize) -> I {
    I::select(pairs, rank);
    pairs[rank].0
}
