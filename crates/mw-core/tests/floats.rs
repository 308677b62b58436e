//! The passes of `solve_exactly`, driven by a textbook assignment solver.

use mw_core::engine::{AnySolution, GainRange, Grid, solve_exactly};
use mw_core::{Error, Method, Solution, Stop};
use mw_graph::{
    AnyGraph, Cardinality, Certificate, CostMatrix, Instance, Matching, Objective, Problem, Weights,
};
use mw_testkit::{Rng, assert_optimal, assert_sound, brute_force, extreme_floats, for_seeds};

const CHEAPEST: Problem = Problem::new(Objective::Minimize, Cardinality::Perfect);
const HEAVIEST: Problem = Problem::new(Objective::Maximize, Cardinality::Perfect);
const FAST_BITS: u32 = 52;

/// The Hungarian method on a square matrix of finite weights.
fn hungarian(matrix: &CostMatrix<f64>, problem: Problem, grid: &Grid) -> Solution<f64> {
    let n = matrix.rows();
    let gains: Vec<i128> = matrix.weights().iter().map(|&w| grid.gain(w).unwrap()).collect();
    let (mut duals, mut row_of) = (vec![0; 2 * n], vec![None; n]);
    for root in 0..n {
        // Each reached row and column, with the column that led to it.
        let (mut rows, mut reached) = (vec![(root, None)], vec![None; n]);
        let mut end = loop {
            let options = rows.iter().flat_map(|&row| (0..n).map(move |column| (row, column)));
            let (slack, column, via) = (options.filter(|&(_, column)| reached[column].is_none()))
                .map(|((r, via), c)| (duals[r] + duals[n + c] - gains[r * n + c], c, via))
                .min()
                .unwrap();
            rows.iter().for_each(|&(row, _)| duals[row] -= slack);
            (0..n).filter(|&c| reached[c].is_some()).for_each(|c| duals[n + c] += slack);
            reached[column] = Some(via);
            let Some(row) = row_of[column] else { break column };
            rows.push((row, Some(column)));
        };
        while let Some(via) = reached[end].unwrap() {
            (row_of[end], end) = (row_of[via], via);
        }
        row_of[end] = Some(root);
    }
    let edges = (0..n).map(|column| row_of[column].unwrap() * n + column);
    let matching = Matching::from_edge_ids(matrix, edges).unwrap();
    let certificate = Certificate::new(problem, grid.exponent(), duals);
    Solution::new(matrix, matching, certificate, Method::ShortestPath)
}

/// `solve_exactly` on the graph of all entries.
fn refine(
    matrix: &CostMatrix<f64>,
    problem: Problem,
    mut solve: impl FnMut(&Grid) -> Result<Solution<f64>, Error>,
) -> Result<Solution<f64>, Error> {
    let ends: &Vec<_> = &matrix.edges().map(|edge| [edge.u as u32, edge.v as u32]).collect();
    let (rows, weights) = (Some(matrix.rows()), Weights::F64(matrix.weights()));
    let graph = &AnyGraph { vertex_count: matrix.vertex_count(), rows, ends, weights };
    let range = GainRange::of_graph(graph, problem.objective())?;
    let solver = &mut |grid: &Grid| solve(grid).map(AnySolution::from);
    solve_exactly(graph, problem, range, FAST_BITS, solver).map(AnySolution::typed)
}

/// The answer, and the bits of each pass.
fn solve(matrix: &CostMatrix<f64>, problem: Problem) -> (Solution<f64>, Vec<u32>) {
    let mut passes = Vec::new();
    let solution = refine(matrix, problem, |grid| {
        passes.push(grid.bits());
        Ok(hungarian(matrix, problem, grid))
    });
    (solution.unwrap(), passes)
}

fn square(entries: &[f64]) -> CostMatrix<'_, f64> {
    CostMatrix::new(entries.len().isqrt(), entries.len().isqrt(), entries).unwrap()
}

/// 36 entries: uniform ones, and a share of those that `huge` draws.
fn entries(rng: &mut Rng, share: f64, huge: impl Fn(&mut Rng) -> f64) -> Vec<f64> {
    (0..36).map(|_| if rng.chance(share) { huge(rng) } else { rng.unit() }).collect()
}

fn sorted_weights(matrix: &CostMatrix<f64>, matching: &Matching) -> Vec<f64> {
    let mut weights: Vec<_> = matching.pairs().map(|pair| matrix.weights()[pair.edge]).collect();
    weights.sort_by(f64::total_cmp);
    weights
}

#[track_caller]
fn assert_truly_best(matrix: &CostMatrix<f64>, problem: Problem, solution: &Solution<f64>) {
    let best = brute_force(matrix, problem).unwrap();
    assert_eq!(sorted_weights(matrix, solution.matching()), sorted_weights(matrix, &best));
}

