//! Matrices: every pattern of costs, in every shape, with every change that users make to one.

use mw_bipartite::{Cardinality, Control, CostMatrix, Error, Problem, solve_dense};
use mw_testkit::{Rng, assert_optimal};

use crate::Case;

/// A matrix has this many entries for each edge of a graph, so that it is past the small engine.
const ENTRIES_PER_EDGE: usize = 16;

/// The cost of a row and a column, each with two uniform numbers.
type Pattern = fn([f64; 2], [f64; 2], &mut Rng) -> f64;

const PATTERNS: &[(&str, Pattern)] = &[
    ("uniform", |_, _, rng| rng.unit()),
    ("ties", |_, _, rng| rng.pick(&[0.1, 0.2, 0.3, 0.7])),
    ("rare-ties", |_, _, rng| if rng.chance(0.002) { 0.1 } else { 0.3 }),
    ("sums", |[a, _], [b, _], _| a + b),
    ("noisy-sums", |[a, _], [b, _], rng| a + b + 1e-6 * rng.unit()),
    ("products", |[a, _], [b, _], _| a * b),
    ("line", |[a, _], [b, _], _| (a - b * b).abs()),
    ("squares", |[a, _], [b, _], _| (a - b).powi(2)),
    ("plane", |[a, b], [c, d], _| (a - c).hypot(b - d)),
    ("apart", |[a, b], [c, d], _| (a - c + 2.0).hypot(b - d)),
    ("blocks", |[a, b], [c, d], _| (a - c * c).abs() + (b - d).abs()),
    ("greater", |[a, _], [b, _], _| a.max(b)),
    ("wide", |_, _, rng| (-40.0 * rng.unit()).exp2()),
];

/// The rows for each column, the number of distinct rows and of distinct columns as a share of all,
/// and whether a pair is allowed, by the row's and the column's place from 0 to 1.
type Shape = (f64, [f64; 2], fn(f64, f64) -> bool);

const SHAPES: &[(&str, Shape)] = &[
    ("square", (1.0, [1.0; 2], |_, _| true)),
    ("nearly-square", (0.98, [1.0; 2], |_, _| true)),
    ("tall", (2.0, [1.0; 2], |_, _| true)),
    ("few-columns", (1.0, [1.0, 0.02], |_, _| true)),
    ("few-rows", (1.0, [0.02, 1.0], |_, _| true)),
    ("twins", (1.0, [0.5; 2], |_, _| true)),
    ("band", (1.0, [1.0; 2], |row, column| (row - column).abs() < 0.05)),
    ("triangle", (1.0, [1.0; 2], |row, column| column <= row)),
    ("short", (1.0, [1.0; 2], |row, column| row > 0.6 || column > 0.6)),
];

/// What becomes of a cost, given the row's and the column's place.
type Change = fn(f64, f64, f64) -> f64;

const CHANGES: &[(&str, Change)] = &[
    ("plain", |cost, _, _| cost),
    ("single", |cost, _, _| f64::from(cost as f32)),
    ("decimal", |cost, _, _| (100.0 * cost).round() / 100.0),
    ("gated", |cost, _, _| if cost > 0.1 { 1e9 } else { cost }),
    ("padded", |cost, row, column| if row > 0.8 || column > 0.7 { 1e6 } else { cost }),
    ("offsets", |cost, _, column| if column > 0.5 { cost + 1e8 } else { cost }),
];

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for &(shape_name, shape) in SHAPES {
        for &(pattern_name, pattern) in PATTERNS {
            for &(change_name, change) in CHANGES {
                for (problem_name, is_free) in [("any", true), ("min-cost", false)] {
                    let name =
                        format!("dense/{shape_name}/{pattern_name}/{change_name}/{problem_name}");
                    cases.push(Case::new(name, move |size, rng, control| {
                        let (sides, costs) = costs((shape, pattern, change), size, rng);
                        (costs.len(), checked(sides, costs, is_free, control))
                    }));
                }
            }
        }
    }
    cases
}

fn costs(
    ((aspect, distinct, is_allowed), pattern, change): (Shape, Pattern, Change),
    size: usize,
    rng: &mut Rng,
) -> ([usize; 2], Vec<f64>) {
    let columns = ((ENTRIES_PER_EDGE * size) as f64 / aspect).sqrt();
    let sides = [aspect * columns, columns].map(|side| side as usize);
    let [rows, columns] = [0, 1].map(|side| (distinct[side] * sides[side] as f64).ceil() as usize);
    let [left, right] = [rows, columns]
        .map(|count| -> Vec<[f64; 2]> { (0..count).map(|_| [rng.unit(), rng.unit()]).collect() });
    let table = (0..rows * columns).map(|id| pattern(left[id / columns], right[id % columns], rng));
    let table: Vec<f64> = table.collect();
    let cost = |id: usize| {
        let (row, column) = (id / sides[1], id % sides[1]);
        let places = (row as f64 / sides[0] as f64, column as f64 / sides[1] as f64);
        match is_allowed(places.0, places.1) {
            true => change(table[row % rows * columns + column % columns], places.0, places.1),
            false => f64::INFINITY,
        }
    };
    (sides, (0..sides[0] * sides[1]).map(cost).collect())
}

/// If the cardinality is free, a pair is worth making when it costs less than the first.
fn checked(
    [rows, columns]: [usize; 2],
    mut costs: Vec<f64>,
    is_free: bool,
    control: &Control,
) -> Result<(), Error> {
    let mut problem = Problem::minimize();
    if is_free {
        let limit = costs.iter().copied().find(|&cost| cost < 1e3).unwrap_or(1.0) + 0.125;
        costs.iter_mut().for_each(|cost| *cost -= limit);
        problem = problem.with_cardinality(Cardinality::Any);
    }
    let matrix = CostMatrix::new(rows, columns, &costs)?;
    let result = solve_dense(&matrix, problem, control);
    control.check("checking", 1.0)?;
    assert_optimal(&matrix, problem, &result);
    Ok(())
}
