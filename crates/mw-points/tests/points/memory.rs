//! Every allocation that grows with the input may be refused.

use mw_core::engine::Limit;
use mw_graph::{Loads, Number, Objective};
use mw_points::{Control, Metric, PointSets, Points};
use mw_testkit::{Rng, Scarce, with_each_refusal};

use crate::{checked, cloud};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

#[test]
fn a_refusal_of_memory_is_an_error() {
    let rng = &mut Rng::new(0);
    let [a, b, odd] = [280, 300, 301].map(|count| cloud("uniform", [count, 2], 0.0, rng));
    let [line, longer] = [280, 300].map(|count| cloud("normal", [count, 1], 0.0, rng));
    let shared = cloud("normal", [300, 2], 0.0, rng);
    let [twins, others] = [&a, &b]
        .map(|own| Points::new(2, [own.coordinates(), shared.coordinates()].concat()).unwrap());
    for sets in [
        PointSets::one(&odd, Metric::Cosine),
        PointSets::two(&longer, &line, Metric::Euclidean),
        PointSets::two(&twins, &others, Metric::Euclidean),
    ] {
        let sets = sets.unwrap();
        let solve = || mw_points::solve(sets, &Control::new());
        with_each_refusal(solve, |found| drop(checked(sets, found.unwrap())));
    }
}

#[test]
fn so_it_is_under_a_limit_or_with_masses() {
    let rng = &mut Rng::new(0);
    let [a, b] = [280, 300].map(|count| cloud("normal", [count, 2], 0.0, rng));
    let sets = PointSets::two(&a, &b, Metric::Euclidean).unwrap();
    let masses = Loads { masses: Some([3_u64.into(), vec![2.5; 300].into()]), ..Loads::default() };
    for (limit, loads) in [(0.1, &Loads::default()), (2.0, &Loads::default()), (2.0, &masses)] {
        let (problem, limit) =
            Limit::problem(Number::Float(limit), Objective::Minimize, false).unwrap();
        let solve = || mw_points::solve_any(sets, problem, limit, loads, &Control::new());
        with_each_refusal(solve, |found| assert!(found.unwrap().is_optimal()));
    }
}
