//! Cost matrices with the ties, padding, gates and repeats of real ones. None is below 0.

use mw_testkit::Rng;

pub(super) struct Costs {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) entries: Vec<f64>,
}

/// The cost of a row and a column with these random numbers, and a number of its own.
pub(super) type Formula = fn([f64; 2], [f64; 2], f64) -> f64;

pub(super) const UNIFORM: Formula = |_, _, own| own;
pub(super) const SUMS: Formula = |[a, _], [b, _], _| a + b;
pub(super) const LINE: Formula = |[a, _], [b, _], _| (a - b * b).abs();
pub(super) const PLANE: Formula = |[a, b], [c, d], _| (a - c).hypot(b - d);
pub(super) const TWO_VALUES: Formula = |[a, _], [b, _], _| 2.04 * f64::from((a < 0.7) != (b < 0.5));
pub(super) const PRODUCTS: Formula = |[a, _], [b, _], _| a * b;

const FORMULAS: [Formula; 11] = [
    UNIFORM,
    SUMS,
    LINE,
    PLANE,
    TWO_VALUES,
    PRODUCTS,
    |[a, b], [c, d], _| (a - c + 2.0).hypot(b - d),
    |[a, b], [c, d], _| (10.0 * (a - c).hypot(b - d)).min(1.0),
    |[a, _], [b, _], own| 0.1 * (10.0 * a * b + 2.0 * own).round(),
    |[a, _], [b, _], own| a + b + 1e-6 * own,
    |_, _, own| 10_f64.powf(12.0 * own - 9.0),
];

impl Costs {
    /// Only so many rows and so many columns are `distinct`.
    pub(super) fn new(
        rng: &mut Rng,
        sides: [usize; 2],
        distinct: [usize; 2],
        cost: Formula,
    ) -> Self {
        let [rows, columns] = sides;
        let [left, right] = distinct.map(|count| -> Vec<[f64; 2]> {
            (0..count).map(|_| [rng.unit(), rng.unit()]).collect()
        });
        let own: Vec<f64> = (0..distinct[0] * distinct[1]).map(|_| rng.unit()).collect();
        let entry = |id: usize| {
            let (row, column) = (id / columns % distinct[0], id % columns % distinct[1]);
            cost(left[row], right[column], own[row * distinct[1] + column])
        };
        Costs { rows, columns, entries: (0..rows * columns).map(entry).collect() }
    }

    /// Any formula, with any of the changes that users make to a matrix.
    pub(super) fn any(rng: &mut Rng, sides: [usize; 2]) -> Self {
        let distinct = sides.map(|side| if rng.chance(0.2) { 1 + rng.below(12) } else { side });
        let formula = rng.pick(&FORMULAS);
        let mut costs = Self::new(rng, sides, distinct, formula);
        let far = [3.0, 1e5, 1e9, 1e18, f64::INFINITY];
        if rng.chance(0.3) {
            let (gate, constant) =
                (rng.pick(&costs.entries) * rng.pick(&[0.1, 1.0]), rng.pick(&far));
            costs.replace(constant, |_, _, cost| cost > gate);
        }
        for _ in 0..rng.pick(&[0, 0, 1, 2]) {
            let [rows, columns] = sides.map(|side| rng.below(side + 1));
            match (rng.below(3), rng.pick(&far[..4]) * rng.pick(&[0.0, 1.0, 1.0, 1.0])) {
                (0, constant) => costs.replace(constant, |row, _, _| row > rows),
                (1, constant) => costs.replace(constant, |_, column, _| column > columns),
                _ => costs.replace(rng.pick(&far), |row, column, _| row < rows && column < columns),
            }
        }
        costs
    }

    pub(super) fn replace(&mut self, constant: f64, is_chosen: impl Fn(usize, usize, f64) -> bool) {
        for (id, cost) in self.entries.iter_mut().enumerate() {
            if is_chosen(id / self.columns, id % self.columns, *cost) {
                *cost = constant;
            }
        }
    }
}