#[test]
fn ordinary_input_takes_one_pass() {
    for_seeds(200, |rng| {
        let scale = rng.pick(&[1e-200, 1.0, 1e9, 1e300]);
        let mut entries = entries(rng, 0.0, Rng::unit);
        entries.iter_mut().for_each(|entry| *entry *= scale);
        for problem in [CHEAPEST, HEAVIEST] {
            let (solution, passes) = solve(&square(&entries), problem);
            assert_eq!(passes, [FAST_BITS]);
            assert_optimal(&square(&entries), problem, &Ok(solution));
        }
    });
    let noise_near_zero = [1e-17, 0.9, 0.8, 0.3];
    assert_eq!(solve(&square(&noise_near_zero), CHEAPEST).1, [FAST_BITS]);
}

#[test]
fn huge_weights_do_not_blur_the_others_even_when_they_must_be_used() {
    let mut forced = 0;
    for_seeds(600, |rng| {
        let (huge, share) = (rng.pick(&[1e9, 1e18, 1e100, f64::MAX]), rng.pick(&[0.3, 0.7]));
        let entries = entries(rng, share, |_| huge);
        let matrix = square(&entries);
        for problem in [CHEAPEST, HEAVIEST] {
            let (solution, passes) = solve(&matrix, problem);
            assert!(passes.len() <= 4, "{passes:?}");
            assert_truly_best(&matrix, problem, &solution);
            forced += usize::from(problem == CHEAPEST && solution.weight() >= huge);
            assert_optimal(&matrix, problem, &Ok(solution));
        }
    });
    assert!((100..500).contains(&forced), "{forced}");
}

#[test]
fn huge_weights_that_differ_are_told_apart() {
    for_seeds(300, |rng| {
        let entries = match rng.below(2) {
            0 => entries(rng, 0.75, |rng| 1e12 + 1e3 * rng.unit()),
            _ => entries(rng, 0.75, |rng| rng.pick(&[1e18, f64::MAX])),
        };
        let matrix = square(&entries);
        let (solution, _) = solve(&matrix, CHEAPEST);
        if solution.weight() < f64::MAX {
            assert_truly_best(&matrix, CHEAPEST, &solution);
        }
        assert_optimal(&matrix, CHEAPEST, &Ok(solution));
    });
}

#[test]
fn costs_of_any_exponents_are_solved() {
    for_seeds(1500, |rng| {
        let costs: Vec<f64> = extreme_floats(rng, 25).into_iter().map(f64::abs).collect();
        for problem in [CHEAPEST, HEAVIEST] {
            assert_optimal(&square(&costs), problem, &Ok(solve(&square(&costs), problem).0));
        }
    });
}

#[test]
fn weights_of_any_signs_and_exponents_get_an_honest_answer() {
    for_seeds(1500, |rng| {
        let weights = extreme_floats(rng, 16);
        for problem in [CHEAPEST, HEAVIEST] {
            assert_sound(&square(&weights), problem, &Ok(solve(&square(&weights), problem).0));
        }
    });
}

#[test]
fn a_gap_that_no_grid_closes_is_not_called_optimal() {
    // The 1e300 comes only with a greater loss. A dual would need both its size and that of 0.1.
    let entries = [[1e300, 0.3, 0.1], [0.1, -2e300, -2e300], [0.2, -2e300, 0.15]];
    let matrix = CostMatrix::from_rows(&entries).unwrap();
    let (solution, _) = solve(&matrix, HEAVIEST);
    assert!(!solution.is_optimal());
    assert_truly_best(&matrix, HEAVIEST, &solution);
    assert_sound(&matrix, HEAVIEST, &Ok(solution));
}

#[test]
fn a_stop_in_a_later_pass_keeps_the_earlier_answer() {
    let matrix = square(&[0.3, 0.1, 1e30, 0.1, 0.3, 1e30, 1e30, 1e30, 0.2]);
    for as_error in [true, false] {
        let mut first = None;
        let kept = refine(&matrix, CHEAPEST, |grid| {
            let solution = hungarian(&matrix, CHEAPEST, grid);
            match first {
                None => Ok(first.insert(solution).clone()),
                Some(_) if as_error => Err(Error::Stopped(Stop::OutOfTime)),
                Some(_) => Ok(solution.with_stop(Stop::OutOfTime)),
            }
        });
        assert_eq!(kept, Ok(first.unwrap().with_stop(Stop::OutOfTime)));
        assert!(!assert_sound(&matrix, CHEAPEST, &kept).unwrap().is_optimal());
    }
}

#[test]
fn whole_floats_take_one_pass_on_the_grid_of_integers() {
    // Within the tolerance, either diagonal would pass for optimal.
    let big = 2_f64.powi(53);
    let entries = [big, big - 1.0, big - 2.0, big - 1.0];
    let matrix = square(&entries);
    let mut exponents = Vec::new();
    let best = refine(&matrix, CHEAPEST, |grid| {
        exponents.push(grid.exponent());
        Ok(hungarian(&matrix, CHEAPEST, grid))
    });
    assert_eq!(sorted_weights(&matrix, best.unwrap().matching()), [big - 2.0, big - 1.0]);
    assert_eq!(exponents, [0]);
}
