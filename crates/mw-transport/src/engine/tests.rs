//! Both methods, and the change from one to the other, with their invariants checked at every step.

use mw_core::Control;
use mw_core::engine::Watch;
use mw_testkit::{Rng, for_seeds};

use super::{Cut, Demands, Engine, Halt, Optimum, Role, Strategy, Width};
use crate::pricers::MatrixPricer;

struct Case {
    demands: Demands<i64>,
    costs: Vec<i64>,
    top: i64,
}

impl Case {
    fn random(rng: &mut Rng, [rows, columns]: [usize; 2], unit: i64) -> Self {
        let (top, forbidden) = (rng.pick(&[1, 5, 1000, 1 << 45]), rng.pick(&[0.0, 0.0, 0.3, 0.7]));
        let (is_product, are_pairs_single) = (rng.chance(0.3), unit == 1 && rng.chance(0.5));
        let mut cost = |entry: usize| match (rng.chance(forbidden), is_product) {
            (true, _) => i64::FAR,
            (_, true) => {
                top / (rows * columns) as i64 * ((entry / columns) * (entry % columns)) as i64
            }
            _ => rng.range(-top..=top),
        };
        let costs = (0..rows * columns).map(&mut cost).collect();
        let mut side = |count: usize, most: usize| {
            let (exact, needy) = (rng.pick(&[0.0, 0.0, 0.5, 1.0]), rng.pick(&[0.0, 0.2]));
            let mut bounds = |_| {
                let high = rng.range(0..=most as i64) * unit;
                [
                    if rng.chance(exact) {
                        high
                    } else {
                        high.min(unit) * i64::from(rng.chance(needy))
                    },
                    high,
                ]
            };
            (0..count).map(&mut bounds).collect::<Vec<_>>()
        };
        let (rows, mut columns) = (side(rows, 3), side(columns, 1 + 3 * rows / columns));
        let [supply, room] = [&rows, &columns].map(|side| super::sum_of_highs(side));
        let left = (supply - room).max(0) + rng.pick(&[0, 0, 1, 5]) * unit;
        columns.push(if rng.chance(0.5) { [0, supply + 1] } else { [left.min(supply); 2] });
        Case { demands: Demands { rows, columns, are_pairs_single }, costs, top }
    }

    fn solve(&self, strategy: Strategy) -> (Result<Optimum<i64>, Halt<i64>>, usize) {
        let (control, demands) = (Control::new(), &self.demands);
        let pricer =
            &mut MatrixPricer::of_costs(demands.columns.len() - 1, self.top, self.costs.clone());
        let watch = &mut Watch::new(&control, "test");
        (Engine { demands, pricer, watch, strategy, role: Role::Whole }.solve(), watch.steps())
    }

