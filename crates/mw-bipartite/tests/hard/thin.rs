//! Long, thin graphs, along which the duals must change from end to end.

use mw_bipartite::{BipartiteGraph, Cardinality, Control, Instance, Method, Problem, solve};
use mw_testkit::{Rng, TWO_SIDED_PROBLEMS, assert_optimal, for_seeds};

const CHEAPEST: Problem = Problem::minimize().with_cardinality(Cardinality::Perfect);

/// The pairs whose ranks differ by at most `reach`.
fn band(side: usize, reach: usize) -> impl Iterator<Item = (usize, usize)> {
    let near = move |row: usize| row.saturating_sub(reach)..side.min(row + reach + 1);
    (0..side).flat_map(move |row| near(row).map(move |column| (row, column)))
}

fn sorted_scores(side: usize, top: i64, rng: &mut Rng) -> Vec<i64> {
    let mut scores: Vec<i64> = (0..side).map(|_| rng.range(0..=top)).collect();
    scores.sort_unstable();
    scores
}

fn permutation(side: usize, rng: &mut Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..side).collect();
    order.sort_by_cached_key(|_| rng.bits());
    order
}

/// Two sorted lists of scores in a band, at the cost of their difference, under new numbers.
fn scores(side: usize, reach: usize, rng: &mut Rng) -> BipartiteGraph<i64> {
    let [left, right] = [(); 2].map(|()| sorted_scores(side, 100_000_000, rng));
    let [rows, columns] = [(); 2].map(|()| permutation(side, rng));
    let edges = band(side, reach).map(|(i, j)| (rows[i], columns[j], (left[i] - right[j]).abs()));
    BipartiteGraph::new(side, side, edges).unwrap()
}

/// The steps for each edge that a proven optimum takes.
fn passes(graph: &BipartiteGraph<i64>, problem: Problem) -> f64 {
    let control = Control::new().with_step_budget(usize::MAX);
    assert_optimal(graph, problem, &solve(graph, problem, &control));
    control.steps() as f64 / graph.edge_count() as f64
}

#[test]
fn four_times_the_band_takes_at_most_six_times_the_steps() {
    for reach in [3, 10] {
        let mean = |side| {
            let draw = |seed| passes(&scores(side, reach, &mut Rng::new(seed)), CHEAPEST);
            (0..4).map(draw).sum::<f64>() / 4.0
        };
        let (short, long) = (mean(3_000), mean(12_000));
        assert!(long <= 1.5 * short && long <= 80.0, "{short} and {long} passes at reach {reach}");
    }
}

#[test]
fn a_slope_along_a_band_takes_a_few_passes() {
    let side = 10_000;
    let slope =
        band(side, 5).map(|(row, column)| (row, column, 500 * (1 + row.max(column) as i64)));
    let graph = BipartiteGraph::new(side, side, slope).unwrap();
    for problem in [Problem::maximize(), CHEAPEST] {
        let taken = passes(&graph, problem);
        assert!(taken <= 20.0, "{taken} passes for {problem:?}");
    }
}

/// Every perfect matching costs the same, but for noise, so no phase of an auction settles anything.
#[test]
fn sums_of_vertex_values_on_a_band_take_no_phase_for_every_few_bits() {
    let (rng, side) = (&mut Rng::new(2), 8_000);
    let worth: Vec<i64> = (0..2 * side).map(|_| rng.range(0..=1 << 30)).collect();
    let sums = band(side, 4).map(|(i, j)| (i, j, worth[i] + worth[side + j] + rng.range(0..=1)));
    let taken = passes(&BipartiteGraph::new(side, side, sums).unwrap(), CHEAPEST);
    assert!(taken <= 160.0, "{taken} passes");
}

/// Short searches leave a free vertex in each line of the grid, far from any other.
#[test]
fn a_grid_of_equal_weights_needs_no_descent_of_epsilon() {
    let width = 120;
    let points = (0..width * width).filter(|point| (point % width + point / width) % 2 == 0);
    let edges = points.flat_map(|point: usize| {
        let (x, y) = (point % width, point / width);
        let around = [(x, y.wrapping_sub(1)), (x.wrapping_sub(1), y), (x + 1, y), (x, y + 1)];
        let inside = around.into_iter().filter(|&(x, y)| x < width && y < width);
        inside.map(move |(x, y)| (point / 2, (y * width + x) / 2, 1_000_000))
    });
    let taken = passes(&BipartiteGraph::from_edges(edges).unwrap(), CHEAPEST);
    assert!(taken <= 40.0, "{taken} passes");
}

/// The duals climb with the scores, so they outgrow the integers that the costs fit in.
#[test]
fn bands_with_gaps_and_parallel_edges_are_proven_in_every_width() {
    for_seeds(150, |rng| {
        let (side, reach) = (rng.pick(&[40, 200, 900]), rng.pick(&[1, 2, 5]));
        let top = rng.pick(&[30, 1 << 22, 1 << 28, 1 << 60]);
        let [left, right] = [(); 2].map(|()| sorted_scores(side, top, rng));
        let (dropped, noise) = (rng.pick(&[0.0, 0.0, 0.1, 0.4]), rng.pick(&[0, 1, top / 1000]));
        let (rows, keeps_diagonal) = (side - rng.pick(&[0, 0, 1, 9]), rng.chance(0.8));
        let mut edges = Vec::new();
        for (i, j) in band(side, reach).filter(|&(row, _)| row < rows) {
            let is_kept = (i == j && keeps_diagonal) || !rng.chance(dropped);
            for _ in 0..usize::from(is_kept) + usize::from(rng.chance(0.05)) {
                edges.push((i, j, (left[i] - right[j]).abs() + rng.range(0..=noise)));
            }
        }
        let graph = BipartiteGraph::new(rows, side, edges).unwrap();
        for problem in TWO_SIDED_PROBLEMS {
            assert_optimal(&graph, problem, &solve(&graph, problem, &Control::new()));
        }
    });
}

#[test]
fn an_auction_is_reported_only_if_one_was_held() {
    let method =
        |graph: &BipartiteGraph<i64>| solve(graph, CHEAPEST, &Control::new()).unwrap().method();
    let (rng, side) = (&mut Rng::new(1), 5_000);
    let small = BipartiteGraph::from_edges([(0, 0, 4), (0, 1, 6), (1, 0, 5), (1, 1, 9)]).unwrap();
    assert_eq!(method(&small), Method::ShortestPath);
    let ends = super::expander(rng);
    let wide = ends.into_iter().map(|(row, column)| (row, column, rng.range(1..=1 << 20)));
    assert_eq!(method(&BipartiteGraph::from_edges(wide).unwrap()), Method::Auction);
    assert_eq!(method(&scores(side, 3, rng)), Method::ShortestPath);
}
