//! The dense solver when the system refuses memory.

use mw_core::engine::Limit;
use mw_core::{Control, Error, Solution};
use mw_graph::{Cardinality, CostMatrix, Objective, Problem, StridedMatrix};
use mw_testkit::{Rng, Scarce, TWO_SIDED_PROBLEMS, assert_optimal, for_seeds, with_each_refusal};

use super::kinds::{Costs, PLANE, PRODUCTS};
use super::{Job, Workspace};
use crate::dense::Assigner;

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

fn solve(job: &Job, limit: Option<Limit>) -> Result<Solution<f64>, Error> {
    Workspace::default().solve(job, limit, &Control::new()).map(|best| best.typed())
}

#[test]
fn a_refusal_is_an_error_or_changes_nothing() {
    for_seeds(12, |rng| {
        let mut sides = [rng.pick(&[20, 260]), 260];
        rng.shuffle(&mut sides);
        let Costs { rows, columns, entries } = Costs::any(rng, sides);
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let problem =
            Problem::new(Objective::Minimize, rng.pick(&TWO_SIDED_PROBLEMS[2..]).cardinality());
        let (problem, limit) = match rng.chance(0.3) {
            true => Limit::problem(rng.pick(&entries).into(), Objective::Minimize, false).unwrap(),
            false => (problem, None),
        };
        let job = &Job { is_small: rng.chance(0.3), ..Job::new((&matrix).into(), problem) };
        let solve = || solve(job, limit);
        let expected = solve();
        with_each_refusal(solve, |result| assert_eq!(result, expected));
    });
}

#[test]
fn a_hard_matrix_is_solved_alike_without_its_copies() {
    let Costs { entries, .. } = Costs::new(&mut Rng::new(1), [390, 391], [390, 391], PRODUCTS);
    let by_columns: Vec<_> = (0..390 * 391).map(|id| entries[id % 390 * 391 + id / 390]).collect();
    let problem = Problem::minimize().with_cardinality(Cardinality::Full);
    // The copy in 32 bits, and that of rows that lie across the memory.
    for (entries, strides, copies) in [(&entries, [391, 1], 1), (&by_columns, [1, 390], 2)] {
        let matrix = StridedMatrix::new(390, 391, entries, 0, strides).unwrap();
        let job = &Job::new((&matrix).into(), problem);
        let solve = || solve(job, None);
        let expected = solve();
        assert_optimal(&matrix, problem, &expected);
        assert_eq!(with_each_refusal(solve, |result| assert_eq!(result, expected)), copies);
    }
}

#[test]
fn an_assigner_works_after_a_refusal() {
    let mut costs = Costs::new(&mut Rng::new(1), [390; 2], [390; 2], PLANE);
    costs.replace(f64::INFINITY, |_, _, cost| cost > 0.04);
    let matrix = CostMatrix::new(390, 390, &costs.entries).unwrap();
    let assigner = &std::cell::RefCell::new(Assigner::new());
    let solve =
        || assigner.borrow_mut().solve(&matrix, Problem::minimize()).map(|best| best.weight());
    let expected = solve();
    let twice = || {
        assigner.take();
        Ok([solve(), solve()])
    };
    // Only one allocation is refused, so one of two solves in a row must succeed.
    with_each_refusal(twice, |results| assert!(results.unwrap().contains(&expected)));
}

#[test]
fn the_scaling_algorithm_may_run_out_of_memory_too() {
    let entries = mw_testkit::positive_integers(&mut Rng::new(1), 8 * 600);
    let (matrix, problem) = (CostMatrix::new(600, 8, &entries).unwrap(), Problem::minimize());
    let job = &Job { budget: |_, _, _| 0, ..Job::new((&matrix).into(), problem) };
    let solve = || Workspace::default().solve(job, None, &Control::new());
    with_each_refusal(
        || solve().map(|best| best.typed()),
        |result| assert_optimal(&matrix, problem, &result),
    );
}