    /// Each arc's row, column, cost and capacity.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize, i64, i64)> {
        let (sink, most) = (
            self.demands.columns.len() - 1,
            if self.demands.are_pairs_single { 1 } else { i64::FAR },
        );
        let edges = self
            .costs
            .iter()
            .enumerate()
            .map(move |(at, &cost)| (at / sink, at % sink, cost, most));
        let slack = self
            .demands
            .rows
            .iter()
            .enumerate()
            .map(move |(row, [low, high])| (row, sink, 0, high - low));
        let is_open = move |row: usize, column: usize| {
            self.demands.rows[row][1] > 0 && (column == sink || self.demands.columns[column][1] > 0)
        };
        edges.chain(slack).filter(move |arc| arc.2 < i64::FAR && is_open(arc.0, arc.1))
    }

    /// Checks feasibility and complementary slackness, which together prove the flow optimal.
    fn assert_optimal(&self, Optimum { shares, prices, values, .. }: &Optimum<i64>) {
        let Demands { rows, columns, .. } = &self.demands;
        let mut amounts = vec![vec![0; columns.len()]; rows.len()];
        shares.iter().for_each(|it| amounts[it.row as usize][it.column as usize] += it.amount);
        for (amounts, [_, high]) in amounts.iter_mut().zip(rows) {
            amounts[columns.len() - 1] = high - amounts.iter().sum::<i64>();
        }
        for (at, (&[low, high], &price)) in columns.iter().zip(prices).enumerate() {
            let load: i64 = amounts.iter().map(|row| row[at]).sum();
            assert!(
                (low..=high).contains(&load)
                    && (price <= 0 || load == high)
                    && (price >= 0 || load == low)
            );
        }
        for (row, column, cost, capacity) in self.arcs() {
            let (amount, slack) =
                (std::mem::take(&mut amounts[row][column]), cost + prices[column] - values[row]);
            assert!((0..=capacity).contains(&amount));
            assert!((slack <= 0 || amount == 0) && (slack >= 0 || amount == capacity));
        }
        assert!(amounts.iter().flatten().all(|&amount| amount == 0), "flow without an arc");
    }

    /// Checks that more must leave the cut than can.
    fn assert_infeasible(&self, cut: &Cut<i64>) {
        let Demands { rows, columns, .. } = &self.demands;
        let sum = |bounds: &[[i64; 2]], members: &[bool], is_inside: bool, end: usize| -> i128 {
            let chosen = bounds.iter().zip(members).filter(|it| *it.1 == is_inside);
            chosen.map(|it| i128::from(it.0[end])).sum()
        };
        let leaving = self.arcs().filter(|arc| cut.rows[arc.0] && !cut.columns[arc.1]);
        let leaving: i128 = leaving.map(|arc| i128::from(arc.3)).sum();
        if cut.has_root {
            assert!(
                sum(columns, &cut.columns, false, 0) > sum(rows, &cut.rows, false, 1) + leaving
            );
        } else {
            assert!(sum(rows, &cut.rows, true, 1) > sum(columns, &cut.columns, true, 1) + leaving);
        }
    }
}

#[test]
fn either_method_finds_an_optimum_or_a_cut() {
    let mut outcomes = [0; 3];
    for_seeds(2500, |rng| {
        let sides =
            if rng.chance(0.02) { [250 + rng.below(900), 1 + rng.below(90)] } else { [0; 2] };
        let size = rng.pick(&[3, 8, 8, 30]);
        let (sides, unit) =
            (sides.map(|side| side + 1 + rng.below(size)), rng.pick(&[1, 1, 1 << 40]));
        let case = Case::random(rng, sides, unit);
        let steps = rng.pick(&[0, 100, 1000]);
        match case.solve(rng.pick(&[Strategy::Quickest, Strategy::ScalingAfter(steps)])).0 {
            Ok(optimum) => {
                case.assert_optimal(&optimum);
                outcomes[usize::from(optimum.used_scaling)] += 1;
            }
            Err(Halt::Infeasible(cut)) => {
                case.assert_infeasible(&cut);
                outcomes[2] += 1;
            }
            Err(halt) => panic!("{halt:?}"),
        }
    });
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

#[test]
fn the_steps_of_either_method_do_not_grow_with_the_amounts() {
    for strategy in [Strategy::Quickest, Strategy::ScalingAfter(0)] {
        let steps = |top: i64| {
            let rng = &mut Rng::new(5);
            let costs = (0..150 * 150)
                .map(|at| (at / 150 - at % 150_i64).pow(2) + rng.range(0..=9))
                .collect();
            let rows: Vec<_> = (0..150).map(|_| [(top as f64 * rng.unit()) as i64; 2]).collect();
            let columns = rows.iter().rev().chain(&[[0; 2]]).copied().collect();
            let case = Case {
                demands: Demands { rows, columns, are_pairs_single: false },
                costs,
                top: 1 << 15,
            };
            let (found, steps) = case.solve(strategy);
            case.assert_optimal(&found.unwrap());
            steps
        };
        let [small, large] = [100, 1 << 50].map(steps);
        assert!(large < 2 * small, "{strategy:?}: {small} then {large}");
    }
}
