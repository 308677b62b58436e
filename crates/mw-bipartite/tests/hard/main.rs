//! Inputs on which a plain auction or plain shortest paths collapse, and floats of mixed sizes.

mod thin;

use mw_bipartite::{
    Assignment, BipartiteGraph, Cardinality, Control, CostMatrix, Instance, Method, Objective,
    Problem, Weight, solve, solve_dense,
};
use mw_testkit::{
    Rng, TWO_SIDED_PROBLEMS, assert_optimal, assert_proven, for_seeds, random_bipartite,
    random_matrix,
};

const SIDE: usize = 10_000;

/// Both problems are solved in at most `passes` passes over the edges.
#[track_caller]
fn assert_within<W: Weight>(passes: usize, edges: impl IntoIterator<Item = (usize, usize, W)>) {
    let graph = BipartiteGraph::new(SIDE, SIDE, edges).unwrap();
    for problem in [Problem::maximize(), Problem::minimize().with_cardinality(Cardinality::Perfect)]
    {
        let control = Control::new().with_step_budget(usize::MAX);
        let result = solve(&graph, problem, &control);
        assert_proven(&graph, problem, &result);
        assert!(result.iter().all(|best| best.is_optimal() && best.method() != Method::Scaling));
        let taken = control.steps() / (SIDE + graph.edge_count());
        assert!(taken <= passes, "{taken} passes for {problem:?}");
    }
}

/// Five columns for each row, of which one is its own.
fn expander(rng: &mut Rng) -> Vec<(usize, usize)> {
    (0..5 * SIDE).map(|id| (id / 5, if id % 5 == 0 { id / 5 } else { rng.below(SIDE) })).collect()
}

#[test]
fn paths_take_a_few_passes() {
    let rng = &mut Rng::new(1);
    let path = (0..2 * SIDE - 1).map(|id| (id.div_ceil(2), id / 2, id as i64 + 1));
    assert_within(20, path.clone());
    assert_within(20, path.clone().map(|(row, column, rank)| (row, column, (1 << 20) - rank)));
    assert_within(20, path.map(|(row, column, _)| (row, column, rng.range(1..=1 << 20))));
}

#[test]
fn ties_start_no_price_war() {
    let rng = &mut Rng::new(2);
    assert_within(40, expander(rng).into_iter().map(|(row, column)| (row, column, 7)));

    let worth: Vec<i64> = (0..2 * SIDE).map(|_| rng.range(1..=1 << 20)).collect();
    let sum = |(row, column): (usize, usize)| (row, column, worth[row] + worth[SIDE + column]);
    assert_within(400, expander(rng).into_iter().map(sum));

    let torus = (0..SIDE).flat_map(|row| [0, 1, 100, 101].map(|step| (row, (row + step) % SIDE)));
    assert_within(150, torus.map(|(row, column)| (row, column, rng.range(1..=4))));
}

#[test]
fn a_hidden_shortage_of_columns_is_found_early() {
    let rng = &mut Rng::new(3);
    for (rows, columns) in [(5, 4), (SIDE / 2, SIDE / 2 - 1), (SIDE / 2, SIDE / 4)] {
        let mut ends = expander(rng);
        ends.iter_mut().filter(|(row, _)| *row < rows).for_each(|(_, column)| *column %= columns);
        ends.extend((0..SIDE).map(|column| (SIDE / 2 + rng.below(SIDE / 2), column)));
        let edges = ends.into_iter().map(|(row, column)| (row, column, rng.range(1..=1 << 20)));
        assert_within(60, edges);
    }
}

/// Costs such as 0.3 beside a huge one that stands for "forbidden" give the matching that small
/// integers beside a large one give.
#[test]
fn huge_floats_do_not_hide_small_ones() {
    const LARGE: i64 = 1 << 40;
    for_seeds(300, |rng| {
        let (problem, control) = (rng.pick(&TWO_SIDED_PROBLEMS), Control::new());
        let sign = if problem.objective() == Objective::Maximize { -1 } else { 1 };
        let (side, share) = (rng.pick(&[6, 60, 200]), rng.pick(&[0.1, 0.5, 0.9, 0.98]));
        let (low, high) = rng.pick(&[(0, 1000), (-1000, 1000), (0, 2), (-1000, 0)]);
        let (unit, huge) = rng.pick(&[(1e-4, 1e9), (0.3, 1e18), (1e-9, 1e15), (0.3, f64::MAX)]);
        let draw = |rng: &mut Rng, count: usize| -> Vec<i64> {
            let weight = |_| if rng.chance(share) { sign * LARGE } else { rng.range(low..=high) };
            (0..count).map(weight).collect()
        };
        let float = |weight: i64| match weight.abs() {
            LARGE => sign as f64 * huge,
            _ => weight as f64 * unit,
        };
        let total = |best: Assignment<f64>, weights: &[i64]| -> i128 {
            best.matching().pairs().map(|pair| i128::from(weights[pair.edge])).sum()
        };
        let (exact, found) = if rng.chance(0.6) {
            let graph = random_bipartite(rng, side, draw);
            let edges = graph.edges().map(|e| (e.u, e.v - graph.rows(), float(e.weight)));
            let floats = BipartiteGraph::new(graph.rows(), graph.columns(), edges).unwrap();
            let (exact, found) =
                (solve(&graph, problem, &control), solve(&floats, problem, &control));
            assert_proven(&graph, problem, &exact);
            assert_optimal(&floats, problem, &found);
            (exact, found.map(|best| total(best, graph.weights())))
        } else {
            let owned = random_matrix(rng, side, draw);
            let matrix = owned.view();
            let entries: Vec<f64> = matrix.weights().iter().copied().map(float).collect();
            let floats = CostMatrix::new(matrix.rows(), matrix.columns(), &entries).unwrap();
            let found = solve_dense(&floats, problem, &control);
            assert_optimal(&floats, problem, &found);
            (
                solve_dense(&matrix, problem, &control),
                found.map(|best| total(best, matrix.weights())),
            )
        };
        assert_eq!(found.ok(), exact.ok().map(|best| best.weight()));
    });
}

