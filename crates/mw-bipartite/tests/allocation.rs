//! A warm [`Assigner`] does not allocate.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use mw_bipartite::{Assigner, Cardinality, CostMatrix, Objective, Problem, Weight};
use mw_testkit::Rng;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are those that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: `memory` came from `System`, with this layout.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Solves one problem of each kind on the matrix, and returns the number of allocations.
fn allocations<W: Weight>(assigner: &mut Assigner<W>, matrix: &CostMatrix<W>, limit: W) -> usize {
    let before = ALLOCATIONS.get();
    let full = Problem::minimize().with_cardinality(Cardinality::Full);
    for problem in [full, Problem::minimize(), Problem::maximize()] {
        assert!(assigner.solve(matrix, problem).unwrap().is_optimal());
    }
    assert!(assigner.solve_with_limit(matrix, Objective::Minimize, limit).unwrap().is_optimal());
    ALLOCATIONS.get() - before
}

/// Warms up on one square matrix, then solves others of many shapes: distances, in thousandths.
fn check<W: Weight>(side: usize, least_side: usize, frames: usize, weight: impl Fn(f64) -> W) {
    let (rng, mut assigner) = (&mut Rng::new(side as u64), Assigner::new());
    for frame in 0..frames {
        let mut draw = || least_side + rng.below(side - least_side + 1);
        let (rows, columns) = if frame == 0 { (side, side) } else { (draw(), draw()) };
        let points: Vec<[f64; 4]> =
            (0..side).map(|_| [(); 4].map(|()| rng.range(0..=999) as f64)).collect();
        let distance = |id: usize| {
            let ([a, b, ..], [.., c, d]) = (points[id / columns], points[id % columns]);
            weight((a - c).hypot(b - d))
        };
        let entries: Vec<W> = (0..rows * columns).map(distance).collect();
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let count = allocations(&mut assigner, &matrix, weight(100.0));
        assert_eq!(count == 0, frame > 0, "{count} in frame {frame}, {rows} by {columns}");
    }
}

#[test]
fn small_problems_allocate_only_at_first() {
    check(40, 0, 200, |distance| distance);
    check(40, 0, 200, |distance| distance as f32);
    check(40, 0, 200, |distance| distance as u16);
}

#[test]
fn large_problems_allocate_only_at_first() {
    check(440, 400, 6, |distance| distance);
    check(440, 400, 6, |distance| distance as i32);
}

#[test]
fn huge_costs_of_two_sizes_allocate_only_at_first() {
    for (side, frames) in [(40, 50), (400, 3)] {
        let (rng, mut assigner) = (&mut Rng::new(3), Assigner::new());
        for frame in 0..frames {
            // The first rows have only huge costs, so each solve takes several passes.
            let cost = |id: usize| match rng.below(10) {
                0 if id >= 3 * side => rng.unit(),
                _ if id >= side && rng.chance(0.5) => 1e9,
                _ => 1e18,
            };
            let entries: Vec<f64> = (0..side * side).map(cost).collect();
            let matrix = CostMatrix::new(side, side, &entries).unwrap();
            let count = allocations(&mut assigner, &matrix, 2e18);
            assert_eq!(count == 0, frame > 0, "{count} in frame {frame}, {side} rows");
        }
    }
}
