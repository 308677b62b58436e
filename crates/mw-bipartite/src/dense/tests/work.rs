//! How many steps the large engine takes. A step is one listed entry, or four of a whole row.

use mw_core::engine::Limit;
use mw_core::{Control, Method};
use mw_graph::{Cardinality, CostMatrix, Objective, Problem};
use mw_testkit::{Rng, assert_optimal};

use super::kinds::{Costs, Formula, LINE, PLANE, SUMS, TWO_VALUES, UNIFORM};
use crate::dense::{solve_dense, solve_matrix};

const SIDE: usize = 400;

fn square(cost: Formula) -> Costs {
    Costs::new(&mut Rng::new(1), [SIDE; 2], [SIDE; 2], cost)
}

/// Reading the matrix once takes a quarter of a step for each entry.
#[track_caller]
fn assert_within(steps_an_entry: f64, costs: &Costs) {
    let matrix = CostMatrix::new(costs.rows, costs.columns, &costs.entries).unwrap();
    let problem = Problem::minimize().with_cardinality(Cardinality::Full);
    let control = Control::new().with_step_budget(usize::MAX);
    assert_optimal(&matrix, problem, &solve_dense(&matrix, problem, &control));
    let taken = control.steps() as f64 / costs.entries.len() as f64;
    assert!(taken <= steps_an_entry, "{taken} steps for each entry");
}

#[test]
fn padding_on_either_side_costs_next_to_nothing() {
    for constant in [0.0, 1.0, 1e6, 1e9] {
        let (mut rows, mut columns) = (square(UNIFORM), square(UNIFORM));
        rows.replace(constant, |row, _, _| row % 2 == 0);
        columns.replace(constant, |_, column, _| column % 2 == 0);
        assert_within(0.5, &rows);
        assert_within(0.8, &columns);
    }
}

#[test]
fn tied_floats_need_no_descent_of_epsilon() {
    assert_within(1.3, &square(TWO_VALUES));
    assert_within(1.3, &square(SUMS));
    assert_within(22.0, &square(LINE));
    let mut gated = square(PLANE);
    gated.replace(1e5, |_, _, cost| cost > 0.02);
    assert_within(0.5, &gated);
}

/// A tracker's score. Each object and each track has a partner of its own for going unmatched.
#[test]
fn blocks_of_zeros_and_huge_costs_are_quick_either_way_round() {
    let (rng, objects) = (&mut Rng::new(3), SIDE / 8);
    let tracks = SIDE - objects;
    let mut frames: Vec<f64> = (0..SIDE).map(|_| rng.range(1..=80) as f64).collect();
    (0..tracks).for_each(|track| frames[track % objects] += 0.25 * frames[objects + track]);
    let cost = |row: usize, column: usize| match (row < objects, column < tracks) {
        (true, true) if column % objects == row => frames[row] + 0.5 * frames[objects + column],
        (true, true) => frames[row] + frames[objects + column],
        (true, false) if column - tracks == row => frames[row],
        (false, true) if row - objects == column => frames[row],
        (false, false) => 0.0,
        _ => 1e10,
    };
    for (down, along) in [(SIDE, 1), (1, SIDE)] {
        let entries = (0..SIDE * SIDE).map(|id| cost(id / down % SIDE, id / along % SIDE));
        assert_within(2.5, &Costs { rows: SIDE, columns: SIDE, entries: entries.collect() });
    }
}

#[test]
fn repeated_rows_and_columns_fight_no_price_war() {
    for distinct in [[SIDE, 10], [10, SIDE], [20, 20]] {
        assert_within(2.2, &Costs::new(&mut Rng::new(2), [SIDE; 2], distinct, PLANE));
    }
}

#[test]
fn a_price_war_under_a_limit_is_short_however_large_the_costs() {
    let rng = &mut Rng::new(2);
    for limit in [1 << 20, 1 << 40, 1 << 62] {
        // All rows fight over half the columns, in steps that are tiny beside the limit.
        let cost = |id| if id % SIDE < SIDE / 2 { rng.range(0..=1000) } else { limit - 1 };
        let entries: Vec<i64> = (0..SIDE * SIDE).map(cost).collect();
        let matrix = CostMatrix::new(SIDE, SIDE, &entries).unwrap();
        let control = Control::new().with_step_budget(100 * entries.len());
        let limit = i128::from(limit).into();
        let (problem, limit) = Limit::problem(limit, Objective::Minimize, true).unwrap();
        let best = solve_matrix((&matrix).into(), problem, limit, &control).unwrap().typed::<i64>();
        assert!(best.is_optimal() && best.matching().len() == SIDE);
        assert_ne!(best.method(), Method::Greedy);
    }
}
