//! The solver for dense matrices, which reads them where they lie.
//!
//! | module | job |
//! | --- | --- |
//! | `lines`, `keys` | read any weight type and layout as integers that keep the order |
//! | `precision`, `terms` | choose the grid, and turn keys into gains |
//! | `small`, `large`, `pairing` | the two engines, and their answer |
//! | `attempt`, `cover`, `proof` | run one engine on one grid, and prove its answer |
//! | `workspace` | the loop that tries sides, engines and grids until the answer is optimal |

mod assigner;
mod attempt;
mod cover;
mod job;
mod keys;
mod large;
mod lines;
mod pairing;
mod precision;
mod proof;
mod small;
mod terms;
#[cfg(test)]
mod tests;
mod workspace;

use std::cell::Cell;

use mw_core::engine::{AnySolution, Grow, Limit, advise_huge_pages, vectorized};
use mw_core::{Assignment, Control, Error};
use mw_graph::{AnyMatrix, Cardinality, CostMatrix, Problem, Weight};

pub use assigner::Assigner;
use job::Job;
use workspace::Workspace;

/// A step on a listed entry takes about as long as this many entries of a row, which is read by SIMD.
const ENTRIES_PER_STEP: usize = 4;

/// Assigns each row to a column, or each column to a row if those are fewer, at the least cost.
///
/// An entry of `+inf` forbids its pair. [`solve_dense`] solves other problems, and an [`Assigner`]
/// is quicker on many small ones.
///
/// ```
/// use mw_bipartite::{CostMatrix, linear_sum_assignment};
///
/// let costs = CostMatrix::from_rows(&[[4, 1, 3], [2, 0, 5], [3, 2, 2]])?;
/// let best = linear_sum_assignment(&costs)?;
/// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 2)]);
/// assert_eq!(best.weight(), 5);
/// # Ok::<(), mw_bipartite::Error>(())
/// ```
///
/// # Errors
///
/// If an entry is NaN or `-inf`, and [`Error::Infeasible`] with a Hall violator if the forbidden
/// entries leave no such assignment.
pub fn linear_sum_assignment<W: Weight>(costs: &CostMatrix<W>) -> Result<Assignment<W>, Error> {
    solve_dense(costs, Problem::minimize().with_cardinality(Cardinality::Full), &Control::new())
}

/// Finds the best matching of a matrix's rows to its columns, and the dual that proves it.
///
/// After a matrix of at most 262,144 entries, the thread keeps the solver's memory for the next.
///
/// ```
/// use mw_bipartite::{Control, CostMatrix, Problem, solve_dense};
///
/// let scores = CostMatrix::from_rows(&[[0.9, 0.75], [0.5, -1.0], [-0.5, -0.25]])?;
/// let best = solve_dense(&scores, Problem::maximize(), &Control::new())?;
/// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
/// # Ok::<(), mw_bipartite::Error>(())
/// ```
///
/// # Errors
///
/// If an entry is NaN or the infinity that the objective seeks, [`Error::Infeasible`] with a Hall
/// violator if no matching has the cardinality asked for, and [`Error::Stopped`] as [`Control`]
/// describes.
pub fn solve_dense<W: Weight>(
    matrix: &CostMatrix<W>,
    problem: Problem,
    control: &Control,
) -> Result<Assignment<W>, Error> {
    Ok(Assignment::new(solve_matrix(matrix.into(), problem, None, control)?.typed(), matrix.rows()))
}

/// [`solve_dense`] for any layout and type of weights. With a limit the cardinality must be `Any`.
#[doc(hidden)]
pub fn solve_matrix(
    matrix: AnyMatrix,
    problem: Problem,
    limit: Option<Limit>,
    control: &Control,
) -> Result<AnySolution, Error> {
    /// Up to this many entries, allocating would be a good part of the solve.
    const FEW_ENTRIES: usize = 1 << 18;
    thread_local! {
        static SPARE: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
    }
    let job = &Job::new(matrix, problem);
    let is_few = job.lines.count.max(1) * job.lines.length <= FEW_ENTRIES;
    let spare = is_few.then(|| SPARE.try_with(Cell::take).ok().flatten());
    let mut workspace = spare.flatten().unwrap_or_default();
    let result = workspace.solve(job, limit, control);
    if is_few {
        // A thread that is ending keeps nothing.
        let _ = SPARE.try_with(|spare| spare.set(Some(workspace)));
    }
    result
}

/// Solves each matrix as [`solve_dense`] does, and returns the results in the same order.
///
/// The solves share their memory. With the `rayon` feature and [`Control::with_parallel`], they
/// are spread over the current thread pool.
pub fn solve_dense_batch<W: Weight>(
    matrices: &[CostMatrix<W>],
    problem: Problem,
    control: &Control,
) -> Vec<Result<Assignment<W>, Error>> {
    let jobs: Vec<_> = matrices.iter().map(|matrix| Job::new(matrix.into(), problem)).collect();
    let results = solve_all(&jobs, control).into_iter().zip(matrices);
    results.map(|(result, matrix)| Ok(Assignment::new(result?.typed(), matrix.rows()))).collect()
}

fn solve_all(jobs: &[Job], control: &Control) -> Vec<Result<AnySolution, Error>> {
    let solve = |workspace: &mut Workspace, job| workspace.solve(job, None, control);
    #[cfg(feature = "rayon")]
    if control.is_parallel() {
        use rayon::prelude::*;
        return jobs.par_iter().map_init(Workspace::default, solve).collect();
    }
    let mut workspace = Workspace::default();
    jobs.iter().map(|job| solve(&mut workspace, job)).collect()
}

/// [`vectorized`], for work on numbers of type `T`. Those of 128 bits gain nothing, so they are
/// compiled only once.
#[inline(always)]
fn vectorized_on<T, R>(work: impl FnOnce() -> R) -> R {
    if const { size_of::<T>() > 8 } { work() } else { vectorized(work) }
}

/// `COUNT`, as the length of a loop on numbers of type `T`. For those of 128 bits it is hidden from
/// the compiler, which would unroll the loop at length and to no gain.
#[inline(always)]
fn lanes<T, const COUNT: usize>() -> usize {
    if const { size_of::<T>() > 8 } { std::hint::black_box(COUNT).min(COUNT) } else { COUNT }
}

/// Makes `vector` hold `len` copies of `value`, in the memory that it has.
#[inline]
fn refill<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    make_room(vector, len);
    vector.resize(len, value);
}

/// Empties `vector`, and lets it grow to `len` without allocating.
#[inline]
fn make_room<T>(vector: &mut Vec<T>, len: usize) {
    vector.clear();
    if vector.capacity() < len {
        vector.make_room(len);
        advise_huge_pages(vector.spare_capacity_mut());
    }
}

/// [`make_room`] for a copy that only saves time. Says whether the system gave the memory.
fn try_make_room<T>(vector: &mut Vec<T>, len: usize) -> bool {
    vector.clear();
    let is_granted = vector.try_reserve_exact(len).is_ok();
    advise_huge_pages(vector.spare_capacity_mut());
    is_granted
}

/// Makes `vector` at least `len` long. What it holds means nothing.
#[inline]
fn grow<T: Clone + Default>(vector: &mut Vec<T>, len: usize) {
    if vector.len() < len {
        refill(vector, len, T::default());
    }
}