/// Most rows are tied, so ε starts below the weights' unit. The few others stall the auction, so it
/// ends above, with fractions still in the duals.
#[test]
fn duals_are_whole_though_epsilon_has_outgrown_the_unit() {
    let cases = [
        ((8228, 8), Cardinality::Max, (-1000, 0), (1.0 / 3.0, 1e15), [146, 576]),
        ((9917, 8), Cardinality::Perfect, (0, 2), (1e-9, f64::MAX), [177, 651]),
        ((125, 0), Cardinality::Max, (0, 1 << 30), (1e-3, 1e15), [159, 741]),
    ];
    for ((seed, skipped), cardinality, (low, high), (unit, huge), size) in cases {
        let rng = &mut Rng::new(seed);
        for _ in 0..skipped {
            rng.bits();
        }
        let graph = random_bipartite(rng, 200, |rng, count| {
            let weight = |_| if rng.chance(0.9) { -(1 << 40) } else { rng.range(low..=high) };
            (0..count).map(weight).collect()
        });
        assert_eq!([graph.rows(), graph.edge_count()], size, "the generator has changed");
        let float = |weight: i64| if weight < low { -huge } else { weight as f64 * unit };
        let edges = graph.edges().map(|e| (e.u, e.v - graph.rows(), float(e.weight)));
        let floats = BipartiteGraph::new(graph.rows(), graph.columns(), edges).unwrap();
        let problem = Problem::maximize().with_cardinality(cardinality);
        assert_optimal(&graph, problem, &solve(&graph, problem, &Control::new()));
        assert_optimal(&floats, problem, &solve(&floats, problem, &Control::new()));
    }
}

#[test]
fn tied_floats_do_not_take_a_phase_for_every_few_bits() {
    let rng = &mut Rng::new(4);
    let worth: Vec<f64> = (0..SIDE).map(|_| rng.range(1..=1000) as f64).collect();
    assert_within(200, expander(rng).into_iter().map(|(row, column)| (row, column, worth[column])));
}

#[test]
fn rows_that_look_alike_need_no_auction_and_may_still_fall_short() {
    let (rng, side) = (&mut Rng::new(5), 400);
    let worth: Vec<f64> = (0..2 * side).map(|_| rng.range(1..=1 << 20) as f64).collect();
    let sums = (0..side * side).map(|id| worth[id / side] + worth[side + id % side]);
    let (mut entries, problem): (Vec<f64>, _) = (sums.collect(), Problem::minimize());
    for (emptied, pairs) in [(0, side), (3, side - 3)] {
        entries[side..][..emptied * side].fill(f64::INFINITY);
        let matrix = CostMatrix::new(side, side, &entries).unwrap();
        let result = solve_dense(&matrix, problem, &Control::new());
        assert_proven(&matrix, problem, &result);
        let best = result.unwrap();
        assert!(best.is_optimal() && best.matching().len() == pairs);
        assert!(emptied > 0 || best.method() == Method::ShortestPath);
    }
}

#[test]
fn rows_that_differ_only_by_noise_are_proven() {
    let side = 400;
    for_seeds(6, |rng| {
        let noise = rng.pick(&[0.0, 1e-9, 1.0]);
        let worth: Vec<f64> = (0..2 * side).map(|_| rng.range(0..=99_999) as f64 / 100.0).collect();
        let sum = |id| worth[id / side] + worth[side + id % side] + noise * rng.unit();
        let mut entries: Vec<f64> = (0..side * side).map(sum).collect();
        // Rows that the sample of alike rows misses.
        let unlike = rng.pick(&[0, 50]);
        entries[side..][..unlike * side].fill_with(|| 2000.0 * rng.unit());
        let (matrix, problem) =
            (CostMatrix::new(side, side, &entries).unwrap(), Problem::minimize());
        assert_optimal(&matrix, problem, &solve_dense(&matrix, problem, &Control::new()));
    });
}
