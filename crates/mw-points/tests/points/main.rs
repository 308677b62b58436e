//! The solver against the complete graph's optimum and the checker.

mod control;
mod memory;
mod optimum;
mod questions;
mod shortcuts;
mod steps;

use mw_points::{Control, PointSets, Points, Solution};
use mw_testkit::{LAYOUTS, Rng};

/// A solution that the checker finds optimal.
fn proven(sets: PointSets<'_>, control: &Control) -> Solution<f64> {
    checked(sets, mw_points::solve(sets, control).unwrap())
}

fn checked(sets: PointSets<'_>, solution: Solution<f64>) -> Solution<f64> {
    let verdict =
        mw_verify::verify_points(sets, solution.matching().pairs(), solution.certificate());
    assert!(solution.is_optimal() && verdict.unwrap().is_optimal());
    solution
}

/// Points of the named layout, moved by `shift` along every axis.
fn cloud(layout: &str, [count, dimension]: [usize; 2], shift: f64, rng: &mut Rng) -> Points {
    let (_, layout) = LAYOUTS.iter().find(|(name, _)| *name == layout).unwrap();
    let coordinates = layout(count, dimension, rng).into_iter().map(|each| each + shift);
    Points::new(dimension, coordinates.collect()).unwrap()
}
